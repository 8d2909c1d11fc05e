import { sameNodes, sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { PartOptions, Procedure } from '../framework/procedure.js';
import { guidanceOf } from './guidance.js';
import { solveRelaxation } from './linear-relaxation.js';
import { onLinear } from './on-linear.js';
import { treeOn } from './tree/trees.js';

/** The cuts at the root get this many passes over the problem, and this much work more. */
const CUT_PASSES = 300;
const CUT_WORK = 8_000_000;

/**
 * Searches one tree on the relaxation of the whole model, with cuts at its root if a feasible assignment is known by then.
 * Each node is a step. It ends when no node is left, which proves nothing, since its arithmetic is not checked.
 */
export function branchAndCut(options?: PartOptions): Procedure {
  return onLinear('branchAndCut', options, function* (search) {
    yield* solveRelaxation(search);
    const { clock, problem, best } = search;
    const { basis } = guidanceOf(search);
    if (!basis || search.isFinished) return;
    yield* beforeHeavyWork(search);
    const { tree, goal } = treeOn(search, sameNodes(problem));
    try {
      if ((yield* tree.enter(tree.problem.domains, goal, Infinity, basis)) !== 'optimal') return;
      if (best.feasible) yield* tree.cut(goal, clock.work + CUT_WORK + CUT_PASSES * sizeOf(problem));
      yield* tree.explore(goal, Infinity, () => search.pass());
    } finally {
      search.load(best.values);
    }
  });
}
