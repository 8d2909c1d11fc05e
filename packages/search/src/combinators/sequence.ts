import { checkProcedure, type Procedure, procedure } from '../framework/procedure.js';

/** Runs the parts one after another, each from where the last one ended. Use `limit` to limit or name the whole. */
export function sequence(...parts: Procedure[]): Procedure {
  for (const part of parts) checkProcedure(part, 'sequence');
  return procedure('sequence', function* (search) {
    for (const part of parts) yield* part.run(search);
  });
}
