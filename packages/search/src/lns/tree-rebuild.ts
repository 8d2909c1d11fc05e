import { SOFT } from '@oneway/core';
import { qualityOf } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { bounding } from '../tree/branch-and-bound.js';
import { type Branching, byActivity, byPhases } from '../tree/branching.js';
import { depthFirst, type Descent } from '../tree/depth-first.js';
import { treeAtRoot } from '../tree/tree.js';
import type { Rebuilder } from './relax-and-rebuild.js';

/** The dead ends that a round may meet at first. It grows by this factor with each round in vain, up to a limit. */
const FIRST_FAILURES = 30;
const FAILURE_GROWTH = 1.002;
const MOST_FAILURES = 1000;
/** The share of rounds that settle for an equally good solution, which moves the search across plateaus. */
const SIDEWAYS_SHARE = 0.25;

/**
 * A rebuilder that searches a region depth first with propagation, up to a number of dead ends. It needs a feasible
 * assignment, and ends the search without one.
 */
export function treeRebuild(): Rebuilder {
  const memoryOf = (search: Search): { failures: number } =>
    search.once(memoryOf, () => ({ failures: FIRST_FAILURES }));
  return {
    *beforeRound(search): Run<boolean> {
      return search.best.feasible && (yield* treeAtRoot(search)) !== undefined;
    },
    *rebuild(search, free, round = { base: search.current, ranges: [] }): Run<boolean> {
      const { best, random, clock } = search;
      const memory = memoryOf(search);
      const { failures } = memory;
      const tree = yield* treeAtRoot(search);
      if (!tree) return false;
      const { store } = tree;
      const { base, ranges } = round;
      const [known, isSideways] = [best.improvements, random.chance(SIDEWAYS_SHARE)];
      for (const { view, lower, upper } of ranges) store.narrow(view, lower, upper);
      for (const node of store.variables) {
        // Propagation may have moved a real's bound past its value, within the tolerance of a row.
        const value = store.domains.integer[node] === 1 ? base[node] : store.nearest(node, base[node]);
        if (!free.has(node) && !store.restrict(node, value, value)) store.fail();
      }
      clock.work += 60 * (ranges.length + store.variables.length - free.size);
      const outcome = yield* depthFirst(tree, {
        ...(isSideways ? sideways(search) : bounding(tree)),
        branchings: branchingsFor(search, base, isSideways),
        steps: 'dead ends',
        maxFailures: failures,
      });
      if (outcome !== 'stopped' && best.improvements > known) search.load(best.values);
      round.ease = isSideways ? 0 : outcome === 'limit' ? -1 : 1;
      memory.failures =
        best.improvements > known
          ? Math.max(FIRST_FAILURES, 0.9 * failures)
          : Math.min(MOST_FAILURES, failures * FAILURE_GROWTH);
      return outcome === 'exhausted';
    },
  };
}

/** Moves to the first assignment that is as good as the best, but for rounding. */
function sideways(search: Search): Pick<Descent, 'limit' | 'onLeaf'> {
  const objective = search.best.quality[SOFT];
  const limit = objective + 1e-9 + 1e-13 * Math.abs(objective);
  return {
    limit: () => limit,
    onLeaf: (values) => {
      const quality = qualityOf(search.problem, values.slice());
      if (quality.some((cost, level) => cost > (level === SOFT ? limit : 0))) return false;
      search.load(values);
      return true;
    },
  };
}

/** Follows the model's phases or the conflicts, and the old values or not. */
function branchingsFor({ problem, random }: Search, base: Float64Array, isSideways: boolean): Branching[] {
  const advised = problem.phases ?? [];
  const phases = random.chance(0.5) ? advised : byActivity(advised);
  return byPhases(phases, isSideways ? 0.3 : 0.05, !isSideways && random.chance(0.4) ? base : undefined);
}
