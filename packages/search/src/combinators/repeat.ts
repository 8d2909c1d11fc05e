import { checkWhole } from '@oneway/models';
import {
  checkProcedure,
  limitsOf,
  type PartOptions,
  type Procedure,
  type ProcedureOrName,
  procedure,
  type Run,
} from '../framework/procedure.js';
import type { Search } from '../framework/search.js';

/** What a loop takes beside the limits. */
export interface RepeatOptions extends PartOptions {
  /** The most rounds that it runs. */
  readonly times?: number;
}

/** A loop whose rounds `prepare` makes at the start of each run. It ends after a round that makes no step. */
export function loop(
  name: string,
  times = Infinity,
  limits: PartOptions,
  prepare: (search: Search) => (round: number) => Run,
): Procedure {
  if (times !== Infinity) checkWhole(times, `${name}: times`, 0);
  return procedure(
    name,
    function* (search) {
      const runRound = prepare(search);
      for (let round = 0, stepsBefore = -1; round < times && search.steps > stepsBefore; round++) {
        stepsBefore = search.steps;
        yield* runRound(round);
        if (search.shouldYield()) yield;
      }
    },
    limits,
  );
}

/** Runs a part again and again, until a round makes no step. */
export function repeat(given: ProcedureOrName, options?: RepeatOptions): Procedure {
  const limits = limitsOf('repeat', options, { times: true });
  const part = checkProcedure(given, 'repeat');
  return loop('repeat', options?.times, limits, (search) => () => part.run(search));
}
