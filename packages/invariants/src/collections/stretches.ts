import { type Collection, Summary } from '@oneway/core';

/** Up to this many items, walking a piece is faster than looking it up. */
export const SHORT_PIECE = 4;

/** How many numbers describe a stretch. */
const WIDTH = 3;
/** The offsets of the answer, of a single item, and of the table. */
const [ANSWER, SINGLE, TABLE] = [0, WIDTH, 2 * WIDTH];
const NO_CELLS = new Float64Array(0);
const NO_POSITIONS = new Int32Array(0);

/**
 * Describes any stretch of a list by one join, for descriptions that cannot be subtracted as totals can. It is a disjoint sparse
 * table: each stretch is split at its roundest position, and the halves that end and begin there are kept until the list changes.
 * They are worked out on demand, so a first look-up costs about as much as a walk.
 */
export abstract class Stretches extends Summary {
  /** Three numbers for each description. The table has a level for each power of two, with a description per position. */
  protected cells = NO_CELLS;
  /** By position of a split: how many halves that end there are known, and how many that begin there. */
  private knownBefore = NO_POSITIONS;
  private knownAfter = NO_POSITIONS;
  private version = -1;

  constructor(
    private readonly collection: Collection,
    private readonly isReversed: boolean,
  ) {
    super();
  }

  /** Describes one item at an offset of `cells`. */
  protected abstract describe(item: number, into: number): void;

  /** Describes one stretch followed by another, where the first ends with item `from` and the second begins with `to`. */
  protected abstract join(first: number, second: number, from: number, to: number, into: number): void;

  /** An array that begins with the description of the two or more items from position `from` up to `end`, until the next call. */
  between(from: number, end: number): Float64Array {
    if (this.version !== this.collection.version) this.forget();
    const level = 31 - Math.clz32(from ^ (end - 1));
    const split = ((end - 1) >> level) << level;
    const row = TABLE + WIDTH * level * this.knownBefore.length;
    if (split - from > this.knownBefore[split]) this.extendBefore(row, split, from);
    if (end - split > this.knownAfter[split]) this.extendAfter(row, split, end);
    this.joinAt(split, row + WIDTH * from, row + WIDTH * (end - 1), ANSWER);
    return this.cells;
  }

  private extendBefore(row: number, split: number, from: number): void {
    for (let at = split - 1 - this.knownBefore[split]; at >= from; at--) {
      const own = row + WIDTH * at;
      this.describe(this.collection.items[at], at === split - 1 ? own : SINGLE);
      if (at < split - 1) this.joinAt(at + 1, SINGLE, own + WIDTH, own);
    }
    this.knownBefore[split] = split - from;
  }

  private extendAfter(row: number, split: number, end: number): void {
    for (let at = split + this.knownAfter[split]; at < end; at++) {
      const own = row + WIDTH * at;
      this.describe(this.collection.items[at], at === split ? own : SINGLE);
      if (at > split) this.joinAt(at, own - WIDTH, SINGLE, own);
    }
    this.knownAfter[split] = end - split;
  }

  private joinAt(position: number, before: number, after: number, into: number): void {
    const { items } = this.collection;
    if (this.isReversed) this.join(after, before, items[position], items[position - 1], into);
    else this.join(before, after, items[position - 1], items[position], into);
  }

  private forget(): void {
    const { size, version } = this.collection;
    this.version = version;
    if (size > this.knownBefore.length) {
      const levels = 32 - Math.clz32(size);
      this.cells = new Float64Array(TABLE + WIDTH * levels * 2 ** levels);
      this.knownBefore = new Int32Array(2 ** levels);
      this.knownAfter = new Int32Array(2 ** levels);
    }
    this.knownBefore.fill(0, 0, size);
    this.knownAfter.fill(0, 0, size);
  }
}

/** The numbers, or a longer copy if they have no such index. */
export function withIndex(numbers: Float64Array<ArrayBuffer>, index: number): Float64Array<ArrayBuffer> {
  if (index < numbers.length) return numbers;
  const longer = new Float64Array(2 * index);
  longer.set(numbers);
  return longer;
}
