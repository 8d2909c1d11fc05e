import { refuseUnknownOptions } from '@oneway/core';
import { naturalForm } from '@oneway/models';
import { beforeHeavyWork, inHeavyPhases } from '../framework/heavy.js';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import { Subsearch } from '../framework/subsearch.js';
import { onLinear } from '../lp/on-linear.js';
import { afterPresolve } from './reduced.js';
import { withFixedCollections } from './fixed-collections.js';

/** What `inNaturalForm` takes. */
export interface NaturalFormOptions {
  /** Does nothing unless most of the form's variables lie in a grid or change in pairs. False by default. */
  readonly onlyArranged?: boolean;
}

/**
 * Runs a procedure on a model of 0/1 rows as one would state it with integers. Binary variables of which at most one is 1 become
 * one variable, and those that only sum others up become invariants, so that `structuredMoves` finds rows and bundles. The
 * procedure knows its variables from `state.variables` or `search.movable`. It needs linear rows, and does nothing if most
 * variables are in no such group.
 */
export function inNaturalForm(part: ProcedureOrName, options: NaturalFormOptions = {}): Procedure {
  const inner = checkProcedure(part, 'inNaturalForm');
  refuseUnknownOptions('inNaturalForm', options, { onlyArranged: true });
  const onRows: Procedure = {
    name: inner.name,
    *run(search): Run {
      if (search.bound === Infinity) return;
      const form = yield* inHeavyPhases(search, naturalForm(search.problem, options));
      if (!form) return;
      yield* beforeHeavyWork(search, form.problem);
      const subsearch = new Subsearch(search, form, 'equivalent');
      for (const pause of subsearch.run(inner)) {
        // The form measures violations in its own way, so the least violation is for a search on the model to find.
        if (subsearch.child.bound === Infinity) break;
        yield pause;
      }
      search.load(form.restore(subsearch.child.current));
    },
  };
  return withFixedCollections({
    name: 'inNaturalForm',
    run(search): Run {
      // A sum that has become a variable again has the range of its terms, until presolve shows it to be binary.
      const prepared = search.problem.definitions.length > 0 ? afterPresolve(onRows) : onRows;
      return onLinear('inNaturalForm', undefined, (linear) => prepared.run(linear)).run(search);
    },
  });
}
