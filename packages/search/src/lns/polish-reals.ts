import { IndexSet } from '@oneway/core';
import { beforeHeavyWork } from '../framework/heavy.js';
import { onLinear } from '../lp/on-linear.js';
import type { PartOptions, Procedure } from '../framework/procedure.js';
import { fixOutside, rebuilds } from './rebuilds.js';

/** Solves for the real variables as a linear program, with the integers as the best assignment has them. */
export function polishReals(options?: PartOptions): Procedure {
  return onLinear('polishReals', options, function* (search) {
    const domains = search.problem.domains.copy();
    if (!domains.integer.includes(0)) return;
    yield* beforeHeavyWork(search);
    fixOutside(search, domains, new IndexSet(domains.lower.length), search.best.values);
    yield* rebuilds.highs.solve(search, domains, rebuilds.highs.work);
    search.load(search.best.values);
  });
}
