import type { Problem } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { askHighs } from './ask-highs.js';
import { conditioned } from './conditioning.js';
import { INFEASIBLE, iterationWork, OPTIMAL, timeForHighs, WORK_PER_MILLISECOND } from './highs.js';
import { trustedBound } from './trusted-bound.js';

/** What solving a sub-problem found. */
export interface Rebuilt {
  /** Its best assignment, if it found one. */
  readonly values?: Float64Array;
  /** No assignment of it that beats the cutoff has a lower objective than this. */
  readonly bound: number;
  /** Whether it was searched to the end. */
  readonly isComplete: boolean;
}

export const NOTHING: Rebuilt = { bound: -Infinity, isComplete: false };

/** HiGHS's own large-neighborhood heuristics run only in a solve that has at least this much work. */
const LONG_SOLVE = 600 * WORK_PER_MILLISECOND;
/** HiGHS checks for an interruption about once per this many simplex iterations' worth of work. */
const ITERATIONS_PER_CHECK = 60;

/**
 * Solves a linear problem with HiGHS, for about this much work, and for up to `mostWork` while it is closing the gap. It looks
 * only for objectives up to `cutoff`.
 */
export function* solveWithHighs(
  search: Search,
  problem: Problem,
  cutoff: number,
  work: number,
  mostWork = work,
): Run<Rebuilt> {
  const { clock, session, random } = search;
  const milliseconds = Math.min(
    timeForHighs(clock, problem),
    clock.repeatable ? 1e12 : mostWork / WORK_PER_MILLISECOND,
  );
  if (!session.lp || milliseconds <= 0) return NOTHING;
  const given = conditioned(problem);
  const checkWork = ITERATIONS_PER_CHECK * iterationWork(problem);
  const checks = clock.repeatable ? mostWork / checkWork : Infinity;
  const sureShare = Math.min(1, work / Math.min(mostWork, milliseconds * WORK_PER_MILLISECOND));
  const answer = yield* askHighs(
    search,
    {
      milliseconds,
      checks,
      sureShare: mostWork > work ? sureShare : 1,
      cutoff,
      seed: random.below(1e9),
      isLong: mostWork >= LONG_SOLVE,
    },
    given.problem,
  );
  if (!answer) return NOTHING;
  clock.longestOverrun = Math.max(clock.longestOverrun, answer.milliseconds - milliseconds);
  clock.work += clock.repeatable ? answer.effort * checkWork : answer.milliseconds * WORK_PER_MILLISECOND;
  return {
    values: answer.values,
    bound: trustedBound(search, problem, given, answer, cutoff),
    isComplete: answer.status === OPTIMAL || answer.status === INFEASIBLE,
  };
}
