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
import { magnitudeFilter } from './filters/magnitude-filter.js';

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
    store.addFilter(magnitudeFilter(store, this.beyondBound(input), result));
    return 'exact';
  }
}
