import { checkProcedure, type Procedure, procedure, type ProcedureOrName } from '../framework/procedure.js';

/** Runs the parts one after another, each from where the last one ended. Use `limit` to limit or name the whole. */
export function sequence(...parts: ProcedureOrName[]): Procedure {
  const checked = parts.map((part) => checkProcedure(part, 'sequence'));
  const whole = procedure('sequence', function* (search) {
    for (const part of checked) yield* part.run(search);
  });
  return { ...whole, makesStart: checked[0]?.makesStart };
}
