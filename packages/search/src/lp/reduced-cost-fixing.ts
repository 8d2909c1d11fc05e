import type { Domains } from '@oneway/core';
import { sizeOf, withinDomains } from '@oneway/models';
import { advance } from '../combinators/slices.js';
import { checkProcedure, type Procedure, type ProcedureOrName } from '../framework/procedure.js';
import { Subsearch } from '../framework/subsearch.js';
import { fixByReducedCosts } from './guidance.js';
import { onLinear } from './on-linear.js';
import { relaxationOf } from './rounding/rounding.js';

/** The inner procedure starts afresh once the free variables have shrunk to this share, since that costs it its memory. */
const WORTH_A_RESTART = 0.9;
/** What can be fixed is worked out once in this many passes' worth of work. */
const PASSES_PER_LOOK = 50;

const freeCount = ({ lower, upper }: Domains): number =>
  lower.reduce((count, least, node) => count + +(least < upper[node]), 0);

/**
 * Runs a procedure without the values that the LP's reduced costs show to be no better than the best assignment (Balas
 * and Martin, 1980). More are fixed as that improves, and once all are, it is proved optimal.
 */
export function reducedCostFixing(given: ProcedureOrName): Procedure {
  const inner = checkProcedure(given, 'reducedCostFixing');
  return onLinear('reducedCostFixing', undefined, function* (search) {
    if (!(yield* relaxationOf(search))) return yield* inner.run(search);
    const lookEvery = PASSES_PER_LOOK * sizeOf(search.problem);
    for (let hasEnded = false; !hasEnded;) {
      const [cutoff, domains] = [search.cutoff, fixByReducedCosts(search)];
      const subsearch = new Subsearch(search, withinDomains(search.problem, domains), 'heuristic');
      const { child } = subsearch;
      const free = freeCount(domains);
      subsearch.adopt();
      child.prove(search.bound);
      const run = subsearch.run(inner);
      try {
        do hasEnded = yield* advance(search, run, lookEvery);
        while (!hasEnded && free > 0 && freeCount(fixByReducedCosts(search)) > WORTH_A_RESTART * free);
      } finally {
        run.return();
      }
      search.load(child.current);
      if (free === 0 || child.isOptimal || child.exhausted)
        return search.proveBeyond(Math.min(cutoff, search.cutoff), Infinity);
    }
  });
}
