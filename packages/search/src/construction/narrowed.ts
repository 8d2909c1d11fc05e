import { type Reduction, withinDomains } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { freshEngine } from '../tree/branching.js';

/** The problem with the domains that propagation leaves; nothing when that changes none, or proves it infeasible. */
export function narrowDomains(search: Search): Reduction | undefined {
  const engine = freshEngine(search);
  engine.wakeAll();
  if (!engine.propagate()) return void search.prove(Infinity);
  const domains = search.problem.domains.copy();
  let isNarrowed = false;
  for (const variable of engine.variables) {
    isNarrowed ||= engine.domains.size(variable) < domains.size(variable);
    domains.lower[variable] = engine.domains.lower[variable];
    domains.upper[variable] = engine.domains.upper[variable];
  }
  return isNarrowed ? withinDomains(search.problem, domains) : undefined;
}
