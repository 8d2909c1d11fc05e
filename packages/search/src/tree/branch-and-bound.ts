import { type Quality, SOFT } from '@oneway/core';
import type { BoundsEngine } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { greedyOrder, cheapestValue, freshEngine } from './branching.js';
import { depthFirst, type Outcome } from './depth-first.js';

/**
 * Searches every assignment that could beat the best so far, and so proves the best of a small model: optimal, or else
 * infeasible with the least violation. Each node of its tree is a step. It proves nothing once it has had to choose a
 * real variable's value, and leaves the current assignment alone.
 */
export function branchAndBound(options?: PartOptions): Procedure {
  return procedure('branchAndBound', (search) => exhaust(search, Infinity, true), options);
}

/** Branch and bound over the feasible assignments, within an amount of work. True when it has seen them all. */
export function* exhaustFeasible(search: Search, maxWork: number, countsSteps = false): Run<boolean> {
  if (search.bound === Infinity) return true;
  yield* beforeHeavyWork(search);
  const engine = freshEngine(search);
  yield* beforeHeavyWork(search);
  if ((yield* explore(search, engine, maxWork, countsSteps)) !== 'exhausted') return false;
  if (search.best.feasible) search.markExhausted();
  else search.prove(Infinity);
  return true;
}

/** The same, and then over all assignments if none is feasible. */
export function* exhaust(search: Search, maxWork: number, countsSteps = false): Run {
  const giveUpAt = search.clock.work + maxWork;
  if (!(yield* exhaustFeasible(search, maxWork, countsSteps)) || search.best.feasible) return;
  const engine = freshEngine(search);
  engine.isEnforced.fill(0);
  if ((yield* explore(search, engine, giveUpAt - search.clock.work, countsSteps)) === 'exhausted')
    search.markExhausted();
}

/** Works out a quality that nothing within the engine's bounds beats. It counts the rows that are not enforced. */
export function leastQuality(search: Search, engine: BoundsEngine): () => Quality {
  const { problem, clock } = search;
  const { rows, objective } = problem;
  const { ranges, objectiveRow } = engine;
  const counted = rows.level.map((_, row) => row).filter((row) => engine.isEnforced[row] === 0);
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

function* explore(search: Search, engine: BoundsEngine, maxWork: number, countsSteps: boolean): Run<Outcome> {
  const { domains } = engine;
  const least = leastQuality(search, engine);
  const mayImprove = (): boolean => search.isImprovedBy(least());
  engine.wakeAll();
  return yield* depthFirst(search, engine, {
    order: greedyOrder(search, engine),
    prefer: (variable) => cheapestValue(engine, variable),
    admits: () => {
      if (countsSteps) search.pass();
      engine.limitObjective(search.cutoff);
      return mayImprove();
    },
    onLeaf: () => {
      if (mayImprove()) search.offer(domains.lower.slice());
      return false;
    },
    maxFailures: Infinity,
    maxWork,
  });
}
