import { type Collection, type Family, InputError, type Move, NONE, remember } from '@oneway/core';
import { checkList, type ListVariable, show } from '@oneway/models';
import { finished } from '../../framework/heavy.js';
import type { Search } from '../../framework/search.js';
import type { Moves, Neighborhood } from '../neighborhood.js';
import { type NearestNeighbors, nearestNeighbors } from './nearest.js';

/** An item is brought beside this many others. More reach further, and make a listing longer. */
const PARTNERS = 20;
/** A listing also brings it to the ends of its own list and of this many others, empty ones first. */
const OTHER_ENDS = 4;
/** The share of draws that go to any place of any list, which is how they reach the empty ones. */
const FAR_SHARE = 0.1;
/** After this many draws in a row that give no move, a listing looks for one. */
const MOST_DRAWS = 40;
const TRY_WORK = 4;

/** An item, and the place that a move is to bring it to. */
export interface Meeting {
  item: number;
  /** The list that holds the item, and its position there. For a loose item, they are the same as `to` and `beside`. */
  from: Collection;
  at: number;
  /** A list, and a position in it. That is −1 for the list's start, and its size for its end. */
  to: Collection;
  beside: number;
}

/** One kind of move on lists. */
export interface ListMoveKind {
  /** In how many ways it can bring an item to a place. */
  readonly variants: number;
  /** Whether it starts from an item that no list holds. */
  readonly takesLoose?: boolean;
  /** Whether it needs no place to go to. */
  readonly isAlone?: boolean;
  /** Whether it has moves at all among these lists of a family. */
  suits?(lists: readonly Collection[], family: Family): boolean;
  /** Adds edits to an empty move, or returns false. Pins and universes are checked afterwards. */
  write(move: Move, meeting: Meeting, variant: number): boolean;
}

/** The lists of one family that may be changed. */
interface Group {
  readonly family: Family;
  readonly lists: readonly Collection[];
  /** By place in the family: the same lists. */
  readonly byPlace: readonly (Collection | undefined)[];
  readonly nearest: NearestNeighbors | undefined;
}

/** The moves of one kind, from each item to the places beside its near neighbors. */
class ListMoves implements Moves {
  private readonly meeting = { item: NONE, from: undefined, at: 0, to: undefined, beside: 0 } as unknown as Meeting;
  /** Of a listing: the item that it is at, the places for that item, and how many of their variants are left. */
  private group = 0;
  private itemAt = 0;
  private itemsLeft = 0;
  private readonly targets: Collection[] = [];
  private readonly positions: number[] = [];
  private triesLeft = 0;
  private readonly itemCount: number;
  /** The version of the state in which a listing last found nothing. */
  private barrenAt = NONE;

  constructor(
    private readonly search: Search,
    private readonly kind: ListMoveKind,
    private readonly groups: readonly Group[],
    /** For each list, whether it may hold all the items of its family. */
    private readonly allowsAll: Map<Collection, boolean>,
  ) {
    this.itemCount = groups.reduce((count, { family }) => count + family.items.length, 0);
  }

  restart(): void {
    const { groups, search } = this;
    this.triesLeft = this.itemsLeft = 0;
    if (!groups.some((group) => this.hasItems(group))) return;
    this.itemsLeft = this.itemCount;
    this.group = search.random.below(groups.length);
    this.itemAt = search.random.below(groups[this.group].family.items.length);
  }

  next(move: Move): boolean {
    const { meeting, kind } = this;
    do {
      while (this.triesLeft > 0) {
        const place = Math.floor(--this.triesLeft / kind.variants);
        meeting.to = this.targets[place];
        meeting.beside = this.positions[place];
        if (this.write(move, this.triesLeft % kind.variants)) return true;
      }
    } while (this.advance());
    return false;
  }

  random(move: Move): boolean {
    const { groups, kind } = this;
    const { random, state } = this.search;
    if (groups.length === 0 || this.barrenAt === state.version) return false;
    for (let draws = 0; draws < MOST_DRAWS; draws++) {
      const group = groups[groups.length > 1 ? random.below(groups.length) : 0];
      const { items, loose } = group.family;
      if (!this.hasItems(group)) continue;
      if (!this.startFrom(group, kind.takesLoose ? loose.pick(random) : items[random.below(items.length)])) continue;
      if (this.drawPlace(group) && this.write(move, random.below(kind.variants))) return true;
    }
    this.restart();
    if (this.next(move)) return true;
    this.barrenAt = state.version;
    return false;
  }

  size(): number {
    return this.itemCount * this.kind.variants * (this.kind.isAlone ? 1 : PARTNERS + 2 * (OTHER_ENDS + 1));
  }

  private hasItems({ family: { items, loose } }: Group): boolean {
    return this.kind.takesLoose ? loose.size > 0 : loose.size < items.length;
  }

  private startFrom({ family, byPlace }: Group, item: number): boolean {
    const { meeting } = this;
    const holder = family.holder[(meeting.item = item)];
    if (this.kind.takesLoose || holder === NONE) return this.kind.takesLoose === true && holder === NONE;
    const list = byPlace[holder];
    if (!list) return false;
    meeting.from = list;
    meeting.at = family.position[item];
    return true;
  }

  private drawPlace({ family, lists, byPlace, nearest }: Group): boolean {
    const { meeting } = this;
    const { random } = this.search;
    const near = nearest?.[meeting.item] ?? family.items;
    if (near.length > 0 && !random.chance(FAR_SHARE)) {
      const reach = nearest ? 1 + random.below(Math.min(PARTNERS, near.length)) : near.length;
      const other = near[random.below(reach)];
      if (family.holder[other] !== NONE) {
        const list = byPlace[family.holder[other]];
        meeting.to = list ?? meeting.to;
        meeting.beside = family.position[other];
        return list !== undefined;
      }
    }
    meeting.to = lists[random.below(lists.length)];
    meeting.beside = random.below(meeting.to.size + 2) - 1;
    return true;
  }

  /** Goes on to the listing's next item. */
  private advance(): boolean {
    const { groups } = this;
    while (this.itemsLeft > 0) {
      this.itemsLeft--;
      this.search.clock.work++;
      if (++this.itemAt === groups[this.group].family.items.length) {
        this.group = (this.group + 1) % groups.length;
        this.itemAt = 0;
      }
      const group = groups[this.group];
      if (!this.startFrom(group, group.family.items[this.itemAt])) continue;
      this.targets.length = this.positions.length = 0;
      if (!this.kind.takesLoose) this.addEnds(this.meeting.from);
      if (!this.kind.isAlone) this.addOtherEnds(group);
      if (!this.kind.isAlone) this.addPartners(group);
      this.triesLeft = (this.kind.isAlone ? 1 : this.targets.length) * this.kind.variants;
      return true;
    }
    return false;
  }

  private addEnds(list: Collection): void {
    this.targets.push(list, list);
    this.positions.push(NONE, list.size);
  }

  private addOtherEnds({ lists }: Group): void {
    const { item, from } = this.meeting;
    const first = this.search.random.below(lists.length);
    for (let at = 0, left = OTHER_ENDS; at < 2 * lists.length && left > 0; at++) {
      const list = lists[(first + at) % lists.length];
      const isDue = at < lists.length ? list.size === 0 : list.size > 0 && (this.kind.takesLoose || list !== from);
      if (!isDue || list.firstFree > list.size || !list.allows(item)) continue;
      this.addEnds(list);
      left--;
    }
  }

  /** The nearest come last, where the listing begins. */
  private addPartners({ family, byPlace, nearest }: Group): void {
    const near = nearest?.[this.meeting.item] ?? family.items;
    const isSampled = !nearest && near.length > PARTNERS;
    for (let at = Math.min(PARTNERS, near.length) - 1; at >= 0; at--) {
      const other = near[isSampled ? this.search.random.below(near.length) : at];
      const list = family.holder[other] === NONE ? undefined : byPlace[family.holder[other]];
      if (!list) continue;
      this.targets.push(list);
      this.positions.push(family.position[other]);
    }
  }

  private write(move: Move, variant: number): boolean {
    const { meeting, kind } = this;
    this.search.clock.work += TRY_WORK;
    if (kind.takesLoose) {
      meeting.from = meeting.to;
      meeting.at = meeting.beside;
    } else if (!kind.isAlone && meeting.from === meeting.to && meeting.at === meeting.beside) return false;
    return kind.write(move.clear(), meeting, variant) && this.isPermitted(move);
  }

  private isPermitted({ edits, editCount }: Move): boolean {
    for (let at = 0; at < editCount; at++) {
      const { collection, pieces, count, head } = edits[at];
      if (head < collection.firstFree) return false;
      if (this.allowsAll.get(collection)) continue;
      for (let own = 0; own < count; own++)
        for (let offset = 0; pieces[own].source !== collection && offset < pieces[own].size; offset++)
          if (!collection.allows(pieces[own].at(offset))) return false;
    }
    return true;
  }
}

/** The lists that are not pinned whole, by family. */
function listsByFamily(search: Search, given: readonly ListVariable[] | undefined): Map<Family, Collection[]> {
  const all = given?.map((list) => search.collection(list)) ?? search.state.families.flatMap((own) => own.collections);
  const byFamily = new Map<Family, Collection[]>();
  for (const list of new Set(all))
    if (list.isOrdered && list.firstFree < Infinity && list.family.items.length > 0)
      remember(byFamily, list.family, () => []).push(list);
  return byFamily;
}

/** Throws unless `lists` is left out or is an array of list variables. */
export function checkLists(lists: readonly ListVariable[] | undefined, call: string): void {
  if (lists === undefined) return;
  checkList(lists, `${call}: the first argument`);
  const stray = lists.findIndex((list) => list?.isOrdered !== true);
  if (stray >= 0) throw new InputError(`${call}: item ${stray} is ${show(lists[stray])}, not a list variable`);
}

/** The neighborhood with the moves of one kind on the given lists, or on all of the model's. */
export function overListVariables(
  call: string,
  given: readonly ListVariable[] | undefined,
  kindFor: ListMoveKind | ((search: Search) => ListMoveKind),
): Neighborhood {
  checkLists(given, call);
  return {
    *prepare(search) {
      if (!search.problem.collections) return;
      for (const family of listsByFamily(search, given).keys()) yield* nearestNeighbors(search, family);
    },
    open(search): Moves {
      const kind = typeof kindFor === 'function' ? kindFor(search) : kindFor;
      const allowsAll = search.once(ListMoves, () => new Map<Collection, boolean>());
      const groups: Group[] = [];
      for (const [family, lists] of listsByFamily(search, given)) {
        if (kind.suits?.(lists, family) === false) continue;
        const byPlace = new Array<Collection | undefined>(family.collections.length).fill(undefined);
        for (const list of lists) {
          byPlace[list.place] = list;
          remember(allowsAll, list, () => family.items.every((item) => list.allows(item)));
        }
        groups.push({ family, lists, byPlace, nearest: finished(nearestNeighbors(search, family)) });
      }
      return new ListMoves(search, kind, groups, allowsAll);
    },
  };
}
