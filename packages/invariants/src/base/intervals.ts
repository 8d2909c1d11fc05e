import type { Expander, Expression, Interval } from '@oneway/core';

/** Values stay within this, so that sums of them stay finite. */
const LARGEST_VALUE = 1e150;

export const isPoint = ({ lower, upper }: Interval): boolean => lower === upper;

export const magnitudeOf = ({ lower, upper }: Interval): number => Math.max(Math.abs(lower), Math.abs(upper));

/** The value, or the nearest of a size that can be computed with. */
export const saturated = (value: number): number => Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, value)) + 0;

/** The least interval that holds all the values. */
export function spanOf(values: Iterable<number>): Interval {
  let lower = Infinity;
  let upper = -Infinity;
  for (const value of values) {
    lower = Math.min(lower, value);
    upper = Math.max(upper, value);
  }
  return { lower, upper };
}

/** The position of a list of `length` that is nearest to `index`. */
export const clampIndex = (index: number, length: number): number =>
  index < 0 ? 0 : index >= length ? length - 1 : index | 0;

/** How far an expression is from a range. */
export function distanceFrom(input: Expression, { lower, upper }: Interval, expander: Expander): Expression {
  return expander.excess(input, upper).plus(expander.excess(input.times(-1), -lower));
}

/** Whether an expression is 0 or 1. */
export function isFlag(input: Expression, expander: Expander): boolean {
  const { lower, upper } = expander.rangeOf(input);
  return input.integer && lower >= 0 && upper <= 1;
}
