import { checkList } from '@oneway/models';
import { checkProcedure, type PartOptions, type Procedure, procedure } from '../framework/procedure.js';
import { Arm } from './arm.js';
import { schedule } from './scheduler.js';

/**
 * Lets the parts take turns, with more time for those that have lately improved on the best assignment. Each keeps a
 * current assignment of its own, and starts again from the best when another has improved on it.
 */
export function portfolio(parts: readonly Procedure[], options?: PartOptions): Procedure {
  checkList(parts, 'portfolio: the first argument');
  for (const part of parts) checkProcedure(part, 'portfolio');
  return procedure(
    'portfolio',
    function* (search) {
      try {
        yield* schedule(
          search,
          parts.map((part) => new Arm(search, { part })),
        );
      } finally {
        search.load(search.best.values);
      }
    },
    options,
  );
}
