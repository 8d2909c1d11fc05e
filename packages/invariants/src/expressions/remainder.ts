import { type Interval, type DomainStore, type Filtering, Invariant, type View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { magnitudeOf } from '../base/intervals.js';
import { areWhole } from '../base/settings.js';

/** What is left when one integer is divided by another, with the sign of the dividend; 0 when the divisor is. */
export class Remainder extends Invariant {
  static readonly codec = libraryCodec({
    name: 'mod',
    decode: (inputs) => new Remainder(inputs),
    accepts: (inputs) => inputs.length === 2 && areWhole(inputs),
  });

  evaluate(values: ArrayLike<number>): number {
    return values[1] === 0 ? 0 : (values[0] % values[1]) + 0;
  }

  override bounds([dividend, divisor]: readonly Interval[]): Interval {
    if (divisor.lower === divisor.upper) {
      const lower = (dividend.lower % divisor.lower) + 0;
      const upper = (dividend.upper % divisor.lower) + 0;
      // With the same quotient at both ends, it rises with the dividend.
      if (upper - lower === dividend.upper - dividend.lower) return { lower, upper };
    }
    const most = Math.max(0, magnitudeOf(divisor) - 1);
    return {
      lower: Math.max(0 - most, Math.min(0, dividend.lower)),
      upper: Math.min(most, Math.max(0, dividend.upper)),
    };
  }

  override isInteger(): boolean {
    return true;
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    return store.addHullFilter(inputs, result, { over: (box) => this.bounds(box), isQuick: true, isJagged: true });
  }
}
