import { concede, sameNodes } from '@oneway/models';
import { withFallback } from '../../combinators/while-infeasible.js';
import { checkProcedure, type Procedure, procedure, type ProcedureOrName } from '../../framework/procedure.js';
import { weightedSearch } from './weighted-search.js';
import { Subsearch } from '../../framework/subsearch.js';

/** From the best assignment, minimises the violation of the highest priority that it breaks, and then of the lower. */
export function leastViolation(): Procedure {
  const inner = weightedSearch({ name: 'leastViolation' });
  return procedure('leastViolation', function* (search) {
    const level = search.best.quality.findLastIndex((violation) => violation > 0);
    const conceded = new Subsearch(search, sameNodes(concede(search.problem, level)), 'heuristic', search.best.values);
    conceded.child.target = -Infinity;
    yield* conceded.run(inner);
  });
}

/** Runs a procedure, and gives `leastViolation` a share of the time for as long as nothing feasible is known. */
export function withLeastViolation(part: ProcedureOrName): Procedure {
  const [main, fallback] = [checkProcedure(part, 'withLeastViolation'), leastViolation()];
  return { name: main.name, run: (search) => withFallback(search, main.run(search), () => fallback.run(search)) };
}
