import type { View } from '@oneway/core';
import type { Denial } from './denial.js';

/** How many values beyond a bound are looked at, to give a weaker bound in its place. */
const MOST_WEAKENED = 64;
/** Holes are picked one by one in a range of up to this many values. Asking for each costs more than giving them all. */
const WIDEST_PICKED = 400;

/** If one view is fixed at a value that the other lacks, gives that. */
export function missedBy(why: Denial, fixed: View, other: View): boolean {
  const value = why.min(fixed);
  return value === why.max(fixed) && !why.has(other, value) && why.bounds(fixed) && why.without(other, value);
}

/** Gives that a view had none of the values that pass a test, which the caller knows to be so. */
export function avoids(why: Denial, view: View, isAvoided: (value: number) => boolean): true {
  const step = Math.abs(view.scale);
  let least = why.min(view);
  let most = why.max(view);
  if (most - least > WIDEST_PICKED * step) return why.domain(view);
  for (let value = least + step; value < most; value += step) if (isAvoided(value)) why.without(view, value);
  for (let left = MOST_WEAKENED; left > 0 && !isAvoided(least - step); left--) least -= step;
  for (let left = MOST_WEAKENED; left > 0 && !isAvoided(most + step); left--) most += step;
  return why.atLeast(view, least) && why.atMost(view, most);
}
