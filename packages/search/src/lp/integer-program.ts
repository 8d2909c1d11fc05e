import { SOFT } from '@oneway/core';
import { harden } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import { Subsearch } from '../framework/subsearch.js';
import { onLinear } from './on-linear.js';

/**
 * Runs a procedure on the model as a plain integer program: each soft row is hard, with a priced variable for what it
 * is missed by. The optimum is the same, so a bound on the one is a bound on the other.
 */
export function asIntegerProgram(given: ProcedureOrName): Procedure {
  const inner = checkProcedure(given, 'asIntegerProgram');
  const tightened: Procedure = {
    name: inner.name,
    *run(search): Run {
      if (!search.problem.rows.level.includes(SOFT)) return yield* inner.run(search);
      yield* beforeHeavyWork(search);
      const reduction = harden(search.problem);
      const subsearch = new Subsearch(search, reduction, 'equivalent');
      subsearch.adopt();
      // What the parent hands back has no excess to spare, so it can be better than what the child found.
      yield* subsearch.run(inner, { adopts: true });
      search.load(reduction.restore(subsearch.child.current));
    },
  };
  return onLinear('asIntegerProgram', undefined, (search) => tightened.run(search));
}
