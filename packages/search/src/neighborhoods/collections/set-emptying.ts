import { type Collection, compareQuality, type Move, type Quality } from '@oneway/core';
import type { Search } from '../../framework/search.js';
import type { Moves } from '../neighborhood.js';
import type { ChosenSets } from './chosen-sets.js';

/** How many sets are probed for each item. More find room more often, and cost more. */
const CANDIDATES = 6;
/** How often a random move hands all the items to one set. */
const MERGING_SHARE = 0.5;
/** A larger set is only handed on whole, since dealing it out takes time in the square of its size. */
const MOST_DEALT = 24;
const QUICK_DRAWS = 8;

/** One set is emptied, either into one other set or item by item, each to the best of a few. */
export class SetEmptying implements Moves {
  private listing: Iterator<readonly [Collection, Collection | undefined]> | undefined = undefined;
  /** By position in the set that is being emptied: where the item goes. */
  private readonly takers: Collection[] = [];
  private readonly least: Quality;

  constructor(
    private readonly search: Search,
    private readonly sets: ChosenSets,
  ) {
    this.least = search.state.delta.slice();
  }

  restart(): void {
    this.listing = this.list();
  }

  next(move: Move): boolean {
    for (let own = this.listing?.next(); own?.done === false; own = this.listing?.next())
      if (own.value[1] ? this.merge(move, own.value[0], own.value[1]) : this.deal(move, own.value[0])) return true;
    return false;
  }

  random(move: Move): boolean {
    const { sets } = this;
    const { random } = this.search;
    for (let draw = 0; draw < QUICK_DRAWS && sets.all.length > 1; draw++) {
      const [one, other] = [sets.draw(sets.all, true), sets.draw(sets.all, true)];
      const set = other.size > 0 && other.size < one.size ? other : one;
      if (set.size === 0 || set.firstFree > 0) continue;
      const isMerged = set.size > MOST_DEALT || random.chance(MERGING_SHARE);
      if (isMerged ? this.merge(move, set, sets.draw(sets.peersOf(set), random.chance(0.5))) : this.deal(move, set))
        return true;
    }
    this.restart();
    return this.next(move);
  }

  size(): number {
    return this.sets.all.reduce((total, set) => total + (set.size > 0 ? this.sets.peersOf(set).length : 0), 0);
  }

  private *list(): Generator<readonly [Collection, Collection | undefined], void> {
    for (const set of this.search.random.shuffle(this.sets.all.filter((own) => own.size > 0 && own.firstFree === 0))) {
      if (set.size <= MOST_DEALT) yield [set, undefined];
      for (const taker of this.sets.peersOf(set)) yield [set, taker];
    }
  }

  private merge(move: Move, set: Collection, taker: Collection): boolean {
    this.search.clock.work += 8 + set.size;
    if (taker === set) return false;
    for (let at = 0; at < set.size; at++) if (!taker.allows(set.items[at])) return false;
    move.clear().edit(set);
    move.edit(taker).take(taker, 0).take(set, 0);
    return true;
  }

  private deal(move: Move, set: Collection): boolean {
    const { sets, takers, least } = this;
    const { state } = this.search;
    for (let at = 0; at < set.size; at++) {
      let best: Collection | undefined;
      for (let tried = 0; tried < CANDIDATES; tried++) {
        const taker = (takers[at] = sets.draw(sets.peersOf(set), true));
        if (taker === set || !taker.allows(set.items[at]) || !state.probe(this.write(move, set, at + 1))) continue;
        if (best && compareQuality(state.delta, least) >= 0) continue;
        best = taker;
        least.set(state.delta);
      }
      if (!best) return false;
      takers[at] = best;
    }
    this.write(move, set, set.size);
    return true;
  }

  /** The move that hands on the first `count` items. */
  private write(move: Move, set: Collection, count: number): Move {
    move.clear().edit(set).take(set, count);
    for (let at = 0; at < count; at++) {
      const taker = this.takers[at];
      (move.editOf(taker) ?? move.edit(taker).take(taker, 0)).add(set.items[at]);
    }
    return move;
  }
}
