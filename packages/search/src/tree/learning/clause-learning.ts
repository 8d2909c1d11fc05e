import { SOFT } from '@oneway/core';
import { nonlinearInvariant } from '@oneway/models';
import type { PartOptions, Procedure, Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { withSumsAsRows } from '../../lp/on-linear.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';
import { byActivity } from '../branching.js';
import { learnBinaryClauses } from '../clauses/binary-search.js';
import { firstNonBinary } from '../clauses/first-non-binary.js';
import { lubySequence } from '../luby.js';
import { Learner } from './learner.js';

/** Restarts come after this many dead ends times the next number of Luby's sequence. */
const RESTART_UNIT = 50;
/** The share of random choices in the turns that follow the best assignment. */
const NOISE = 0.02;

function* restarts(): Generator<number> {
  for (const length of lubySequence()) yield RESTART_UNIT * length;
}

/** Takes turns between the order that the model advises, the variables most in conflict, and that order led by the best assignment. */
export function* learnNogoods(search: Search): Run {
  const { problem, best } = search;
  const learner = yield* Learner.of(search);
  if (!(yield* learner.reset())) return learner.isFaithful ? search.prove(Infinity) : undefined;
  const phases = problem.phases ?? [];
  const guide = best.values.slice();
  const turns = [learner.advised(phases), [], learner.advised(byActivity(phases), NOISE, guide), []];
  const goal = { limit: () => search.cutoff, onLeaf: (values: Float64Array) => search.offer(values) && best.feasible };
  let [turn, aimedAt] = [0, -1];
  for (const maxFailures of restarts()) {
    const descent = { ...goal, deciders: turns[turn % turns.length], followsRelaxation: turn++ % 2 === 0, maxFailures };
    for (let outcome = 'stopped'; outcome === 'stopped';) {
      guide.set(best.values);
      if (best.feasible || (aimedAt < best.improvements && turn % turns.length === 1)) learner.aimAt(guide);
      if (turn % turns.length === 1) aimedAt = best.improvements;
      outcome = yield* learner.descend(descent);
      if (outcome === 'stopped') search.load(best.values);
      if (outcome === 'exhausted') search.proveBeyond(learner.store.cutoff, Infinity);
      if (outcome === 'exhausted' || outcome === 'partial') return;
    }
  }
}

function onRows(search: Search): Run {
  const isBinary = firstNonBinary(search.problem) < 0 && !search.problem.rows.level.includes(SOFT);
  return isBinary ? learnBinaryClauses(search, restarts()) : learnNogoods(search);
}

/**
 * Searches as a SAT solver does, learning a clause over bounds and values from each dead end, with the best assignment as its
 * first guess. It suits models whose feasible assignments are rare. Each dead end is a step. It goes on to better
 * assignments until it proves that there is none. Reals are left to a linear program, and what rests on that proves nothing.
 */
export function clauseLearning(options?: PartOptions): Procedure {
  return scalarProcedure(
    'clauseLearning',
    (search) => (nonlinearInvariant(search.problem) ? learnNogoods(search) : withSumsAsRows(search, onRows)),
    options,
  );
}
