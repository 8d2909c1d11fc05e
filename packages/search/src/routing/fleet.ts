import { type Collection, type Family, IndexSet, remember } from '@oneway/core';
import type { Search } from '../framework/search.js';

/** Collections that look alike, and those of them that are empty, by their places among the members. */
interface Kind {
  readonly members: Collection[];
  readonly empty: IndexSet;
}

/** Which collections of a family are in use. The empty ones are grouped by kind, so that one can stand for its like. */
export class Fleet {
  /** The places of those that hold an item. */
  readonly used: IndexSet;
  readonly kinds: readonly Kind[];
  /** No empty collection is opened while this many are in use. */
  limit = Infinity;
  private readonly kindOf: Kind[] = [];
  private readonly placeInKind: number[] = [];

  constructor(search: Search, family: Family) {
    const signatures = signaturesOf(search, family);
    const groups = new Map<string, Collection[]>();
    for (const own of family.collections)
      this.placeInKind[own.place] = remember(groups, signatures[own.place], () => []).push(own) - 1;
    this.kinds = Array.from(groups.values(), (members) => ({ members, empty: new IndexSet(members.length) }));
    for (const kind of this.kinds) for (const { place } of kind.members) this.kindOf[place] = kind;
    this.used = new IndexSet(family.collections.length);
  }

  /** Catches up with a collection that may have changed. */
  note({ place, size }: Collection): void {
    if (size > 0) this.used.add(place);
    else this.used.delete(place);
    if (size > 0) this.kindOf[place].empty.delete(this.placeInKind[place]);
    else this.kindOf[place].empty.add(this.placeInKind[place]);
  }
}

/** By collection: its universe, and the ends, costs and limits of all that is worked out from it alone. */
function signaturesOf({ problem, block }: Search, { collections }: Family): string[] {
  const { rows, columns } = block;
  const numbers = new Map<unknown, number>();
  const numberOf = (object: unknown): number => remember(numbers, object, () => numbers.size);
  const signatures = collections.map(({ domain, firstFree }) => `${numberOf(domain.universe)} ${firstFree}`);
  const sourceOf = new Map(collections.map(({ index, place }) => [index, place]));
  for (const { invariant, node, inputs } of problem.definitions) {
    const place = inputs.length === 1 ? sourceOf.get(inputs[0].node) : undefined;
    if (place === undefined || invariant.watchedItems) continue;
    sourceOf.set(node, place);
    const path = invariant.pathCosts?.();
    const parts = [problem.objective.cost[node], ...(path ? [numberOf(path.legs), path.start, path.end] : [])];
    for (let entry = columns.start[node]; entry < columns.start[node + 1]; entry++) {
      const row = columns.target[entry];
      parts.push(columns.coefficient[entry], rows.lower[row], rows.upper[row], rows.price[row]);
    }
    signatures[place] += `;${parts.join()}`;
  }
  return signatures;
}
