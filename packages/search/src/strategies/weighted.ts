import { concede, sameNodes } from '@oneway/models';
import { withFallback } from '../combinators/while-infeasible.js';
import { type Procedure, procedure } from '../framework/procedure.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { Subsearch } from '../framework/subsearch.js';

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

/** The weighted search, which turns to the least violation for a share of its time while nothing feasible is known. */
export function weighted(): Procedure {
  const [main, fallback] = [weightedSearch(), leastViolation()];
  return { name: 'weighted', run: (search) => withFallback(search, main.run(search), () => fallback.run(search)) };
}
