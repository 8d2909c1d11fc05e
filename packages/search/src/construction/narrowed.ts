import { type Reduction, withinDomains } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { freshTree } from '../tree/tree.js';

/** The problem with the domains that propagation leaves; nothing when that changes none, or proves it infeasible. */
export function narrowDomains(search: Search): Reduction | undefined {
  const { store } = freshTree(search);
  if (!store.propagate()) return void search.prove(Infinity);
  const domains = search.problem.domains.copy();
  let isNarrowed = false;
  for (const variable of store.variables) {
    isNarrowed ||= store.domains.size(variable) < domains.size(variable);
    domains.lower[variable] = store.domains.lower[variable];
    domains.upper[variable] = store.domains.upper[variable];
  }
  return isNarrowed ? withinDomains(search.problem, domains) : undefined;
}
