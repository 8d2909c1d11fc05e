import { compareQuality, improves, type IndexSet, Move, SOFT } from '@oneway/core';
import { sizeOf } from '@oneway/models';
import { leastQuality } from '../tree/branch-and-bound.js';
import { inOrder } from '../tree/branching.js';
import { depthFirst } from '../tree/depth-first.js';
import { type ValueRule, valueRules } from '../tree/rules.js';
import { freshTree } from '../tree/tree.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';

/** A rebuild with limited discrepancies gives up after this many passes over the problem, since wide domains never end. */
const PASSES_PER_REBUILD = 200;

/**
 * Limited discrepancy search with propagation. Rows that hold now are enforced, unless all variables
 * are free and some row does not. The others count towards the lower bound. Returns whether it was complete.
 */
export function* rebuildByPropagation(search: Search, free: IndexSet, discrepancies: number): Run<boolean> {
  const { state, random, clock } = search;
  const isWhole = free.size === state.variables.length;
  // A search of all variables is a proof, which must not rest on an expansion.
  if (isWhole) search.onGraph();
  const { violation } = state.ledger;
  const isFeasible = state.feasible;
  const tree = freshTree(search, isFeasible ? undefined : (row) => !isWhole && violation[row] === 0);
  for (const variable of tree.store.variables) {
    if (!free.has(variable)) tree.store.restrict(variable, state.values[variable], state.values[variable]);
  }
  clock.work += sizeOf(search.problem);
  const least = leastQuality(tree);
  const order = random.shuffle(free.toArray());
  const prefer: ValueRule = (view) =>
    search.problem.objective.cost[view.node] === 0
      ? state.domains.random(view.node, random)
      : valueRules.cheapest(view, tree);
  const move = new Move();
  const outcome = yield* depthFirst(tree, {
    branchings: [inOrder(order, prefer)],
    limit: () => (isFeasible ? state.quality[SOFT] : Infinity),
    admits: () => compareQuality(least(), state.quality) < 0,
    onFailure: () => search.pass(),
    onLeaf: (values) => {
      move.clear();
      for (const variable of order) move.add(variable, values[variable]);
      if (state.probe(move) && improves(state.delta)) search.commit(move);
      return false;
    },
    maxDiscrepancies: discrepancies,
    maxWork: discrepancies === Infinity ? Infinity : PASSES_PER_REBUILD * (sizeOf(search.problem) + 1000),
  });
  return outcome === 'exhausted';
}
