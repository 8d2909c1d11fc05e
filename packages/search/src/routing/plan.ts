import { type Family, IndexSet, InputError, Move, type PathCosts, type Random, SOFT } from '@oneway/core';
import { show } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { type NearestNeighbors, nearestNeighbors, pathCostsOf } from '../neighborhoods/collections/nearest.js';
import { Inserter } from './inserter.js';

/** From how many of the lists' ends an item's remoteness is measured. */
const MOST_DEPOTS = 16;
const NO_NEIGHBORS = new Int32Array(0);

/** A family of lists or sets, as the rules of `ruinAndRecreate` see it. */
export interface Plan {
  /** The collections, and where each item is now. */
  readonly family: Family;
  /** The search's source of randomness. */
  readonly random: Random;
  /** How many of the collections hold an item. */
  readonly usedCount: number;
  /** How many items move together on average, because they are tied. It is 1 without ties. */
  readonly tieSize: number;
  /** The items near this one, nearest first. There are none if the model has no path costs. */
  neighborsOf(item: number): Int32Array;
  /** What it costs to go to an item from the nearest start of a list, and on to its end. */
  remotenessOf(item: number): number;
  /** The largest share of a capacity that an item takes. */
  bulkOf(item: number): number;
  /** Estimates of what an item costs at its cheapest place in each of the collections that suit it best, cheapest first. */
  pricesOf(item: number): number[];
  /**
   * Puts an item at its cheapest place, together with any that are tied to it, and overlooks each place with the chance `blink`.
   * Returns whether a collection now holds it, which is not so if it fits nowhere, or is optional and does not pay.
   */
  insert(item: number, blink?: number): boolean;
}

/** A plan that a round can change and take back. */
export class Draft implements Plan {
  readonly random: Random;
  readonly inserter: Inserter;
  readonly tieSize: number;
  /** Whether an item that fits nowhere goes where it violates least, and an optional one goes in although it does not pay. */
  isForcing = false;
  /** The round is lost, and inserts no more, once more items than this have fitted nowhere, or the cost is above this. */
  mostMisses = Infinity;
  mostCost = Infinity;
  /** How many insertions there have been, and how many of them lowered the cost. */
  insertions = 0;
  gains = 0;
  private misses = 0;
  private readonly remoteness: Float64Array;
  private readonly bulk: Float64Array;
  private readonly leaving: IndexSet;
  private readonly move = new Move();

  constructor(
    private readonly search: Search,
    readonly family: Family,
    private readonly neighbors: NearestNeighbors | undefined,
  ) {
    this.random = search.random;
    this.inserter = new Inserter(search, family, neighbors);
    const { groupOf } = this.inserter.ties;
    this.tieSize = family.items.length / new Set(Array.from(family.items, (item) => groupOf[item] ?? item)).size;
    this.remoteness = remotenessOf(search, family);
    this.bulk = new Float64Array(family.holder.length);
    for (const item of family.items) this.bulk[item] = this.inserter.tariffs[0].bulkOf(item);
    this.leaving = new IndexSet(family.holder.length);
  }

  get usedCount(): number {
    return this.inserter.fleet.used.size;
  }

  get isLost(): boolean {
    return this.misses > this.mostMisses;
  }

  neighborsOf(item: number): Int32Array {
    return this.neighbors?.[item] ?? NO_NEIGHBORS;
  }

  remotenessOf(item: number): number {
    return this.remoteness[item];
  }

  bulkOf(item: number): number {
    return this.bulk[item];
  }

  pricesOf(item: number): number[] {
    return this.isHeld(item) ? [] : this.inserter.estimate(item);
  }

  insert(item: number, blink = 0): boolean {
    const { inserter, isForcing } = this;
    if (this.isHeld(item)) return true;
    if (this.isLost) return false;
    const { isPartition } = this.family;
    const { quality } = this.search.state;
    const before = quality[SOFT];
    inserter.places.blink = blink;
    const isPlaced =
      inserter.insert(item, isPartition || isForcing ? Infinity : 0, false) ||
      (isForcing && (isPartition || this.random.chance(0.5)) && inserter.insert(item, Infinity, true));
    const cost = quality[SOFT];
    this.insertions++;
    if (cost < before) this.gains++;
    if (!isPlaced && isPartition) this.misses++;
    if (cost > this.mostCost) this.giveUp();
    return isPlaced;
  }

  /** Catches up with whatever else has changed the collections. */
  refresh(): void {
    for (const collection of this.family.collections) this.inserter.fleet.note(collection);
  }

  /** Begins a round, which `undo` takes back. */
  begin(isForcing: boolean, mostMisses = Infinity, mostCost = Infinity): void {
    this.inserter.log.clear();
    this.isForcing = isForcing;
    this.mostMisses = mostMisses;
    this.mostCost = mostCost;
    this.misses = 0;
  }

  giveUp(): void {
    this.mostMisses = -1;
  }

  undo(): void {
    this.inserter.log.writeUndo(this.move);
    if (!this.move.isEmpty) this.inserter.commit(this.move);
  }

  /** Takes items out, with those that are tied to them, unless they are pinned. Returns one item of each tie that is now loose. */
  remove(items: Iterable<number>): number[] {
    const { leaving, move, family } = this;
    const { groupOf } = this.inserter.ties;
    const removed: number[] = [];
    leaving.clear();
    move.clear();
    for (const item of items) {
      const group = groupOf[item];
      if (!this.mark(item)) continue;
      removed.push(item);
      if (group) for (const other of group) this.mark(other);
    }
    for (let at = 0; at < leaving.size; at++) {
      const collection = family.holderOf(leaving.items[at]);
      if (!collection || move.editOf(collection)) continue;
      const edit = move.edit(collection);
      let from = 0;
      for (let position = collection.firstFree; position < collection.size; position++) {
        if (!leaving.has(collection.items[position])) continue;
        edit.take(collection, from, position);
        from = position + 1;
      }
      edit.take(collection, from, collection.size);
    }
    if (!move.isEmpty) this.inserter.commit(move);
    return removed;
  }

  private mark(item: number): boolean {
    const { family, leaving } = this;
    const isPinned = this.isHeld(item) && family.position[item] < family.collections[family.holder[item]].firstFree;
    if (isPinned || leaving.has(item)) return false;
    leaving.add(item);
    return true;
  }

  private isHeld(item: number): boolean {
    if (this.family.holder[item] >= 0) return true;
    if (this.family.loose.has(item) && Number.isInteger(item) && item >= 0 && item < this.bulk.length) return false;
    throw new InputError(`a rule of ruinAndRecreate names ${show(item)}, which is not an item of its lists or sets`);
  }
}

/** The draft of each of a search's families that has items, up to date. */
export function* draftsOf(search: Search): Run<Draft[]> {
  const drafts: Draft[] = [];
  for (const family of search.state.families) {
    if (family.items.length === 0) continue;
    const known = search.once(Draft, () => new Map<Family, Draft>());
    const draft = known.get(family) ?? new Draft(search, family, yield* nearestNeighbors(search, family));
    known.set(family, draft);
    drafts.push(draft);
    draft.refresh();
    if (search.shouldYield()) yield;
  }
  return drafts;
}

function remotenessOf(search: Search, { collections, items, holder }: Family): Float64Array {
  const costs = pathCostsOf(search);
  const depots = new Map<string, PathCosts>();
  for (const { index, domain } of collections) {
    const own = costs.get(index);
    if (own && domain.universe.length === items.length && depots.size < MOST_DEPOTS)
      depots.set(`${own.start} ${own.end}`, own);
  }
  const remoteness = new Float64Array(holder.length).fill(depots.size > 0 ? Infinity : 0);
  for (const { legs, start, end } of depots.values())
    for (const item of items) {
      const trip = (start < 0 ? 0 : legs.between(start, item)) + (end < 0 ? 0 : legs.between(item, end));
      remoteness[item] = Math.min(remoteness[item], trip);
    }
  return remoteness;
}
