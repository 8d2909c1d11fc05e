import { type Reduction, sizeOf } from '@oneway/models';
import { exhaustFeasible } from '../tree/branch-and-bound.js';
import { WORK_PER_MILLISECOND } from '../lp/highs.js';
import { type Rebuilt, solveWithHighs } from '../lp/sub-mip.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';

/** A way to solve the sub-problem that a region leaves, and the effort and size with which it starts. */
export interface Rebuild {
  readonly work: number;
  readonly size: number;
  solve(search: Search, sub: Reduction, maxWork: number): Run<Rebuilt>;
}

export const rebuilds = {
  highs: {
    work: 70 * WORK_PER_MILLISECOND,
    size: 120,
    solve: (search, sub, maxWork) => solveWithHighs(search, sub.problem, search.cutoff, maxWork),
  },
  propagation: {
    work: 5 * WORK_PER_MILLISECOND,
    size: 40,
    *solve(search, sub, maxWork): Run<Rebuilt> {
      const { child } = new Subsearch(search, sub, 'heuristic', search.best.values);
      const isComplete = yield* exhaustFeasible(child, maxWork + 20 * sizeOf(sub.problem));
      const bound = child.bound === Infinity ? Infinity : isComplete ? child.best.quality[0] : -Infinity;
      return { values: child.best.feasible ? child.best.values : undefined, bound, isComplete };
    },
  },
} satisfies Record<string, Rebuild>;
