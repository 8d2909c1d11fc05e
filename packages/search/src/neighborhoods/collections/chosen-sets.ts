import { type Collection, type Family, InputError, type Random, remember } from '@oneway/core';
import { checkList, type SetVariable, show } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import type { Moves, Neighborhood } from '../neighborhood.js';

/** How many items of a set are not pinned. They are its last ones. */
export const freeCount = ({ size, firstFree }: Collection): number => Math.max(0, size - firstFree);

/** The sets that a neighborhood may change. */
export class ChosenSets {
  private readonly byFamily = new Map<Family, Collection[]>();
  private readonly members: Set<Collection | undefined>;

  constructor(
    readonly all: readonly Collection[],
    private readonly random: Random,
  ) {
    this.members = new Set(all);
    for (const set of all) remember(this.byFamily, set.family, () => []).push(set);
  }

  /** Those of a set's family, itself included. */
  peersOf({ family }: Collection): readonly Collection[] {
    return this.byFamily.get(family) ?? [];
  }

  /** A random one of some sets of a family. Most of a family may be empty, so a set in use is likelier with `prefersUsed`. */
  draw(sets: readonly Collection[], prefersUsed: boolean): Collection {
    const set = sets[this.random.below(sets.length)];
    if (!prefersUsed || set.size > 0) return set;
    const { family } = set;
    const holder = family.holderOf(family.items[this.random.below(family.items.length)]);
    return holder && this.members.has(holder) ? holder : set;
  }
}

/** The neighborhood that `open` makes of the given sets, or else of all, without those that are pinned whole. */
export function overSets(
  call: string,
  given: readonly SetVariable[] | undefined,
  open: (search: Search, sets: ChosenSets) => Moves,
  isSuited: (set: Collection) => boolean = () => true,
): Neighborhood {
  if (given !== undefined) checkList(given, `${call}: the first argument`);
  given?.forEach((set, at) => {
    if (set?.isOrdered !== false)
      throw new InputError(`${call}: item ${at} of the first argument is ${show(set)}, but must be a set variable`);
  });
  return {
    open(search): Moves {
      const named = given?.map((set) => search.collection(set));
      const all = new Set(named ?? search.state.families.flatMap(({ collections }) => collections));
      const free = [...all].filter((set) => !set.isOrdered && set.firstFree < Infinity && isSuited(set));
      return open(search, new ChosenSets(free, search.random));
    },
  };
}
