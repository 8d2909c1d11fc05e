import { Move, NO_NODE, type State } from '@oneway/core';
import type { Problem } from '@oneway/models';
import { capacityOf, LOOSE, type Packing, type Placement } from './packing.js';

/** A placement that is being worked on, with the room that it leaves. Amounts are by item or bin, and within that by dimension. */
export class Bins implements Placement {
  readonly binOf: Int32Array;
  readonly contents: number[][];
  readonly loose: number[] = [];
  parking = 0;
  /** How many dimensions there are. */
  readonly width: number;
  readonly sizes: Float64Array;
  readonly capacities: Float64Array;
  readonly loads: Float64Array;
  /** By item, and by bin: its size or capacity in all dimensions together, where each counts as a share of the total size. */
  readonly bulk: Float64Array;
  readonly volume: Float64Array;
  /** By bin: 1 if it has a pinned item. */
  readonly isPinned: Uint8Array;
  private readonly pinnedLoads: Float64Array;
  private readonly totals: readonly number[];
  /** By dimension: by how much a load may be above its limit for the sake of rounding errors. */
  private readonly slack: readonly number[];
  private readonly move = new Move();

  constructor(
    private readonly problem: Problem,
    readonly packing: Packing,
  ) {
    const { itemCount, binCount, dimensions, pinnedTo } = packing;
    const width = (this.width = dimensions.length);
    this.totals = dimensions.map(({ sizes }) => sizes.reduce((total, size) => total + size, 0));
    this.slack = dimensions.map(({ tolerance }) => tolerance / (2 * binCount));
    this.binOf = pinnedTo.slice();
    this.contents = Array.from({ length: binCount }, () => []);
    [this.sizes, this.bulk] = [width, 1].map((each) => new Float64Array(itemCount * each));
    [this.capacities, this.pinnedLoads, this.volume] = [width, width, 1].map(
      (each) => new Float64Array(binCount * each),
    );
    this.isPinned = new Uint8Array(binCount);
    dimensions.forEach(({ sizes, limits }, dimension) => {
      const total = this.totals[dimension];
      sizes.forEach((size, item) => {
        this.sizes[item * width + dimension] = size;
        this.bulk[item] += size / (total || 1);
        if (pinnedTo[item] !== LOOSE) this.pinnedLoads[pinnedTo[item] * width + dimension] += size;
      });
      limits.forEach((limit, bin) => {
        this.capacities[bin * width + dimension] = capacityOf(problem, limit) + this.slack[dimension];
        this.volume[bin] += Math.max(0, Math.min(1, capacityOf(problem, limit) / total || 0));
      });
    });
    pinnedTo.forEach((bin, item) => (bin === LOOSE ? this.loose.push(item) : (this.isPinned[bin] = 1)));
    this.loads = this.pinnedLoads.slice();
  }

  isUsed(bin: number): boolean {
    return this.contents[bin].length > 0 || this.isPinned[bin] === 1;
  }

  fits(item: number, bin: number): boolean {
    const { width, loads, sizes, capacities } = this;
    for (let at = 0; at < width; at++)
      if (loads[bin * width + at] + sizes[item * width + at] > capacities[bin * width + at]) return false;
    return this.packing.allows(bin, item);
  }

  /** By dimension: the room that some bins would have to spare with all the items in them. */
  spareRoom(bins: readonly number[]): number[] {
    const { capacities, width } = this;
    return this.totals.map((total, at) => bins.reduce((room, bin) => room + capacities[bin * width + at], -total));
  }

  /** Whether some bins together have room for the loose items. */
  haveRoom(bins: readonly number[]): boolean {
    const { capacities, loads, sizes, width } = this;
    for (let at = 0; at < width; at++) {
      let room = 0;
      for (const bin of bins) room += capacities[bin * width + at] - loads[bin * width + at];
      for (const item of this.loose) if ((room -= sizes[item * width + at]) < 0) return false;
    }
    return true;
  }

  /** The bulk of a bin's items that are not pinned. */
  bulkIn(bin: number): number {
    return this.contents[bin].reduce((total, item) => total + this.bulk[item], 0);
  }

  lightestFirst(bins: readonly number[]): number[] {
    const bulks = this.contents.map((_, bin) => this.bulkIn(bin));
    return [...bins].sort((a, b) => bulks[a] - bulks[b]);
  }

  /** Puts an item in a bin, or with the loose ones. */
  put(item: number, bin: number): void {
    const from = this.binOf[item];
    const source = from === LOOSE ? this.loose : this.contents[from];
    source[source.lastIndexOf(item)] = source[source.length - 1];
    source.pop();
    (bin === LOOSE ? this.loose : this.contents[bin]).push(item);
    this.binOf[item] = bin;
    if (from !== LOOSE) this.addLoad(from, item, -1);
    if (bin !== LOOSE) this.addLoad(bin, item, 1);
  }

  /** Starts afresh with each item in the bin that is given for it, if it fits there. */
  place(binOf: ArrayLike<number>): void {
    const { pinnedTo } = this.packing;
    this.loads.set(this.pinnedLoads);
    for (const items of [this.loose, ...this.contents]) items.length = 0;
    pinnedTo.forEach((pin, item) => {
      if (pin !== LOOSE) return;
      this.binOf[item] = LOOSE;
      this.loose.push(item);
      if (binOf[item] !== LOOSE && this.fits(item, binOf[item])) this.put(item, binOf[item]);
    });
  }

  /** An assignment with this placement, and otherwise like the given one. */
  assignment(others: Float64Array): Float64Array {
    const [values, move] = [others.slice(), this.move.clear()];
    this.packing.write(values, this);
    for (let bin = 0; bin < this.contents.length; bin++) this.fitLimits(move, bin);
    for (let at = 0; at < move.size; at++) values[move.variables[at]] = move.values[at];
    return values;
  }

  /** The move that brings a state up to date, if only these items and bins have changed. It is good until the next call. */
  moveFor(state: State, items: readonly number[], bins: readonly number[]): Move {
    this.packing.update(this.move.clear(), state, this, items, bins);
    for (const bin of bins) this.fitLimits(this.move, bin);
    return this.move;
  }

  private addLoad(bin: number, item: number, sign: number): void {
    const { width, loads, sizes } = this;
    const isEmpty = this.contents[bin].length === 0;
    for (let at = 0, own = bin * width; at < width; at++, own++)
      loads[own] = isEmpty ? this.pinnedLoads[own] : loads[own] + sign * sizes[item * width + at];
  }

  /** Gives the variables in a bin's limits the least values that leave room for its load. */
  private fitLimits(move: Move, bin: number): void {
    const { domains } = this.problem;
    const first = move.size;
    this.packing.dimensions.forEach(({ limits }, at) => {
      const limit = limits[bin];
      if (!limit || limit.node === NO_NODE) return;
      const least = (this.loads[bin * this.width + at] - this.slack[at] - limit.offset) / limit.scale;
      const value = domains.atLeast(limit.node, least) + 0;
      const known = move.variables.subarray(0, move.size).indexOf(limit.node, first);
      if (known < 0) move.add(limit.node, value);
      else move.values[known] = Math.max(move.values[known], value);
    });
  }
}
