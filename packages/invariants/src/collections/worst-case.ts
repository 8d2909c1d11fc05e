import type { Interval } from '@oneway/core';

/** A wider bound says little, and times a large weight it would have a model refused whose sums never come near 2^53. */
const WIDEST_BOUND = 2 ** 24;

/** The range between two worst cases that no list is likely to reach, without those that are too far to be of use. */
export function worstCase(lower: number, upper: number): Interval {
  return { lower: lower >= -WIDEST_BOUND ? lower : -Infinity, upper: upper <= WIDEST_BOUND ? upper : Infinity };
}
