import { SOFT, WIDEST_HORIZON } from '@oneway/core';
import { domainBound, objectiveOf, type Problem } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import type { Conditioned } from './conditioning.js';
import { guidanceOf } from '../guidance.js';
import type { HighsAnswer } from './highs-host.js';
import { costScaleOf, spreadOf } from './highs.js';
import { safeBound } from '../safe-bound.js';

/** HiGHS may overlook a scaled cost below this, which is a hundred times its tolerances. */
const LEAST_SEEN_COST = 1e-5;
/** Its presolve and cuts are not trusted with a row whose coefficients are further apart than this. */
const WIDEST_RATIO = 1e9;

/**
 * What HiGHS's answer on a whole problem proves about the assignments up to `cutoff`. A linear program's duals are
 * checked. Branch and cut leaves nothing to check, so it is believed only as far as the numbers suit its tolerances.
 */
export function trustedBound(
  search: Search,
  problem: Problem,
  given: Conditioned,
  answer: HighsAnswer,
  cutoff: number,
): number {
  const { bound, values, duals } = answer;
  if (values && duals) {
    const multipliers = given.rowScales.map((scale, row) => scale * duals[row]);
    return safeBound(problem, multipliers, values).bound;
  }
  if (bound === -Infinity || !given.isRelaxation || !isWellScaled(given.problem)) return -Infinity;
  if (bound === Infinity && cutoff === Infinity) return bound;
  if (given.isLooser && domainBound(given.problem) === -Infinity && !hasNearOptimum(search)) return -Infinity;
  const doubt = overlookedGain(problem, costScaleOf(given.problem));
  return doubt === 0 ? bound : Math.min(bound, cutoff) - doubt;
}

/** Whether the relaxation is known to have no use for far limits. Without them, HiGHS can take a ray for an optimum. */
function hasNearOptimum(search: Search): boolean {
  const { relaxation } = guidanceOf(search);
  if (!relaxation?.isExact || relaxation.values.some((value) => Math.abs(value) >= WIDEST_HORIZON)) return false;
  const objective = objectiveOf(search.problem, relaxation.values);
  return objective - relaxation.bound < search.resolution.leastGain(objective);
}

function isWellScaled({ rows }: Problem): boolean {
  return rows.lower.every((_, row) => spreadOf(rows, row) <= WIDEST_RATIO);
}

/** The most that could be gained from costs that HiGHS cannot tell from 0. */
function overlookedGain(problem: Problem, costScale: number): number {
  const { objective, domains, rows } = problem;
  const least = LEAST_SEEN_COST / costScale;
  const isUnseen = (weight: number): boolean => weight !== 0 && Math.abs(weight) < least;
  if (rows.level.some((level, row) => level === SOFT && isUnseen(rows.price[row]))) return Infinity;
  return objective.cost.reduce(
    (total, cost, node) =>
      isUnseen(cost) ? total + Math.abs(cost) * (domains.upper[node] - domains.lower[node]) : total,
    0,
  );
}
