import { relativeGap } from '@oneway/search';

/** A bound with this gap or more mostly comes from the variables' ranges alone, and says nothing of how good a solution is. */
const USELESS_GAP = 0.99;

/** Whether a bound is near enough to the objective to be worth a person's attention. */
export function isUsefulBound(bound: number | undefined, objective: number): bound is number {
  return bound !== undefined && relativeGap(objective, bound) < USELESS_GAP;
}
