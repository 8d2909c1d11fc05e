import { compareQuality, improves, type IndexSet, Move } from '@oneway/core';
import { sizeOf } from '@oneway/models';
import { leastQuality } from '../tree/branch-and-bound.js';
import { cheapestValue, freshEngine } from '../tree/branching.js';
import { depthFirst } from '../tree/depth-first.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';

/** A rebuild with limited discrepancies gives up after this many passes over the problem, since wide domains never end. */
const PASSES_PER_REBUILD = 200;

/**
 * Limited discrepancy search with the propagation engine. Rows that hold now are enforced, unless all variables
 * are free and some row does not. The others count towards the lower bound. Returns whether it was complete.
 */
export function* rebuildByPropagation(search: Search, free: IndexSet, discrepancies: number): Run<boolean> {
  const { state, random, clock } = search;
  const engine = freshEngine(search);
  const isWhole = free.size === state.variables.length;
  const { violation } = state.ledger;
  const isFeasible = state.feasible;
  if (!isFeasible)
    engine.isEnforced.forEach((_, row) => (isWhole || violation[row] > 0) && (engine.isEnforced[row] = 0));
  for (const variable of engine.variables) {
    if (!free.has(variable)) engine.narrow(variable, state.values[variable], state.values[variable]);
  }
  engine.wakeAll();
  clock.work += sizeOf(search.problem);
  const least = leastQuality(search, engine);
  const order = random.shuffle(free.toArray());
  const move = new Move();
  const outcome = yield* depthFirst(search, engine, {
    order,
    prefer: (variable) =>
      search.problem.objective.cost[variable] === 0
        ? state.domains.random(variable, random)
        : cheapestValue(engine, variable),
    admits: () => {
      if (isFeasible) engine.limitObjective(state.quality[0]);
      return compareQuality(least(), state.quality) < 0;
    },
    onFailure: () => search.pass(),
    onLeaf: () => {
      move.clear();
      for (const variable of order) move.add(variable, engine.domains.lower[variable]);
      if (state.probe(move) && improves(state.delta)) search.commit(move);
      return false;
    },
    maxDiscrepancies: discrepancies,
    maxFailures: Infinity,
    maxWork: discrepancies === Infinity ? Infinity : PASSES_PER_REBUILD * (sizeOf(search.problem) + 1000),
  });
  return outcome === 'exhausted';
}
