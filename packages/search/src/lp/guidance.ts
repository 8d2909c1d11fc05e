import type { Domains } from '@oneway/core';
import type { Search } from '../framework/search.js';
import type { Basis } from './simplex/dual-simplex.js';

/** A solution of the problem without integrality, exact or estimated. */
export interface Relaxation {
  readonly values: Float64Array;
  /** One per row: positive where the lower limit binds, negative where the upper does. */
  readonly duals: Float64Array;
  /** `cost − duals × column`, per variable. */
  readonly reducedCosts: Float64Array;
  /** The lower bound on the objective that the duals prove. */
  readonly bound: number;
  /** Whether it is the optimum of the linear program. */
  readonly isExact: boolean;
}

/** What the parts that work on one problem know together. */
export class Guidance {
  relaxation: Relaxation | undefined = undefined;
  /** An optimal basis of the relaxation, from which trees start. */
  basis: Basis | undefined = undefined;
  /** Good assignments other than the best, oldest first. */
  readonly elite: Float64Array[] = [];
  /** Assignments that are promising but infeasible, such as a rounded relaxation, for a local search to repair. */
  readonly starts: Float64Array[] = [];
}

const ELITE_SIZE = 8;

export function guidanceOf(search: Search): Guidance {
  return search.shared(Guidance, () => new Guidance());
}

export function rememberElite(search: Search, values: Float64Array): void {
  const { elite } = guidanceOf(search);
  if (elite.some((known) => known.every((value, node) => value === values[node]))) return;
  if (elite.push(values.slice()) > ELITE_SIZE) elite.shift();
}

/** Each value at the nearest of its domain. */
export function rounded(search: Search, values: Float64Array): Float64Array {
  const { domains } = search.problem;
  return domains.lower.map((_, node) => domains.nearest(node, values[node]));
}

/**
 * The domains without the values that cannot beat the best assignment: moving a variable off the bound that its
 * reduced cost favours raises the relaxation's bound by that cost per unit.
 */
export function fixByReducedCosts(search: Search): Domains {
  const domains = search.problem.domains.copy();
  const { relaxation } = guidanceOf(search);
  if (!relaxation || search.cutoff === Infinity) return domains;
  const room = Math.max(0, search.cutoff - relaxation.bound) + 1e-6 * (1 + Math.abs(relaxation.bound));
  const { lower, upper, integer } = domains;
  relaxation.reducedCosts.forEach((cost, node) => {
    if (integer[node] === 0 || Math.abs(cost) < 1e-6) return;
    const reach = room / Math.abs(cost);
    if (cost > 0 && lower[node] > -Infinity && lower[node] + reach < upper[node] && reach < 1e9) {
      upper[node] = domains.roundDown(node, lower[node] + reach);
    } else if (cost < 0 && upper[node] < Infinity && upper[node] - reach > lower[node] && reach < 1e9) {
      lower[node] = domains.roundUp(node, upper[node] - reach);
    }
  });
  return domains;
}
