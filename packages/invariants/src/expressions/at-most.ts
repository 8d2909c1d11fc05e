import { type DomainStore, type Filtering, type Interval, type Kernel, kernel, STEP, type View } from '@oneway/core';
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
    store.addFilter({ watches: { bounds: [result, x] }, run });
    return 'exact';
  }
}
