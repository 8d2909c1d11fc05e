import type { Collection, Family, Meter, Random } from '@oneway/core';
import type { NearestNeighbors } from '../neighborhoods/collections/nearest.js';
import type { Fleet } from './fleet.js';
import { Floors } from './floors.js';
import { Shortlist } from './shortlist.js';
import type { Tariff } from './tariffs.js';

/** Beside how many neighbors in lists with room an item is tried, if it fits there. More find a cheaper place now and then. */
const NEIGHBORS_TRIED = 12;
/** How many kinds of empty collection are tried for one item. */
const KINDS_TRIED = 24;
/** Fewer places than this are priced faster than their floor is looked up. */
const FEW_PLACES = 3;
/** The work of pricing one place. */
const PLACE_WORK = 8;

/** Looks through the places for an item, or for some tied items, and keeps the cheapest by the tariffs in a shortlist. */
export class Places {
  readonly shortlist = new Shortlist();
  /** The chance that a place is overlooked. */
  blink = 0;
  /** Whether a place may violate a hard constraint, at a price. */
  mayViolate = false;
  /** Whether to price the places in a list again although its floor speaks against them. */
  isThorough = false;
  private readonly floors: Floors;
  /** The least price that has been seen in the collection at hand. */
  private least = Infinity;
  private items: readonly number[] = [];
  /** Counts the calls of `begin`. By collection, and by the item after a place: the last in which it was looked at. */
  private turn = 0;
  private readonly enteredIn: Float64Array;
  private readonly triedIn: Float64Array;
  private readonly entryPrices: Float64Array;
  /** By position in the collection at hand: the price of the first of some tied items. */
  private readonly firstPrices: Float64Array;

  constructor(
    private readonly family: Family,
    private readonly tariffs: readonly Tariff[],
    private readonly fleet: Fleet,
    private readonly random: Random,
    private readonly meter: Meter,
  ) {
    this.floors = new Floors(family);
    this.enteredIn = new Float64Array(tariffs.length);
    this.entryPrices = new Float64Array(tariffs.length);
    this.triedIn = new Float64Array(family.holder.length);
    this.firstPrices = new Float64Array(family.items.length + 1);
  }

  /** Turns to other items, which go into one collection in this order. */
  begin(items: readonly number[]): void {
    this.items = items;
    this.isThorough = false;
    this.turn++;
  }

  /** Tries the places beside near neighbors, and the ends of their lists. Tied items try all the places in those lists. */
  near(neighbors: NearestNeighbors): void {
    const { items, turn, enteredIn, entryPrices, triedIn, shortlist } = this;
    const { holder, position } = this.family;
    const item = items[0];
    const nearest = neighbors[item];
    let tried = 0;
    for (let at = 0; at < nearest.length && (tried < NEIGHBORS_TRIED || shortlist.size === 0); at++) {
      const other = nearest[at];
      const place = holder[other];
      if (place < 0) continue;
      if (enteredIn[place] !== turn) this.enter(place);
      const entry = entryPrices[place];
      if (entry === Infinity) continue;
      tried++;
      const tariff = this.tariffs[place];
      const { items: held, size, firstFree } = tariff.collection;
      for (let own = position[other], end = Math.min(size, own + 2); own < end; own++) {
        if (own <= firstFree || triedIn[held[own]] === turn) continue;
        triedIn[held[own]] = turn;
        const price = entry + tariff.costAt(item, own);
        if (price < shortlist.bound) this.offer(tariff, own, price);
      }
    }
    this.meter.work += PLACE_WORK * (nearest.length + 3 * tried);
  }

  /** Tries all the places in the collections that are in use, from a random one on, until it has tried about `most`. */
  anywhere(most: number): void {
    const { items, size } = this.fleet.used;
    for (let count = 0, at = this.random.below(size), tried = 0; count < size && tried < most; count++) {
      tried += this.within(this.family.collections[items[at]]);
      if (++at === size) at = 0;
    }
  }

  /** Tries one empty collection of each kind, up to `most` kinds. */
  alone(most = KINDS_TRIED): void {
    const { kinds, used, limit } = this.fleet;
    if (used.size >= limit) return;
    const first = kinds.length > most ? this.random.below(kinds.length) : 0;
    for (let count = 0, tried = 0; count < kinds.length && tried < most; count++) {
      const { members, empty } = kinds[(first + count) % kinds.length];
      if (empty.size > 0) tried += this.within(members[empty.pick(this.random)]);
    }
  }

  /** Tries all the places in one collection, and returns how many that were. */
  within(collection: Collection): number {
    const { items, shortlist, floors } = this;
    const { place, size, firstFree, isOrdered } = collection;
    const tariff = this.tariffs[place];
    let entry = 0;
    for (let at = 0; at < items.length; at++) entry += tariff.entryPrice(items[at], this.mayViolate);
    this.meter.work += PLACE_WORK;
    if (entry === Infinity) return 1;
    const from = isOrdered ? firstFree : size;
    const usesFloor = size - from >= FEW_PLACES && !this.mayViolate && items.length <= 2;
    const key = usesFloor ? floors.keyOf(collection, items[0]) : 0;
    if (usesFloor && !this.isThorough && floors.reaches(key, shortlist.bound)) return 1;
    this.least = Infinity;
    if (items.length > 1) this.offerPairs(tariff, from, entry);
    for (let position = from; position <= size && items.length === 1; position++) {
      const price = entry + tariff.costAt(items[0], position);
      if (price < shortlist.bound) this.offer(tariff, position, price);
    }
    if (usesFloor) floors.set(key, Math.min(this.least, shortlist.bound));
    this.meter.work += 2 * PLACE_WORK * items.length * (size - from);
    return size - from + 1;
  }

  /** The cheapest position for an item, from `from` to `last`. */
  cheapestBetween(place: number, item: number, from: number, last: number): number {
    let [best, least] = [from, Infinity];
    for (let position = from; position <= last; position++) {
      const price = this.tariffs[place].priceAt(item, position, least, true);
      if (price < least) [best, least] = [position, price];
    }
    return best;
  }

  /** Meets a list among the neighbors. An entry price of Infinity says that nothing is left to try in it. */
  private enter(place: number): void {
    const { items } = this;
    const tariff = this.tariffs[place];
    const entry = (this.entryPrices[place] =
      items.length > 1 ? Infinity : tariff.entryPrice(items[0], this.mayViolate));
    this.enteredIn[place] = this.turn;
    if (items.length > 1) this.within(tariff.collection);
    if (entry === Infinity) return;
    const { size, firstFree } = tariff.collection;
    for (let end = firstFree; end <= size; end += size - firstFree || 1) {
      const price = entry + tariff.costAt(items[0], end);
      if (price < this.shortlist.bound) this.offer(tariff, end, price);
    }
  }

  /** Shortlists a place whose price is low enough so far, unless the rows say otherwise. */
  private offer(tariff: Tariff, position: number, priceSoFar: number): void {
    const { shortlist } = this;
    const price = priceSoFar + tariff.limitsAt(this.items[0], position, this.mayViolate);
    if (price < this.least) this.least = price;
    if (price < shortlist.bound && !this.blinks(tariff.collection.size))
      shortlist.add(price, tariff.collection.place, position, position);
  }

  /** Prices the first and the last item each without the other. Side by side, they cost at least as much as either. */
  private offerPairs(tariff: Tariff, from: number, entry: number): void {
    const { shortlist, firstPrices, items, mayViolate } = this;
    const { size, place } = tariff.collection;
    let least = Infinity;
    for (let last = from; last <= size; last++) {
      const bound = shortlist.bound - entry;
      least = Math.min(least, (firstPrices[last] = tariff.priceAt(items[0], last, bound, mayViolate)));
      if (least >= bound) continue;
      const lastPrice = tariff.priceAt(items[items.length - 1], last, bound, mayViolate);
      for (let first = last; first >= from && lastPrice < bound; first--) {
        const price = entry + (first < last ? firstPrices[first] + lastPrice : Math.max(firstPrices[first], lastPrice));
        if (price < this.least) this.least = price;
        if (price < shortlist.bound && !this.blinks(size)) shortlist.add(price, place, first, last);
      }
    }
  }

  /** Whether to overlook a place that has some others beside it. */
  private blinks(others: number): boolean {
    return others > 0 && this.blink > 0 && this.random.chance(this.blink);
  }
}
