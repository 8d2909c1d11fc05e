import { randomStart } from '../construction/random-start.js';
import { checkProcedure, limitsOf, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import { loop, type RepeatOptions } from './repeat.js';

/** One start that leaves the part nothing to do is no reason to stop; this many in a row are. */
const MOST_IDLE_ROUNDS = 20;

/** What `restart` takes beside the limits. */
export interface RestartOptions extends RepeatOptions {
  /** What makes each new start; `randomStart()` by default. */
  readonly from?: ProcedureOrName;
}

/** Runs a part from the current assignment, and then from a new start each time that it ends. */
export function restart(given: ProcedureOrName, options: RestartOptions = {}): Procedure {
  const limits = limitsOf('restart', options, { from: true, times: true });
  const part = checkProcedure(given, 'restart');
  const from = checkProcedure(options.from ?? randomStart(), 'restart: from');
  return loop('restart', options.times, limits, (search) => {
    let idleRounds = 0;
    return function* (round): Run {
      if (round > 0) yield* from.run(search);
      const stepsBefore = search.steps;
      yield* part.run(search);
      idleRounds = search.steps > stepsBefore ? 0 : idleRounds + 1;
      if (idleRounds > 0 && idleRounds < MOST_IDLE_ROUNDS) search.pass();
    };
  });
}
