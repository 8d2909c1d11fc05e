import { beforeHeavyWork } from '../../framework/heavy.js';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { BinaryLearner } from './binary-learner.js';

/** Half of the learnt clauses are forgotten after this many conflicts, and then at growing intervals. */
const FIRST_FORGETTING = 2000;
const FORGETTING_GROWTH = 300;

/**
 * Clause learning on hard linear rows over binary variables, where plain literals make it some three times as fast as the
 * domain store. `restarts` has the number of conflicts before each.
 */
export function* learnBinaryClauses(search: Search, restarts: Iterable<number>): Run {
  const { problem, best, clock } = search;
  yield* beforeHeavyWork(search);
  const learner = search.once(BinaryLearner, () => new BinaryLearner(problem, clock, search.random));
  let [guidedBy, forgetAt, interval] = [-1, learner.conflicts + FIRST_FORGETTING, FIRST_FORGETTING];
  for (const failures of restarts) {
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
    for (const until = learner.conflicts + failures; outcome === 'open' && learner.conflicts < until;) {
      const before = learner.conflicts;
      outcome = learner.advance();
      if (learner.conflicts > before) search.pass();
      if (search.shouldYield()) yield;
    }
    if (outcome === 'refuted') return search.proveBeyond(cutoff, Infinity);
    if (outcome !== 'satisfied') continue;
    search.load(learner.read());
    if (!(search.cutoff < cutoff)) return;
  }
}
