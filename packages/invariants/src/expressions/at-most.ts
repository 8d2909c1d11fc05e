import {
  type DomainStore,
  type Filtering,
  type Interval,
  type Kernel,
  kernel,
  STEP,
  type Reasons,
  type View,
} from '@oneway/core';
import { Comparison, comparisonCodec } from '../constraints/comparison.js';

/** 1 when an integer input is at most a bound, and 0 when not. */
export class AtMost extends Comparison {
  static readonly codec = comparisonCodec('atMost', AtMost, true);

  protected apply(value: number): number {
    return +(value <= this.bound);
  }

  override [kernel](): Kernel {
    return { kind: STEP, pivot: this.bound };
  }

  override bounds([{ lower, upper }]: readonly Interval[]): Interval {
    return { lower: this.apply(upper), upper: this.apply(lower) };
  }

  override isInteger(): boolean {
    return true;
  }

  override addFilters(store: DomainStore, [input]: readonly View[], result: View): Filtering {
    const x = this.beyondBound(input);
    const run = (): void => {
      if (store.max(x) <= 0) store.atLeast(result, 1);
      else if (store.min(x) > 0) store.atMost(result, 0);
      else if (store.min(result) === 1) store.atMost(x, 0);
      else if (store.max(result) === 0) store.atLeast(x, 1);
    };
    const explain = (why: Reasons): boolean => {
      if (why.raised(result) === 1) return why.atMost(x, 0);
      if (why.lowered(result) === 0) return why.atLeast(x, 1);
      if (why.lowered(x) >= 0) return why.atLeast(result, 1);
      return why.raised(x) <= 1 && why.atMost(result, 0);
    };
    store.addFilter({ watches: { fixed: [result], zero: [x] }, isIdempotent: true, run, explain });
    return 'exact';
  }
}
