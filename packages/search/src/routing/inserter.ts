import { type Collection, type Family, Move, NONE, type State, SOFT } from '@oneway/core';
import type { Search } from '../framework/search.js';
import type { NearestNeighbors } from '../neighborhoods/collections/nearest.js';
import { Fleet } from './fleet.js';
import { Places } from './places.js';
import { HARM_PRICE, harmOf, NOISE, weightOf } from './harm.js';
import { LONGEST_SHORTLIST } from './shortlist.js';
import { type Tariff, tariffsOf } from './tariffs.js';
import { Ties } from './ties.js';
import { UndoLog } from './undo-log.js';

/** How many places near an item are shortlisted at first, and how many on a closer look. A short list is the faster to fill. */
const FIRST_PROBED = 5;
const PLACES_PROBED = 12;
/** After this many estimates in a row that were right, an item's next is checked only by the commit. */
const TRUSTED = 6;
/** The chance of probing places that the estimates speak against, while those are not trusted, and while they are. */
const DOUBT = 0.02;
const SLIGHT_DOUBT = 0.001;
/** How many collections are then tried at random. */
const COLLECTIONS_SAMPLED = 16;
/** How many places are priced away from an item's neighbors. More avoid a new route now and then, at a cost on large models. */
const FAR_PLACES = 600;

/** Puts items where they cost least. The tariffs shortlist places, and probes find what those cost in the whole model. */
export class Inserter {
  readonly ties: Ties;
  readonly tariffs: readonly Tariff[];
  readonly fleet: Fleet;
  readonly places: Places;
  readonly log: UndoLog;
  /** The harm of each item that is missing from a partition. */
  readonly missingHarm: number;
  /** Whether to probe more places than the estimates suggest, because a rule that they do not see is violated. */
  isDoubtful = false;

  private readonly state: State;
  private readonly move = new Move();
  /** By item: the most by which a place has cost less than its estimate, as by the prize for a visit. It is 0 or less. */
  private readonly rebate: Float64Array;
  private readonly trust: Uint8Array;
  private readonly single = [0];
  private items: readonly number[] = this.single;
  /** The best place so far for those. */
  private readonly best = { price: 0.5, holder: NONE, first: 0, last: 0, isProbed: false };

  constructor(
    private readonly search: Search,
    private readonly family: Family,
    private readonly neighbors: NearestNeighbors | undefined,
  ) {
    this.state = search.state;
    this.ties = new Ties(search, family);
    this.tariffs = tariffsOf(search, family, this.ties);
    this.fleet = new Fleet(search, family);
    this.places = new Places(family, this.tariffs, this.fleet, search.random, search.clock);
    this.log = new UndoLog(family);
    this.missingHarm = missingHarmOf(search, family);
    this.rebate = new Float64Array(family.holder.length);
    this.trust = new Uint8Array(family.holder.length);
  }

  /** Inserts an item with those that are tied to it, if a place costs less than `most`. Returns whether it did. */
  insert(item: number, most: number, mayViolate: boolean): boolean {
    const { best, state, trust, search } = this;
    const partner = this.begin(item, mayViolate);
    const key = this.items[0];
    const mayTrust = trust[key] >= TRUSTED && !mayViolate && this.ties.groupOf[key] === undefined;
    const isThorough = this.isDoubtful || search.random.chance(mayTrust ? SLIGHT_DOUBT : DOUBT);
    this.findPlace(partner, mayTrust && !isThorough, isThorough);
    if (best.price >= most) return false;
    const cost = state.quality[SOFT];
    const harm = harmOf(state.quality);
    const isMade = this.commit(this.write(best.holder, best.first, best.last));
    if (best.isProbed) return isMade;
    const price = this.priceOf(state.quality[SOFT] - cost, harmOf(state.quality) - harm);
    if (isMade && isClose(price, best.price)) return true;
    if (isMade) this.commit(this.move.clear().remove(this.family.collections[best.holder], best.first));
    trust[key] = 0;
    return this.insert(item, most, mayViolate);
  }

  /** Inserts an item, with those that are tied to it, into an empty collection of a random kind, if that takes it. */
  open(item: number): void {
    const { best, places } = this;
    if (this.begin(item, false)) return;
    best.price = Infinity;
    places.shortlist.restart(PLACES_PROBED);
    // A large truck is never the cheapest for one item.
    places.alone(1);
    this.confirm(false, false);
    if (best.price < Infinity) this.commit(this.write(best.holder, best.first, best.last));
  }

  /** The estimates for an item's cheapest place in each of some collections, cheapest first. */
  estimate(item: number): number[] {
    const { places, neighbors } = this;
    const { shortlist } = places;
    this.begin(item, false);
    shortlist.restart(LONGEST_SHORTLIST);
    if (neighbors) places.near(neighbors);
    if (shortlist.size === 0) places.anywhere(FAR_PLACES);
    places.alone();
    const prices: number[] = [];
    for (let at = 0; at < shortlist.size; at++)
      if (shortlist.holder.indexOf(shortlist.holder[at]) === at) prices.push(shortlist.price[at]);
    return prices;
  }

  /** Makes a move that the log can take back. It is no step, and the incumbent does not see it. */
  commit(move: Move): boolean {
    for (let at = 0; at < move.editCount; at++) this.log.save(move.edits[at].collection);
    if (!this.state.commit(move)) return false;
    for (let at = 0; at < move.editCount; at++) this.fleet.note(move.edits[at].collection);
    return true;
  }

  /** Turns to an item. Returns the collection that it must go into, if one holds an item that is tied to it. */
  private begin(item: number, mayViolate: boolean): Collection | undefined {
    const group = this.ties.groupOf[item];
    this.single[0] = item;
    this.items = group ? this.ties.looseOf(group, this.search.random) : this.single;
    this.places.begin(this.items);
    this.places.mayViolate = mayViolate;
    if (!group || this.items === group) return undefined;
    return group.map((own) => this.family.holderOf(own)).find(Boolean);
  }

  private findPlace(partner: Collection | undefined, isTrusted: boolean, isThorough: boolean): void {
    const { places, best, neighbors, fleet } = this;
    const { shortlist } = places;
    const length = isTrusted ? 1 : isThorough ? PLACES_PROBED : FIRST_PROBED;
    places.isThorough = isThorough;
    best.price = Infinity;
    if (isThorough) this.rebate[this.items[0]] = 0;
    shortlist.restart(partner ? LONGEST_SHORTLIST : length);
    if (partner) places.within(partner);
    else if (neighbors) places.near(neighbors);
    this.confirm(isTrusted, isThorough);
    if (partner) return;
    if (neighbors && best.price === Infinity && shortlist.size === FIRST_PROBED) {
      places.begin(this.items);
      shortlist.restart(2 * PLACES_PROBED);
      places.near(neighbors);
      this.confirm(false, false);
    }
    if (best.price === Infinity || places.mayViolate) {
      shortlist.restart(isTrusted ? 1 : 2 * PLACES_PROBED);
      places.anywhere(FAR_PLACES);
      this.confirm(isTrusted, isThorough);
    }
    const { items, size } = fleet.used;
    for (let count = 0; isThorough && count < Math.min(size, COLLECTIONS_SAMPLED); count++) {
      shortlist.restart(2);
      places.within(
        this.family.collections[items[size > COLLECTIONS_SAMPLED ? this.search.random.below(size) : count]],
      );
      this.confirm(false, true);
    }
    shortlist.restart(PLACES_PROBED, isThorough ? Infinity : best.price - this.rebate[this.items[0]]);
    places.alone();
    if (shortlist.size > 0) this.confirm(false, isThorough);
  }

  /** Goes down the shortlist for as long as a place may beat the best. */
  private confirm(isTrusted: boolean, isThorough: boolean): void {
    const { best, rebate } = this;
    const { price: estimates, holder, first, last, size } = this.places.shortlist;
    const key = this.items[0];
    for (let at = 0; at < size && (isThorough || estimates[at] + rebate[key] < best.price - NOISE); at++) {
      const price = isTrusted
        ? estimates[at] + rebate[key]
        : this.probe(holder[at], first[at], last[at], estimates[at]);
      if (price >= best.price) continue;
      best.price = price;
      best.holder = holder[at];
      best.first = first[at];
      best.last = last[at];
      best.isProbed = !isTrusted;
    }
  }

  /** What a place really costs, and what that says about the estimates. */
  private probe(holder: number, first: number, last: number, estimate: number): number {
    const { state, rebate, trust } = this;
    const key = this.items[0];
    const isAllowed = state.probe(this.write(holder, first, last));
    const price = isAllowed ? this.priceOf(state.delta[SOFT], harmOf(state.delta)) : Infinity;
    if (isClose(price, estimate + rebate[key])) trust[key] = Math.min(TRUSTED, trust[key] + 1);
    else if (this.family.collections[holder].size > 0) trust[key] = 0;
    if (price - estimate < rebate[key] - NOISE) rebate[key] = price - estimate;
    return price;
  }

  /** The price of an insertion that changes the cost and the harm by so much. Being missing no longer does not count. */
  private priceOf(cost: number, harmChange: number): number {
    const harm = harmChange + this.missingHarm * this.items.length;
    if (Math.abs(harm) <= NOISE) return cost;
    return harm > 0 && !this.places.mayViolate ? Infinity : cost + HARM_PRICE * harm;
  }

  private write(holder: number, first: number, last: number): Move {
    const { items } = this;
    const collection = this.family.collections[holder];
    const edit = this.move.clear().edit(collection).take(collection, 0, first).add(items[0]);
    let from = first;
    for (let at = 1; at < items.length; at++) {
      const position = at === items.length - 1 ? last : this.places.cheapestBetween(holder, items[at], from, last);
      edit.take(collection, from, position).add(items[at]);
      from = position;
    }
    edit.take(collection, from, collection.size);
    return this.move;
  }
}

const isClose = (price: number, estimate: number): boolean =>
  Math.abs(price - estimate) <= 100 * NOISE * (1 + Math.abs(estimate));

function missingHarmOf({ problem, block }: Search, { collections }: Family): number {
  const { rows, columns } = block;
  const nodes = new Set(collections.map(({ index }) => index));
  let harm = 0;
  for (const { invariant, inputs, node } of problem.definitions) {
    if (invariant.sharing !== 'partition' || inputs.length !== nodes.size) continue;
    if (!inputs.every((input) => nodes.has(input.node))) continue;
    for (const row of columns.target.subarray(columns.start[node], columns.start[node + 1]))
      if (rows.level[row] > SOFT) harm += rows.price[row] * weightOf(rows.level[row]);
  }
  return harm;
}
