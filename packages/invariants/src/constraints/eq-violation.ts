import {
  DISTANCE,
  type DomainStore,
  type Expander,
  type Expression,
  type Filtering,
  type Interval,
  type Kernel,
  kernel,
  type View,
} from '@oneway/core';
import { distanceFrom } from '../base/intervals.js';
import { Comparison, comparisonCodec } from './comparison.js';
import { SMALL_DOMAIN } from '../base/filtering.js';

/** How far an input is from a value: `|input − bound|`. */
export class EQViolation extends Comparison {
  /** How files and other threads get one. */
  static readonly codec = comparisonCodec('distance', EQViolation);

  protected apply(value: number): number {
    return Math.abs(value - this.bound);
  }

  /** @internal */
  protected override expandPlain(input: Expression, expander: Expander): Expression {
    if (!this[kernel]() || expander.purpose === 'probing') return super.expandPlain(input, expander);
    return distanceFrom(input, { lower: this.bound, upper: this.bound }, expander);
  }

  /** @internal */
  override [kernel](): Kernel | undefined {
    return this.constructor === EQViolation ? { kind: DISTANCE, pivot: this.bound } : undefined;
  }

  override bounds([{ lower, upper }]: readonly Interval[]): Interval {
    return {
      lower: Math.max(0, lower - this.bound, this.bound - upper),
      upper: Math.max(this.apply(lower), this.apply(upper)),
    };
  }

  override addFilters(store: DomainStore, [input]: readonly View[], result: View): Filtering {
    if (this.constructor !== EQViolation) return 'none';
    const x = this.beyondBound(input);
    const run = (): void => {
      store.narrow(result, Math.max(0, store.min(x), -store.max(x)), Math.max(store.max(x), -store.min(x)));
      const [least, most] = [store.min(result), store.max(result)];
      store.narrow(x, store.min(x) > -least ? least : -most, store.max(x) < least ? -least : most);
      if (store.size(x) > SMALL_DOMAIN / 10 || store.size(result) > SMALL_DOMAIN / 10) return;
      store.keep(x, (value) => store.has(result, Math.abs(value)));
      store.keep(result, (value) => store.has(x, value) || store.has(x, -value));
    };
    store.addFilter({ watches: { values: [result, x] }, run });
    return 'exact';
  }
}
