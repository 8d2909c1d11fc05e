import { refuseUnknownOptions } from '@oneway/core';
import { checkWhole, zeroOneForm } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import { Subsearch } from '../framework/subsearch.js';
import { withFixedCollections } from '../reductions/fixed-collections.js';

/** A larger form takes over a second to build and presolve, and is seldom searched faster than the model itself. */
const MOST_SIZE = 1_000_000;

/** What `inZeroOneForm` takes. */
export interface ZeroOneOptions {
  /** The most columns and coefficients that the form may have. A million by default. */
  readonly maxSize?: number;
}

/**
 * Runs a procedure on the model's 0/1 form: linear rows, with a binary variable for each value of a variable that an
 * invariant reads. The procedure knows its variables from `state.variables` or `search.movable`. Its bounds and proofs hold
 * for the model, and it is told of better solutions that others find. Nothing is done if there is no form, or it is too large.
 * If an invariant's `expand` is neither vouched for nor confirmed, only solutions are passed up.
 */
export function inZeroOneForm(part: ProcedureOrName, options: ZeroOneOptions = {}): Procedure {
  const inner = checkProcedure(part, 'inZeroOneForm');
  refuseUnknownOptions('inZeroOneForm', options, { maxSize: true });
  const { maxSize: mostSize = MOST_SIZE } = options;
  if (mostSize !== Infinity) checkWhole(mostSize, 'inZeroOneForm: maxSize', 0);
  return withFixedCollections({
    name: inner.name,
    *run(search): Run {
      if (search.bound === Infinity) return;
      const form = yield* zeroOneForm(search.problem, { mostSize });
      if ('obstacle' in form) return;
      yield* beforeHeavyWork(search, form.problem);
      const subsearch = new Subsearch(search, form, form.isExact ? 'equivalent' : 'heuristic');
      subsearch.adopt();
      for (const pause of subsearch.run(inner, { adopts: true, relays: true })) {
        // The form measures violations in its own way, so the least violation is for a search on the model to find.
        if (subsearch.child.bound === Infinity) break;
        yield pause;
        // Counting it as an arrival passes it on through the reductions that the procedure has made.
        if (subsearch.adopt()) subsearch.child.arrivals++;
      }
      search.load(form.restore(subsearch.child.current));
    },
  });
}
