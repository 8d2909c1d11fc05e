import { SOFT } from '@oneway/core';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Plan } from '../tree/brancher.js';
import { plantTree } from '../tree/complete-search.js';
import { suitsFilters } from '../tree/translate.js';
import type { Tree } from '../tree/tree.js';
import type { Rebuilder } from './relax-and-rebuild.js';

/** The dead ends that a round may meet at first. It grows by this factor with each round in vain, up to a limit. */
const FIRST_FAILURES = 30;
const FAILURE_GROWTH = 1.002;
const MOST_FAILURES = 1000;
/** The share of rounds that settle for an equally good solution, which moves the search across plateaus. */
const SIDEWAYS_SHARE = 0.25;

/**
 * A rebuilder that searches a region depth first with propagation, up to a number of dead ends. It needs a feasible
 * assignment and a model of integers, and ends the search without them.
 */
export function treeRebuild(): Rebuilder {
  const memoryOf = (search: Search): { tree?: Tree; failures: number } =>
    search.once(memoryOf, () => ({ failures: FIRST_FAILURES }));
  return {
    *beforeRound(search): Run<boolean> {
      const memory = memoryOf(search);
      if (!memory.tree && search.best.feasible && suitsFilters(search.problem)) memory.tree = yield* plantTree(search);
      return memory.tree !== undefined;
    },
    *rebuild(search, free, round = { base: search.current, ranges: [] }): Run<boolean> {
      const { best, random, clock } = search;
      const memory = memoryOf(search);
      const { tree, failures } = memory;
      if (!tree) return false;
      const { store } = tree;
      const { base, ranges } = round;
      const [known, isSideways] = [best.improvements, random.chance(SIDEWAYS_SHARE)];
      yield* tree.reset();
      for (const { view, lower, upper } of ranges) store.narrow(store.view(view), lower, upper);
      for (const view of tree.variables) if (!free.has(view.node)) store.narrow(view, base[view.node], base[view.node]);
      clock.work += 60 * (ranges.length + tree.variables.length - free.size);
      const limit = (): number => (isSideways ? best.quality[SOFT] : search.cutoff);
      const ending = yield* tree.explore(planFor(search, tree, base, isSideways), limit, failures, isSideways);
      if (ending === 'solved') search.load(tree.solution);
      else if (best.improvements > known) search.load(best.values);
      if (isSideways) round.ease = 0;
      memory.failures =
        best.improvements > known
          ? Math.max(FIRST_FAILURES, 0.9 * failures)
          : Math.min(MOST_FAILURES, failures * FAILURE_GROWTH);
      return ending === 'complete';
    },
  };
}

/** Follows the model's phases or the conflicts, and the old values or not. */
function planFor({ problem, random }: Search, tree: Tree, base: Float64Array, isSideways: boolean): Plan {
  const advised = problem.phases ?? [];
  const phases = random.chance(0.5) ? advised : advised.map((phase) => ({ ...phase, variable: 'active' as const }));
  const guide = !isSideways && random.chance(0.4) ? base : undefined;
  return { phases: [...phases, ...tree.lastPhases], guide, noise: isSideways ? 0.3 : 0.05 };
}
