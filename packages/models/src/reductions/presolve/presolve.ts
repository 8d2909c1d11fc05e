import type { Meter } from '@oneway/core';
import { sizeOf } from '../../problem/evaluate.js';
import { compose, type Problem, type Reduction, sameNodes } from '../../problem/problem.js';
import { Store } from '../../propagation/store.js';
import { removeDominated } from './dominance.js';
import { Draft } from './draft.js';
import { substituteForced } from './forcing-equalities.js';
import { substituteImpliedFree } from './implied-free.js';
import { markImpliedIntegers } from './implied-integers.js';
import { dropImpliedLimits } from './implied-rows.js';
import { probe } from './probing.js';
import { rebuild } from './rebuild.js';
import { narrowByRowPairs } from './row-pairs.js';
import { absorbSingletons, dropRedundantLimits, mergeDuplicateRows, tightenCoefficients } from './row-rules.js';
import { absorbSlacks } from './slacks.js';
import { substitutePairs } from './substitution.js';

const MOST_ROUNDS = 10;
/** Another round follows one that removes at least this share of the problem. */
const WORTHWHILE_SHARE = 0.02;
/** What a round costs, in passes over the problem. */
const PASSES_PER_ROUND = 20;
/** The thorough rules, and the rounds that follow them, get this many passes' worth of work, and no more than this much. */
const THOROUGH_PASSES = 2000;
const MOST_THOROUGH_WORK = 25_000_000;
/** A thorough rule is begun only if the work that is left covers this many passes, for itself and one round. */
const LEAST_PASSES_LEFT = 40;
/** The thorough rules in their order, each with the share of the remaining work that it may use. */
const THOROUGH_RULES = [
  { apply: narrowByRowPairs, share: 0.2 },
  { apply: substituteForced, share: 0 },
  { apply: dropImpliedLimits, share: 0.15 },
  { apply: substituteImpliedFree, share: 0.3 },
  { apply: probe, share: 0.5 },
];

/** How far `presolve` goes. */
export interface PresolveOptions {
  /** Adds the dearer rules, which pay on a whole model but not on each of many small sub-problems. False by default. */
  readonly isThorough?: boolean;
}

/**
 * A smaller linear problem with the same optimum, or nothing when the problem is infeasible. It takes every hard row
 * to hold, so it says nothing about the least violation. It yields between its rules.
 */
export function* presolve(
  problem: Problem,
  meter: Meter,
  { isThorough = false }: PresolveOptions = {},
): Generator<void, Reduction | undefined> {
  const first = yield* inRounds(problem, meter);
  if (!first || !isThorough) return first;
  const until = meter.work + Math.min(MOST_THOROUGH_WORK, THOROUGH_PASSES * sizeOf(first.problem));
  const second = yield* thoroughly(first, meter, until);
  if (!second) return undefined;
  yield;
  meter.work += 4 * sizeOf(second.problem);
  const marked = markImpliedIntegers(second.problem);
  if (marked.problem === second.problem) return second;
  const last = yield* inRounds(marked.problem, meter, until);
  return last && compose(compose(second, marked), last);
}

/** Carries a reduction on with the thorough rules, for as long as they pay and the work has not reached `until`. */
function* thoroughly(reduction: Reduction, meter: Meter, until: number): Generator<void, Reduction | undefined> {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = reduction.problem;
    for (const { apply, share } of THOROUGH_RULES) {
      const [size, left] = [sizeOf(reduction.problem), until - meter.work];
      if (left < LEAST_PASSES_LEFT * size) break;
      yield;
      const next = apply(reduction.problem, meter, meter.work + share * left);
      if (!next) return undefined;
      const hasChanged = next.problem !== reduction.problem;
      meter.work += (hasChanged ? 8 : 2) * size;
      if (hasChanged) reduction = compose(reduction, next);
    }
    if (reduction.problem === before) break;
    yield;
    const tidied = yield* inRounds(reduction.problem, meter, until);
    if (!tidied) return undefined;
    reduction = compose(reduction, tidied);
    const linesOf = ({ rows, domains }: Problem): number => rows.count + domains.lower.length;
    if (linesOf(tidied.problem) > (1 - WORTHWHILE_SHARE) * linesOf(before)) break;
  }
  return reduction;
}

/** Repeats the cheap rules while they pay. After the work `until`, it only finishes what it has begun. */
function* inRounds(problem: Problem, meter: Meter, until = Infinity): Generator<void, Reduction | undefined> {
  let reduction = sameNodes(problem);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const size = sizeOf(reduction.problem);
    const next = yield* presolveOnce(reduction.problem, meter);
    meter.work += PASSES_PER_ROUND * size;
    if (!next) return undefined;
    reduction = round === 0 ? next : compose(reduction, next);
    if (meter.work > until) break;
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
