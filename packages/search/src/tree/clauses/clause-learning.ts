import { InputError, SOFT } from '@oneway/core';
import { beforeHeavyWork } from '../../framework/heavy.js';
import { onLinear } from '../../lp/on-linear.js';
import { lubySequence } from '../luby.js';
import type { PartOptions, Procedure } from '../../framework/procedure.js';
import { Learner } from './learner.js';
import { firstNonBinary } from './first-non-binary.js';

/** Restarts come after this many conflicts times the next number of Luby's sequence. */
const RESTART_UNIT = 50;
/** Half of the learnt clauses are forgotten after this many conflicts, and then at growing intervals. */
const FIRST_FORGETTING = 2000;
const FORGETTING_GROWTH = 300;

/**
 * Searches a model of binary variables as a SAT solver does, learning a clause from each dead end, with the best
 * assignment as its first guess. It suits models whose feasible assignments are rare. Each conflict is a step. It goes
 * on to better assignments until it proves that there is none; with soft constraints it ends at the first.
 */
export function clauseLearning(options?: PartOptions): Procedure {
  return onLinear('clauseLearning', options, function* (search) {
    const { problem, best, clock } = search;
    const obstacle = firstNonBinary(problem);
    if (obstacle >= 0)
      throw new InputError(`clauseLearning needs binary variables, but "${search.naming.nameOf(obstacle)}" is not`);
    yield* beforeHeavyWork(search);
    const learner = search.once(Learner, () => new Learner(problem, clock, search.random));
    let [guidedBy, forgetAt, interval] = [-1, learner.conflicts + FIRST_FORGETTING, FIRST_FORGETTING];
    for (const length of lubySequence()) {
      const { cutoff } = search;
      learner.restart(cutoff);
      if (learner.conflicts >= forgetAt) {
        learner.forget();
        forgetAt = learner.conflicts + (interval += FORGETTING_GROWTH);
      }
      if (best.feasible || best.improvements > guidedBy) {
        best.values.forEach(
          (value, variable) => (learner.phase[variable] = +(value === problem.domains.lower[variable])),
        );
        guidedBy = best.improvements;
      }
      let outcome = 'open';
      for (const until = learner.conflicts + RESTART_UNIT * length; outcome === 'open' && learner.conflicts < until;) {
        const before = learner.conflicts;
        outcome = learner.advance();
        if (learner.conflicts > before) search.pass();
        if (search.shouldYield()) yield;
      }
      if (outcome === 'refuted') return search.proveBeyond(cutoff, Infinity);
      if (outcome !== 'satisfied') continue;
      search.load(learner.read());
      if (problem.rows.level.includes(SOFT) || !(search.cutoff < cutoff)) return;
    }
  });
}
