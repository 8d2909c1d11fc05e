import { naturalForm, type Reduction } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';

/**
 * Runs a procedure on a model of 0/1 rows as one would state it with integers. Binary variables of which at most one is 1 become
 * one variable, and those that only sum others up become invariants, so that `structuredMoves` finds rows and bundles. The
 * procedure knows its variables from `state.variables` or `search.movable`. Nothing is done if the model has no such form.
 */
export function inNaturalForm(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'inNaturalForm');
  return {
    name: inner.name,
    *run(search): Run {
      const form = search.bound < Infinity ? yield* naturalForm(search.problem) : undefined;
      if (form) yield* runInForm(search, form, inner);
    },
  };
}

/** The form measures violations in its own way, so the run ends once it is proved that nothing is feasible. */
export function* runInForm(search: Search, form: Reduction, inner: Procedure): Run {
  yield* beforeHeavyWork(search, form.problem);
  const subsearch = new Subsearch(search, form, 'equivalent');
  for (const pause of subsearch.run(inner)) {
    if (subsearch.child.bound === Infinity) break;
    yield pause;
  }
  search.load(form.restore(subsearch.child.current));
}
