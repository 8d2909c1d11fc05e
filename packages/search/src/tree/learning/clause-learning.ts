import { SOFT } from '@oneway/core';
import { nonlinearInvariant } from '@oneway/models';
import type { PartOptions, Procedure, Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { withSumsAsRows } from '../../lp/on-linear.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';
import { byPhases } from '../branching.js';
import { learnBinaryClauses } from '../clauses/binary-search.js';
import { firstNonBinary } from '../clauses/first-non-binary.js';
import { lubySequence } from '../luby.js';
import { Learner } from './learner.js';

/** Restarts come after this many dead ends times the next number of Luby's sequence. */
const RESTART_UNIT = 50;

function* restarts(): Generator<number> {
  for (const length of lubySequence()) yield RESTART_UNIT * length;
}

/** Takes turns between the order that the model advises and the variables most in conflict. */
export function* learnNogoods(search: Search): Run {
  const { problem, best } = search;
  const learner = yield* Learner.of(search);
  if (!(yield* learner.reset())) return learner.isFaithful ? search.prove(Infinity) : undefined;
  const advised = byPhases(problem.phases ?? [])
    .slice(0, -1)
    .map((branching) => branching(learner.tree));
  const onLeaf = (values: Float64Array): boolean => search.offer(values) && best.feasible;
  let descents = 0;
  for (const maxFailures of restarts()) {
    for (let outcome = 'stopped'; outcome === 'stopped';) {
      if (best.feasible || descents === 0) learner.aimAt(best.values);
      outcome = yield* learner.descend({
        deciders: descents % 2 === 0 ? advised : [],
        followsRelaxation: descents++ % 2 === 0,
        limit: () => search.cutoff,
        onLeaf,
        maxFailures,
      });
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
