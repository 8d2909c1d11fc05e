import {
  type DomainStore,
  type Filtering,
  type Interval,
  kernel,
  type Kernel,
  type LinearMeaning,
  MATCH,
  type View,
} from '@oneway/core';
import { Comparison, comparisonCodec } from './comparison.js';
import { FEASIBILITY_TOLERANCE } from '../blocks/linear/rows.js';
import { byRefuting, type Denial } from '../base/denial.js';

/** 1 when an input equals a value, within the feasibility tolerance; else 0. */
export class NEViolation extends Comparison {
  static readonly codec = comparisonCodec('equals', NEViolation);

  protected apply(value: number): number {
    return Math.abs(value - this.bound) <= FEASIBILITY_TOLERANCE ? 1 : 0;
  }

  override [kernel](): Kernel | undefined {
    const [input] = this.inputs;
    return typeof input === 'object' && input.integer && Number.isInteger(this.bound)
      ? { kind: MATCH, pivot: this.bound }
      : undefined;
  }

  override linearMeaning(): LinearMeaning {
    return { kind: 'within', lower: this.bound, upper: this.bound };
  }

  override bounds([{ lower, upper }]: readonly Interval[]): Interval {
    const closest = Math.min(upper, Math.max(lower, this.bound));
    return { lower: Math.min(this.apply(lower), this.apply(upper)), upper: this.apply(closest) };
  }

  override anchorOfInput(): number {
    return this.bound;
  }

  override isInteger(): boolean {
    return true;
  }

  override addFilters(store: DomainStore, [input]: readonly View[], result: View): Filtering {
    if (!Number.isInteger(this.bound)) return 'none';
    const x = this.beyondBound(input);
    const run = (): void => {
      if (!store.has(x, 0)) store.atMost(result, 0);
      else if (store.isFixed(x)) store.atLeast(result, 1);
      else if (store.min(result) === 1) store.narrow(x, 0, 0);
      else if (store.max(result) === 0) store.remove(x, 0);
    };
    const refute = (why: Denial): boolean =>
      why.min(result) > 0
        ? !why.has(x, 0) && why.without(x, 0) && why.atLeast(result, 1)
        : why.is(x, 0) && why.bounds(x) && why.atMost(result, 0);
    store.addFilter({
      watches: { fixed: [result], zero: [x] },
      isIdempotent: true,
      run,
      explain: byRefuting([result, x], refute),
    });
    return 'exact';
  }
}
