import type { Collection, Move } from '@oneway/core';
import type { Search } from '../../framework/search.js';
import type { Moves } from '../neighborhood.js';
import { type ChosenSets, freeCount } from './chosen-sets.js';

/** Random exchanges that are tried before a listing is made to find one. */
const QUICK_DRAWS = 32;
/** How often the second set of a draw is one in use, where the exchange could also fill an empty one. */
const USED_SHARE = 0.8;
const DRAW_WORK = 8;

/** How many items a set gives, and how many it takes in return. */
export type Shape = readonly [gives: number, takes: number];

/** Some items of a set, or some loose ones, by their places in ascending order. */
class Selection {
  readonly places: number[] = [];
  count = 0;
  private source: ArrayLike<number> = [];
  private from = 0;
  private end = 0;

  /** Selects the first `count` free items of a set, or else loose items of its family. False if there are too few. */
  start(set: Collection, isLoose: boolean, count: number): boolean {
    this.source = isLoose ? set.family.loose.items : set.items;
    this.from = isLoose ? 0 : set.firstFree;
    this.end = isLoose ? set.family.loose.size : set.size;
    this.count = count;
    for (let at = 0; at < count; at++) this.places[at] = this.from + at;
    return this.from + count <= this.end;
  }

  /** Goes on to the next selection in lexical order. False after the last. */
  advance(): boolean {
    const { places, count } = this;
    let at = count - 1;
    while (at >= 0 && places[at] === this.end - count + at) at--;
    if (at < 0) return false;
    for (places[at++]++; at < count; at++) places[at] = places[at - 1] + 1;
    return true;
  }

  shuffle({ random }: Search): void {
    const { places, from, end } = this;
    for (let drawn = 0; drawn < this.count; drawn++) {
      let place = from + random.below(end - from - drawn);
      let at = 0;
      for (; at < drawn && places[at] <= place; at++) place++;
      for (let later = drawn; later > at; later--) places[later] = places[later - 1];
      places[at] = place;
    }
  }

  item(at: number): number {
    return this.source[this.places[at]];
  }

  suits(set: Collection): boolean {
    for (let at = 0; at < this.count; at++) if (!set.allows(this.item(at))) return false;
    return true;
  }
}

function replace(move: Move, set: Collection, leaving: Selection, coming: Selection): void {
  const edit = move.edit(set);
  let from = 0;
  for (let at = 0; at < leaving.count; from = leaving.places[at++] + 1) edit.take(set, from, leaving.places[at]);
  edit.take(set, from);
  for (let at = 0; at < coming.count; at++) edit.add(coming.item(at));
}

const choose = (from: number, count: number): number =>
  count === 0 ? 1 : (choose(from - 1, count - 1) * Math.max(0, from)) / count;

/** A set gives some items to another set of its family and takes some in return, or does so with the loose items. */
export class SetExchanges implements Moves {
  private readonly given = new Selection();
  private readonly taken = new Selection();
  private listing: Iterator<void> | undefined = undefined;
  /** The sides of the exchange at hand. With loose items, they are the same set. */
  private giver!: Collection;
  private taker!: Collection;

  constructor(
    private readonly search: Search,
    private readonly sets: ChosenSets,
    private readonly shapes: readonly Shape[],
    private readonly isWithLoose: boolean,
  ) {}

  restart(): void {
    this.listing = this.list();
  }

  next(move: Move): boolean {
    while (this.listing?.next().done === false) if (this.write(move)) return true;
    return false;
  }

  random(move: Move): boolean {
    const { search, sets, shapes, given, taken, isWithLoose } = this;
    const { random } = search;
    if (sets.all.length === 0) return false;
    for (let draw = 0; draw < QUICK_DRAWS; draw++) {
      search.clock.work += DRAW_WORK;
      const shape = shapes[random.below(shapes.length)];
      const giver = (this.giver = sets.draw(sets.all, shape[0] > 0));
      this.taker = isWithLoose ? giver : sets.draw(sets.peersOf(giver), shape[1] > 0 || random.chance(USED_SHARE));
      if (!isWithLoose && this.taker === giver) continue;
      if (!given.start(giver, false, shape[0]) || !taken.start(this.taker, isWithLoose, shape[1])) continue;
      given.shuffle(search);
      taken.shuffle(search);
      if (this.write(move)) return true;
    }
    this.restart();
    return this.next(move);
  }

  size(): number {
    let total = 0;
    for (const [gives, takes] of this.shapes)
      for (const giver of this.sets.all) {
        const partners = this.isWithLoose
          ? [giver.family.loose.size]
          : this.takersFor(giver, gives === takes).map(freeCount);
        for (const count of partners) total += choose(freeCount(giver), gives) * choose(count, takes);
      }
    return total;
  }

  /** An even exchange is the same from either side, so it is listed from one. */
  private takersFor(giver: Collection, isEven: boolean): Collection[] {
    return this.sets.peersOf(giver).filter((set) => (isEven ? set.place > giver.place : set !== giver));
  }

  private *list(): Generator<void, void> {
    const { search, sets, given, taken, isWithLoose } = this;
    const first = search.random.below(sets.all.length);
    for (let at = 0; at < sets.all.length; at++) {
      const giver = (this.giver = sets.all[(first + at) % sets.all.length]);
      search.clock.work += DRAW_WORK;
      for (const [gives, takes] of this.shapes) {
        if (freeCount(giver) < gives) continue;
        for (this.taker of isWithLoose ? [giver] : this.takersFor(giver, gives === takes)) {
          search.clock.work += DRAW_WORK;
          for (let more = taken.start(this.taker, isWithLoose, takes); more; more = taken.advance())
            for (let own = given.start(giver, false, gives); own; own = given.advance()) yield;
        }
      }
    }
  }

  private write(move: Move): boolean {
    const { giver, taker, given, taken, isWithLoose } = this;
    this.search.clock.work++;
    if (!taken.suits(giver) || !(isWithLoose || given.suits(taker))) return false;
    replace(move.clear(), giver, given, taken);
    if (!isWithLoose) replace(move, taker, taken, given);
    return true;
  }
}
