import {
  checkProcedure,
  type PartOptions,
  type Procedure,
  type ProcedureOrName,
  procedure,
} from '../framework/procedure.js';

/**
 * Runs `feasible` while the current assignment is feasible and `infeasible` while it is not, changing over at the step
 * at which that changes. It ends when the running part ends by itself.
 */
export function ifFeasible(feasible: ProcedureOrName, infeasible: ProcedureOrName, options?: PartOptions): Procedure {
  const [whileFeasible, otherwise] = [feasible, infeasible].map((part) => checkProcedure(part, 'ifFeasible'));
  return procedure(
    'ifFeasible',
    function* (search) {
      const { state } = search;
      for (let wasFeasible = !state.feasible; wasFeasible !== state.feasible;) {
        wasFeasible = state.feasible;
        const run = (wasFeasible ? whileFeasible : otherwise).run(search);
        const outerWatch = search.watchedFeasibility;
        search.watchedFeasibility = wasFeasible;
        try {
          while (state.feasible === wasFeasible) {
            const { done, value } = run.next();
            if (done) break;
            yield value;
          }
        } finally {
          search.watchedFeasibility = outerWatch;
          run.return();
        }
      }
    },
    options,
  );
}
