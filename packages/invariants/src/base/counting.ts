import type { View } from '@oneway/core';
import type { Denial } from './denial.js';

/** Views, each with a weight that is not negative, or else 1. */
export interface Counted {
  readonly xs: readonly View[];
  readonly weights?: Float64Array;
}

/** The weight of the views that were fixed at a value. */
function sureWeight(why: Denial, { xs, weights }: Counted, value: number): number {
  let total = 0;
  for (let at = 0; at < xs.length; at++) if (why.is(xs[at], value)) total += weights ? weights[at] : 1;
  return total;
}

/** The weight of the views that had a value. */
export function possibleWeight(why: Denial, { xs, weights }: Counted, value: number): number {
  let total = 0;
  for (let at = 0; at < xs.length; at++) if (why.has(xs[at], value)) total += weights ? weights[at] : 1;
  return total;
}

/** Gives the views that were fixed at a value, but for some that weigh no more than `spare`. */
export function giveHolders(why: Denial, { xs, weights }: Counted, value: number, spare: number): true {
  for (let at = 0; at < xs.length; at++) {
    if (!why.is(xs[at], value)) continue;
    const weight = weights ? weights[at] : 1;
    if (weight <= spare && !why.isAbout(xs[at])) spare -= weight;
    else why.bounds(xs[at]);
  }
  return true;
}

/** Gives the views that lacked a value, but for some that weigh no more than `spare`. */
export function giveLackers(why: Denial, { xs, weights }: Counted, value: number, spare: number): true {
  for (let at = 0; at < xs.length; at++) {
    if (!why.allows(xs[at], value) || why.has(xs[at], value)) continue;
    const weight = weights ? weights[at] : 1;
    if (weight <= spare) spare -= weight;
    else why.without(xs[at], value);
  }
  return true;
}

/** If the views that were fixed at a value outweigh a limit, gives that. */
export function outweighs(why: Denial, counted: Counted, value: number, limit: View): boolean {
  const sure = sureWeight(why, counted, value);
  const most = why.max(limit);
  return sure > most && giveHolders(why, counted, value, Math.ceil(sure - most) - 1) && why.atMost(limit, most);
}
