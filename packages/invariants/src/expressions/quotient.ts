import { type Interval, type DomainStore, type Filtering, Invariant, type View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { areWhole } from '../base/settings.js';

/** One integer divided by another, rounded towards zero; 0 when the divisor is. */
export class Quotient extends Invariant {
  static readonly codec = libraryCodec({
    name: 'div',
    decode: (inputs) => new Quotient(inputs),
    accepts: (inputs) => inputs.length === 2 && areWhole(inputs),
  });

  evaluate(values: ArrayLike<number>): number {
    return quotient(values[0], values[1]);
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return quotientOver(inputs);
  }

  override isInteger(): boolean {
    return true;
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    return store.addHullFilter(inputs, result, { over: quotientOver, isQuick: true, isJagged: false });
  }
}

function quotient(dividend: number, divisor: number): number {
  if (divisor === 0 || !Number.isFinite(divisor)) return 0;
  return (Number.isFinite(dividend) ? dividend - (dividend % divisor) : dividend) / divisor + 0;
}

/** The extremes are at the ends of the dividend, and at the ends of the divisor or as near to 0 as it gets on either side. */
function quotientOver(box: readonly Interval[]): Interval {
  const dividend = box[0];
  const divisor = box[1];
  let lower = Infinity;
  let upper = -Infinity;
  for (let at = -2; at <= 2; at++) {
    const by = at === -2 ? divisor.lower : at === 2 ? divisor.upper : at;
    if (by < divisor.lower || by > divisor.upper) continue;
    const a = quotient(dividend.lower, by);
    const b = quotient(dividend.upper, by);
    lower = Math.min(lower, a, b);
    upper = Math.max(upper, a, b);
  }
  return { lower, upper };
}
