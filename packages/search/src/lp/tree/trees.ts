import { SOFT } from '@oneway/core';
import { compose, harden, type Reduction, sameNodes } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import { rounded } from '../guidance.js';
import { BranchingHistory } from './branching-history.js';
import { type Goal, LpTree } from './lp-tree.js';

/** A tree on a stand-in for a search's problem, whose goal is to beat the best assignment. */
export interface SearchTree {
  readonly tree: LpTree;
  readonly goal: Goal;
  readonly reduction: Reduction;
  /** Whether other parts use it too, each within domains of its own. */
  readonly isShared?: boolean;
}

/** A tree for a sub-problem of the search's linear problem. Soft rows become hard ones, with variables that come last. */
export function treeOn(search: Search, sub: Reduction): SearchTree {
  const { best, clock, random } = search;
  const reduction = sub.problem.rows.level.includes(SOFT) ? compose(sub, harden(sub.problem)) : sub;
  const { domains } = reduction.problem;
  const count = best.values.length;
  // The variables that the search's problem does not have share the place after its last.
  const origin = new Int32Array(domains.lower.length).fill(count);
  for (let node = 0; node < count; node++) if (reduction.nodeOf(node) >= 0) origin[reduction.nodeOf(node)] = node;
  const history = search.shared(BranchingHistory, () => new BranchingHistory(count + 1));
  let projected = { improvements: -1, values: best.values };
  const goal: Goal = {
    get cutoff(): number {
      return search.cutoff;
    },
    get incumbent(): Float64Array | undefined {
      const { improvements } = best;
      if (projected.improvements < improvements) projected = { improvements, values: reduction.project(best.values) };
      return best.feasible ? projected.values : undefined;
    },
    offer: (values) =>
      search.offer(rounded(search, reduction.restore(values.map((value, node) => domains.nearest(node, value))))) &&
      best.feasible,
  };
  return { tree: new LpTree(reduction.problem, clock, random, history, origin), goal, reduction };
}

/** The search's tree on its whole problem. One part uses it at a time. */
export function wholeTreeOf(search: Search): SearchTree {
  return search.once(wholeTreeOf, () => ({ ...treeOn(search, sameNodes(search.problem)), isShared: true }));
}
