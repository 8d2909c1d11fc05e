import { sizeOf } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { advance } from './slices.js';

/** The main run's first turn, in passes over the problem. Turns grow fast, so the fallback starts afresh only rarely. */
const FIRST_TURN = 200;
/** Starting the fallback takes many passes, so while a feasible assignment may exist, the first turn is this many times as long. */
const DOUBT_FACTOR = 8;
/** The fallback's share of the work while it is unknown whether a feasible assignment exists, and once none can. */
const SHARE_IN_DOUBT = 0.02;
const SHARE_IF_INFEASIBLE = 4;

/**
 * Runs `main`, and for as long as no feasible assignment is known, gives a share of the work to runs of `fallback`,
 * which look for the least violation. The two must not share a current assignment.
 */
export function* withFallback(search: Search, main: Run, fallback: () => Run): Run {
  try {
    const first = FIRST_TURN * sizeOf(search.problem) * (search.bound < Infinity ? DOUBT_FACTOR : 1);
    for (let turn = first; !search.best.feasible; turn *= 4) {
      if (yield* advance(search, main, turn)) return;
      if (search.best.feasible) break;
      const run = fallback();
      try {
        yield* advance(search, run, turn * (search.bound < Infinity ? SHARE_IN_DOUBT : SHARE_IF_INFEASIBLE));
      } finally {
        run.return();
      }
    }
    yield* main;
  } finally {
    main.return();
  }
}
