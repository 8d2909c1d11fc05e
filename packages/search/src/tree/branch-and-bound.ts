import { type Quality, SOFT } from '@oneway/core';
import { beforeHeavyWork } from '../framework/heavy.js';
import { type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { fromStart, greedily } from './branching.js';
import { depthFirst, type Descent } from './depth-first.js';
import { beforeTree, freshTree, type Tree } from './tree.js';
import { enumerate } from './enumerate.js';

/**
 * Searches every assignment that could beat the best so far, and so proves the best of a small model: optimal, or else
 * infeasible with the least violation. Each node of its tree is a step. It proves nothing once it has had to choose a
 * real variable's value, and leaves the current assignment alone. Of lists and sets it tries every content, up to 200 items.
 */
export function branchAndBound(options?: PartOptions): Procedure {
  return procedure('branchAndBound', (search) => exhaust(search, Infinity, true), options);
}

/** Branch and bound over the feasible assignments, within an amount of work. True when it has seen them all. */
export function* exhaustFeasible(search: Search, maxWork: number, countsSteps = false): Run<boolean> {
  if (search.bound === Infinity) return true;
  yield* beforeTree(search);
  if (!(yield* explore(freshTree(search), maxWork, countsSteps))) return false;
  if (search.best.feasible) search.markExhausted();
  else search.prove(Infinity);
  return true;
}

/** The same, and then over all assignments if none is feasible. */
export function* exhaust(search: Search, maxWork: number, countsSteps = false): Run {
  if (search.problem.collections) return yield* enumerate(search, exhaust, maxWork, countsSteps);
  const giveUpAt = search.clock.work + maxWork;
  if (!(yield* exhaustFeasible(search, maxWork, countsSteps)) || search.best.feasible) return;
  const tree = freshTree(search, () => false);
  if (yield* explore(tree, giveUpAt - search.clock.work, countsSteps)) search.markExhausted();
}

/** What makes a depth-first search branch and bound: it prunes what cannot beat the best, and offers all that it finds. */
export function bounding(tree: Tree): Pick<Descent, 'limit' | 'admits' | 'onLeaf'> {
  const { search } = tree;
  const least = leastQuality(tree);
  return {
    limit: () => search.cutoff,
    admits: () => search.isImprovedBy(least()),
    onLeaf: (values) => (search.offer(values.slice()), false),
  };
}

/** Works out a quality that nothing within the tree's domains beats. It counts the rows that are not enforced. */
export function leastQuality(tree: Tree): () => Quality {
  const { store } = tree;
  const { problem, clock } = tree.search;
  const { rows, objective } = problem;
  const { ranges, objectiveRow } = store;
  const counted = rows.level.map((_, row) => row).filter((row) => store.isEnforced[row] === 0);
  const least = new Float64Array(problem.levelCount);
  return () => {
    least.fill(0);
    least[SOFT] =
      ranges.leastInfinite[objectiveRow] > 0 ? -Number.MAX_VALUE : objective.offset + ranges.least[objectiveRow];
    for (const row of counted) least[rows.level[row]] += rows.price[row] * ranges.leastViolation(row);
    clock.work += 4 * counted.length;
    return least;
  };
}

function* explore(tree: Tree, maxWork: number, countsSteps: boolean): Run<boolean> {
  yield* beforeHeavyWork(tree.search);
  const branchings = [fromStart, greedily(tree)];
  const steps = countsSteps ? 'nodes' : undefined;
  return (yield* depthFirst(tree, { ...bounding(tree), branchings, steps, maxWork })) === 'exhausted';
}
