import type { Random } from '@oneway/core';
import type { Bins } from './bins.js';

/** A subset has up to this many items. */
const MOST_ITEMS = 3;

/** The subsets of up to three of a few items, with their weights and sizes. The first is the empty one. */
export class Subsets {
  count = 1;
  readonly weights: Float64Array;
  /** By subset, and within that by dimension. */
  readonly sizes: Float64Array;
  /** By subset: how many items it has, its last item, and the subset of its others. */
  private readonly lengths: Uint8Array;
  private readonly last: Int32Array;
  private readonly rest: Int32Array;

  constructor(
    private readonly bins: Bins,
    private readonly mostItems: number,
  ) {
    const most = 1 + (mostItems * (mostItems * mostItems + 5)) / 6;
    this.weights = new Float64Array(most);
    this.sizes = new Float64Array(most * bins.width);
    this.lengths = new Uint8Array(most);
    [this.last, this.rest] = [0, 1].map(() => new Int32Array(most));
  }

  /** How many of some items can be added. If that is not all, a random choice of them is brought to the front. */
  sample(items: number[], random: Random): number {
    if (items.length <= this.mostItems) return items.length;
    for (let at = 0; at < this.mostItems; at++) {
      const other = at + random.below(items.length - at);
      const item = items[other];
      items[other] = items[at];
      items[at] = item;
    }
    return this.mostItems;
  }

  clear(): void {
    this.count = 1;
  }

  /** Adds the subsets that have this item and otherwise only earlier ones. */
  add(item: number, weight: number): void {
    const { weights, sizes, lengths, last, rest } = this;
    const { width, sizes: own } = this.bins;
    let { count } = this;
    for (let base = 0, end = count; base < end; base++) {
      if (lengths[base] === MOST_ITEMS) continue;
      weights[count] = weights[base] + weight;
      for (let at = 0; at < width; at++) sizes[count * width + at] = sizes[base * width + at] + own[item * width + at];
      lengths[count] = lengths[base] + 1;
      last[count] = item;
      rest[count++] = base;
    }
    this.count = count;
  }

  /** Appends the items of a subset to a list. */
  listInto(items: number[], subset: number): void {
    for (let own = subset; own > 0; own = this.rest[own]) items.push(this.last[own]);
  }
}
