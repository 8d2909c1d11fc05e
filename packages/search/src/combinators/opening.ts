import { sizeOf } from '@oneway/models';
import { checkProcedure, type Procedure, procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import { exhaust } from '../tree/branch-and-bound.js';
import { advance } from './slices.js';

/** The work, about 20 ms, that is spent on trying to exhaust a model of up to `SMALL`. */
const EXHAUSTION_WORK = 3_000_000;
const SMALL = 5000;
/** Above this size, a head start lasts for this many passes' worth of work. */
const LARGE = 500_000;
const HEAD_START_PASSES = 40;

/** `branchAndBound` for about 20 ms, on a model that is small enough for that to prove something. */
export function exhaustIfSmall(): Procedure {
  return procedure('branchAndBound', function* (search) {
    if (sizeOf(search.problem) <= SMALL) yield* exhaust(search, EXHAUSTION_WORK);
  });
}

/** Presolving a large problem takes a while, so this gives a procedure about as long to find some answer first. */
export function headStart(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'headStart');
  return {
    name: inner.name,
    *run(search): Run {
      if (sizeOf(search.problem) <= LARGE) return;
      const run = inner.run(search);
      try {
        yield* advance(search, run, HEAD_START_PASSES * sizeOf(search.problem));
      } finally {
        run.return();
      }
    },
  };
}
