import type { Meter } from '@oneway/core';
import { sizeOf } from '../../problem/evaluate.js';
import { compose, type Problem, type Reduction, sameNodes } from '../../problem/problem.js';
import { Store } from '../../propagation/store.js';
import { removeDominated } from './dominance.js';
import { Draft } from './draft.js';
import { rebuild } from './rebuild.js';
import { absorbSingletons, dropRedundantLimits, mergeDuplicateRows, tightenCoefficients } from './row-rules.js';
import { absorbSlacks } from './slacks.js';
import { substitutePairs } from './substitution.js';

const MOST_ROUNDS = 10;
/** Another round follows one that removes at least this share of the problem. */
const WORTHWHILE_SHARE = 0.02;
/** What a round costs, in passes over the problem. */
const PASSES_PER_ROUND = 20;

/**
 * A smaller linear problem with the same optimum, or nothing when the problem is infeasible. It takes every hard row
 * to hold, so it says nothing about the least violation. It yields between its rules.
 */
export function* presolve(problem: Problem, meter: Meter): Generator<void, Reduction | undefined> {
  let reduction = sameNodes(problem);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const size = sizeOf(reduction.problem);
    const next = yield* presolveOnce(reduction.problem, meter);
    meter.work += PASSES_PER_ROUND * size;
    if (!next) return undefined;
    reduction = round === 0 ? next : compose(reduction, next);
    const absorbed = round + 1 < MOST_ROUNDS ? absorbSlacks(next.problem) : undefined;
    if (absorbed) reduction = compose(reduction, absorbed);
    else if (sizeOf(next.problem) > (1 - WORTHWHILE_SHARE) * size) break;
  }
  return reduction;
}

/** The order matters: dominance reads the matrix as it came, and substitution leaves domains to the roots alone. */
function* presolveOnce(problem: Problem, meter: Meter): Generator<void, Reduction | undefined> {
  const store = new Store(problem, meter).reset();
  yield;
  if (!store.propagate()) return undefined;
  const draft = new Draft(problem, store.domains);
  if (!absorbSingletons(draft)) return undefined;
  yield;
  dropRedundantLimits(draft);
  if (!mergeDuplicateRows(draft)) return undefined;
  yield;
  removeDominated(draft);
  yield;
  if (!tightenCoefficients(draft) || !substitutePairs(draft)) return undefined;
  yield;
  return rebuild(draft);
}
