import { type Definition, type DomainStore, type Filter, NO_NODE, remember, SOFT, type View } from '@oneway/core';
import type { Problem } from '../../problem/problem.js';
import { viewOf } from '../../propagation/invariant-filters.js';
import { TrailedDomains } from '../../propagation/trailed-domains.js';

/** Filters of this few inputs stay even if they cannot explain themselves, since all of their domains make a short reason. */
const FEW_INPUTS = 3;

/** A store that only collects the filters that it is given. */
class TrialStore extends TrailedDomains implements DomainStore {
  filters: Filter[] = [];

  addFilter(filter: Filter): void {
    this.filters.push(filter);
  }

  protected onBound(): void {
    // Nothing is propagated.
  }

  protected onHole(): void {
    // Likewise.
  }
}

type Ability = 'none' | 'filters' | 'explains';

/**
 * The invariants of integers that have an expansion, and no filters that explain themselves. A class may choose its filters by
 * whether it is required, so one invariant of each class is tried for either case. A wrong guess for the others costs only time.
 */
export function unexplained(problem: Problem): Definition[] {
  const { definitions, domains } = problem;
  const isWhole = ({ node, scale, offset }: View): boolean =>
    (node === NO_NODE || domains.integer[node] === 1) && Number.isInteger(scale) && Number.isInteger(offset);
  const candidates = definitions.filter(
    ({ invariant, kinds, inputs }) => invariant.expand && !kinds && inputs.every(isWhole),
  );
  if (candidates.length === 0) return [];
  const required = requiredNodes(problem);
  const store = new TrialStore(domains, { work: 0 }, true);
  const abilities = [new Map<unknown, Ability>(), new Map<unknown, Ability>()];
  return candidates.filter((definition) => {
    const { node, invariant, inputs } = definition;
    if (domains.integer[node] === 0) return true;
    const ability = remember(abilities[required[node]], invariant.constructor, () =>
      abilityOf(store, definition, required[node] === 1),
    );
    return ability === 'none' || (ability === 'filters' && inputs.length > FEW_INPUTS);
  });
}

function abilityOf(store: TrialStore, { node, invariant, inputs }: Definition, isRequired: boolean): Ability {
  store.undo(0);
  store.filters = [];
  if (isRequired) store.restrict(node, -Infinity, 0);
  const views = inputs.map((view) =>
    view.scale === 0 || view.node === NO_NODE ? { ...view, node: NO_NODE, scale: 1 } : view,
  );
  if ((invariant.addFilters?.(store, views, viewOf(node)) ?? 'none') === 'none') return 'none';
  return store.filters.length === 0 || store.filters.some((filter) => filter.explain) ? 'explains' : 'filters';
}

/** 1 for each node that its domain, or a hard row on it alone, keeps below 1. */
function requiredNodes({ rows, domains }: Problem): Uint8Array {
  const required = new Uint8Array(domains.upper.length).map((_, node) => +(domains.upper[node] < 1));
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT || rows.length(row) !== 1) continue;
    const coefficient = rows.coefficient[rows.start[row]];
    if ((coefficient > 0 ? rows.upper : rows.lower)[row] / coefficient < 1) required[rows.target[rows.start[row]]] = 1;
  }
  return required;
}
