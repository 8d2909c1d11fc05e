import { type Collection, type Edit, type Family, type Move, NONE, type Random } from '@oneway/core';
import type { ListVariable } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import { Ties } from '../../routing/ties.js';
import type { Neighborhood } from '../neighborhood.js';
import { union } from '../union.js';
import { type ListMoveKind, type Meeting, overListVariables } from './meetings.js';

/** Tied items are put fewer than this many places apart, or else at a random distance. More make a listing longer. */
const GAPS = 6;

/** Takes tied items from where they are, and puts them into one list in their order, or into none. */
class TiedMoves implements ListMoveKind {
  readonly variants: number;
  readonly takesLoose: boolean;
  readonly isAlone: boolean;
  private readonly ties = new Map<Family, Ties>();
  private readonly random: Random;

  constructor(search: Search, action: 'relocate' | 'insert' | 'drop') {
    this.takesLoose = action === 'insert';
    this.isAlone = action === 'drop';
    this.variants = this.isAlone ? 1 : 2 * (GAPS + 1);
    this.random = search.random;
    if (search.problem.definitions.some(({ invariant }) => invariant.tiedItems))
      for (const family of search.state.families) this.ties.set(family, new Ties(search, family));
  }

  suits(_: readonly Collection[], family: Family): boolean {
    return Boolean(this.ties.get(family)?.chains.length) && !(this.isAlone && family.isPartition);
  }

  write(move: Move, { item, from, to, beside }: Meeting, variant: number): boolean {
    const { family } = from;
    const group = this.ties.get(family)?.groupOf[item];
    if (!group || group.some((own) => ![NONE, from.place, this.isAlone ? NONE : to.place].includes(family.holder[own])))
      return false;
    if (this.isAlone || from !== to) takeOthers(move.edit(from), group, 0, from.size);
    if (this.isAlone) return true;
    const anchor = beside + (variant & 1);
    if (anchor < 0 || anchor > to.size) return false;
    const gap = variant >> 1 < GAPS ? variant >> 1 : GAPS + this.random.below(to.size);
    const edit = move.edit(to);
    let taken = 0;
    for (let at = 0, own = group.indexOf(item); at < group.length; at++) {
      const cut = Math.min(to.size, Math.max(to.firstFree, anchor + (at - own) * gap));
      takeOthers(edit, group, taken, cut).add(group[at]);
      taken = cut;
    }
    takeOthers(edit, group, taken, to.size);
    return group.some((own) => edit.positionOf(own) !== to.positionOf(own));
  }
}

/** Appends a stretch of the edited list, without the items of a group. */
function takeOthers(edit: Edit, group: readonly number[], from: number, end: number): Edit {
  const list = edit.collection;
  for (let first = from; first < end;) {
    let skipped = end;
    for (const item of group) {
      const position = list.positionOf(item);
      if (position >= first && position < skipped) skipped = position;
    }
    edit.take(list, first, skipped);
    first = skipped + 1;
  }
  return edit;
}

/**
 * Moves a pickup together with its delivery, or any other items that hard constraints tie to one list and one order. They
 * go to other places in any list, and where they are optional, into a list or out of it.
 */
export function relocateTied(lists?: readonly ListVariable[]): Neighborhood {
  const actions = ['relocate', 'insert', 'drop'] as const;
  return union(
    ...actions.map((action) => overListVariables('relocateTied', lists, (search) => new TiedMoves(search, action))),
  );
}
