import type { PartOptions, Procedure } from '../../framework/procedure.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';
import { byPhases } from '../branching.js';
import { lubySequence } from '../luby.js';
import { Learner } from './learner.js';

/** Restarts come after this many dead ends times the next number of Luby's sequence. */
const RESTART_UNIT = 50;

export function lazyClauses(options?: PartOptions): Procedure {
  return scalarProcedure(
    'lazyClauses',
    function* (search) {
      const { problem, best } = search;
      const learner = yield* Learner.of(search);
      learner.store.backjump(0);
      const advised = byPhases(problem.phases ?? []).slice(0, -1).map((branching) => learner.following(branching(learner.tree)));
      let [guidedBy, restarts] = [-1, 0];
      for (const length of lubySequence()) {
        for (let outcome = 'improved'; outcome === 'improved'; ) {
          if (best.feasible || guidedBy < 0) learner.aimAt(best.values);
          guidedBy = best.improvements;
          outcome = yield* learner.descend(restarts++ % 2 === 0 ? advised : [], RESTART_UNIT * length);
          if (outcome === 'refuted') return;
        }
      }
    },
    options,
  );
}
