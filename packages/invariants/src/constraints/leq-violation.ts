import {
  type DomainStore,
  EXCESS,
  type Expander,
  type Expression,
  type Filtering,
  type Interval,
  type Kernel,
  kernel,
  type View,
} from '@oneway/core';
import { Comparison, comparisonCodec } from './comparison.js';
import { byRefuting, type Denial } from '../base/denial.js';

/** By how much an input exceeds a bound: `max(0, input − bound)`. */
export class LEQViolation extends Comparison {
  /** How files and other threads get one. */
  static readonly codec = comparisonCodec('excess', LEQViolation);

  protected apply(value: number): number {
    return value > this.bound ? value - this.bound : 0;
  }

  /** @internal */
  protected override expandPlain(input: Expression, expander: Expander): Expression {
    return this[kernel]() ? expander.excess(input, this.bound) : super.expandPlain(input, expander);
  }

  /** @internal */
  override [kernel](): Kernel | undefined {
    return this.constructor === LEQViolation ? { kind: EXCESS, pivot: this.bound } : undefined;
  }

  override bounds([input]: readonly Interval[]): Interval {
    return { lower: this.apply(input.lower), upper: this.apply(input.upper) };
  }

  override addFilters(store: DomainStore, [input]: readonly View[], result: View): Filtering {
    if (this.constructor !== LEQViolation) return 'none';
    const x = this.beyondBound(input);
    const run = (): void => {
      store.narrow(result, store.min(x), Math.max(0, store.max(x)));
      store.narrow(x, store.min(result) > 0 ? store.min(result) : -Infinity, store.max(result));
    };
    const refute = (why: Denial): boolean =>
      why.below(result, x) || (why.min(result) > 0 && why.below(x, result) && why.atLeast(result, 1));
    const views = [result, x];
    store.addFilter({ watches: { bounds: views }, run, explain: byRefuting(views, refute) });
    return 'exact';
  }
}
