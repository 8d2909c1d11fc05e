import { type Interval, Invariant } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { magnitudeOf, saturated } from '../base/intervals.js';

/** The first input to the power of the second; 0 for a negative exponent, and where the power is no real number. */
export class Power extends Invariant {
  static readonly codec = libraryCodec({
    name: 'pow',
    decode: (inputs) => new Power(inputs),
    accepts: (inputs) => inputs.length === 2,
  });

  evaluate(values: ArrayLike<number>): number {
    return values[1] < 0 ? 0 : saturated(values[0] ** values[1] || 0);
  }

  override bounds([base, exponent]: readonly Interval[]): Interval {
    const most = magnitudeOf(base) <= 1 ? 1 : magnitudeOf(base) ** Math.max(0, exponent.upper);
    const isEven = exponent.lower === exponent.upper && exponent.lower % 2 === 0;
    return { lower: base.lower >= 0 || isEven ? 0 : -most, upper: most };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }
}
