import { type Problem, sizeOf } from '@oneway/models';
import type { Run } from './procedure.js';
import type { Search } from './search.js';

/** Milliseconds that building something for a problem takes, per unit of its size, on a slow machine. */
const BUILD_TIME = 1e-4;
/** A stretch of up to this many milliseconds is begun however near the deadline is. */
const TOLERATED = 30;

/**
 * Comes before work that takes several passes over a problem and cannot yield. It ends the solve a little early if
 * the work would otherwise run past the time limit.
 */
export function* beforeHeavyWork({ clock, problem: own }: Search, problem: Problem = own, heaviness = 1): Run {
  const expected = heaviness * BUILD_TIME * sizeOf(problem);
  if (performance.now() + expected - TOLERATED > clock.deadline) clock.deadline = 0;
  clock.upcoming = expected;
  yield;
}

/** Runs work that yields between its phases, each of which is heavy. */
export function* inHeavyPhases<Returned>(search: Search, phases: Generator<void, Returned>): Run<Returned> {
  for (;;) {
    yield* beforeHeavyWork(search);
    const phase = phases.next();
    if (phase.done) return phase.value;
  }
}

/** Runs work to its end without its pauses, for a caller that cannot yield. */
export function finished<Returned>(phases: Generator<void, Returned>): Returned {
  for (;;) {
    const phase = phases.next();
    if (phase.done) return phase.value;
  }
}
