import { type Interval, Invariant } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { magnitudeOf } from '../base/intervals.js';
import { areWhole } from '../base/settings.js';

/** One integer divided by another, rounded towards zero; 0 when the divisor is. */
export class Quotient extends Invariant {
  static readonly codec = libraryCodec({
    name: 'div',
    decode: (inputs) => new Quotient(inputs),
    accepts: (inputs) => inputs.length === 2 && areWhole(inputs),
  });

  evaluate(values: ArrayLike<number>): number {
    return values[1] === 0 ? 0 : (values[0] - (values[0] % values[1])) / values[1] + 0;
  }

  override bounds([dividend, divisor]: readonly Interval[]): Interval {
    const most = Math.floor(magnitudeOf(dividend) / Math.max(1, divisor.lower, -divisor.upper));
    return { lower: dividend.lower >= 0 && divisor.lower >= 0 ? 0 : 0 - most, upper: most };
  }

  override isInteger(): boolean {
    return true;
  }
}
