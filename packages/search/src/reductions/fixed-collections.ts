import { totalViolation } from '@oneway/core';
import { freeScalarsOf, holdCollections, qualityOf, sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import {
  checkProcedure,
  type PartOptions,
  type Procedure,
  procedure,
  type ProcedureOrName,
  type Run,
} from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';

/** A part compiles the remaining problem anew each time. Counting that keeps a part that ends at once from taking all the time. */
const SETUP_WORK = 100_000;
const SETUP_PASSES = 10;

/**
 * Runs a procedure on the integers and reals, with the lists and sets held as they are now. What it proves holds only for
 * those items, so only its assignments count. When a better assignment arrives from elsewhere, it starts again from that one.
 */
export function withFixedCollections(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'withFixedCollections');
  return { name: inner.name, run: (search) => (search.problem.collections ? hold(search, inner) : inner.run(search)) };
}

/** `procedure`, for a search that knows only integers and reals. */
export function scalarProcedure(name: string, run: (search: Search) => Run, options?: PartOptions): Procedure {
  return procedure(name, withFixedCollections({ name, run }).run, options);
}

/** Whether the problem has an integer or a real to decide. */
export function hasScalars(search: Search): boolean {
  return search.shared(hasScalars, () => freeScalarsOf(search.problem).length > 0);
}

function* hold(search: Search, inner: Procedure): Run {
  const { problem, best } = search;
  for (let isOvertaken = hasScalars(search); isOvertaken;) {
    yield* beforeHeavyWork(search);
    const reduction = holdCollections(problem, search.current);
    search.clock.work += SETUP_WORK + SETUP_PASSES * sizeOf(problem);
    const subsearch = new Subsearch(search, reduction, 'heuristic');
    const { child } = subsearch;
    child.target = -Infinity;
    isOvertaken = false;
    try {
      for (const pause of subsearch.run(inner)) {
        const { improvements } = best;
        yield pause;
        if ((isOvertaken = best.improvements > improvements)) break;
      }
    } finally {
      search.load(isOvertaken ? best.values : reduction.restore(child.current));
    }
    if (child.hasRay) search.hasRay ||= totalViolation(qualityOf(problem, reduction.restore(child.best.values))) === 0;
  }
}
