import { type Interval, type DomainStore, type Filtering, Invariant, type View } from '@oneway/core';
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
    return power(values[0], values[1]);
  }

  override bounds([base, exponent]: readonly Interval[]): Interval {
    const most = magnitudeOf(base) <= 1 ? 1 : magnitudeOf(base) ** Math.max(0, exponent.upper);
    const isEven = exponent.lower === exponent.upper && exponent.lower % 2 === 0;
    return { lower: base.lower >= 0 || isEven ? 0 : -most, upper: most };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    const over = (box: readonly Interval[]): Interval => monotoneRange(box[0], box[1]) ?? this.bounds(box);
    return store.addHullFilter(inputs, result, { over, isQuick: true, isJagged: true });
  }
}

const power = (base: number, exponent: number): number => (exponent < 0 ? 0 : saturated(base ** exponent || 0));

/** The exact range for a fixed exponent, and for a base from 1 up. */
function monotoneRange(base: Interval, exponent: Interval): Interval | undefined {
  const first = power(base.lower, exponent.lower);
  const last = power(base.upper, exponent.upper);
  if (base.lower >= 1) return { lower: first, upper: base.upper === 1 ? +(exponent.upper >= 0) : last };
  if (exponent.lower !== exponent.upper) return undefined;
  const nearestZero = power(Math.min(base.upper, Math.max(base.lower, 0)), exponent.lower);
  return { lower: Math.min(first, last, nearestZero), upper: Math.max(first, last) };
}
