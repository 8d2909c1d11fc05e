import { type Quality, SOFT } from '@oneway/core';

/** What a unit of harm is worth in the objective, where places are compared by one number. More would drown costs in rounding. */
export const HARM_PRICE = 1e12;
/** How much more a violation weighs than one of the next lower priority. */
const PRIORITY_FACTOR = 100;
/** A change up to this size is rounding noise. */
export const NOISE = 1e-7;

/** What a unit of violation at a hard level adds to the harm. */
export const weightOf = (level: number): number => PRIORITY_FACTOR ** (level - SOFT - 1);

/** The *harm* of a quality, or of a change of one: the violations of all priorities as one number. */
export function harmOf(quality: Quality): number {
  let total = 0;
  for (let level = quality.length - 1; level > SOFT; level--) total = PRIORITY_FACTOR * total + quality[level];
  return total;
}
