import { linearizeSwitches, switchesOf } from '@oneway/models';
import { freshTree } from '../tree/tree.js';
import { beforeHeavyWork } from '../framework/heavy.js';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import { Subsearch } from '../framework/subsearch.js';
import { already, reduced } from './reduced.js';
import { withFixedCollections } from './fixed-collections.js';

/** Runs a procedure on the linear form of a model whose only invariants are semi-continuous variables, indicator rows and change costs. */
export function withLinearSwitches(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'withLinearSwitches');
  return withFixedCollections({
    name: inner.name,
    *run(search): Run {
      const found = switchesOf(search.problem);
      if (found.obstacle || search.bound === Infinity) return;
      yield* beforeHeavyWork(search);
      const { store } = freshTree(search);
      if (!store.propagate()) return search.prove(Infinity);
      const { reduction, isExact } = linearizeSwitches(search.problem, found, store.domains);
      if (isExact) return yield* reduced(inner, () => already(reduction)).run(search);
      // What is infeasible within the assumed bounds may be feasible beyond them, which the next part can find out.
      const subsearch = new Subsearch(search, reduction, 'heuristic');
      for (const pause of subsearch.run(inner)) {
        if (subsearch.child.bound === Infinity) return;
        yield pause;
      }
    },
  });
}
