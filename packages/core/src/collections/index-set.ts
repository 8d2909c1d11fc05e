import type { Random } from './random.js';

/**
 * A set of small integers with constant-time insertion, removal and random choice (Briggs and Torczon, 1993).
 * mnemonist's SparseSet picks its array type by capacity, which makes the loops that share it polymorphic.
 */
export class IndexSet {
  /** The members, in no particular order, at positions 0 to `size − 1`. */
  readonly items: Int32Array;
  /** How many members there are. */
  size = 0;
  /** One more than each member's position in `items`; 0 for the others. */
  private readonly place: Int32Array;

  /** Members run from 0 to `capacity − 1`. */
  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.place = new Int32Array(capacity);
  }

  /** Whether `item` is a member. */
  has(item: number): boolean {
    return this.place[item] !== 0;
  }

  /** Makes `item` a member. */
  add(item: number): void {
    if (this.place[item] !== 0) return;
    this.items[this.size++] = item;
    this.place[item] = this.size;
  }

  /** Removes `item`; the last member takes its position. */
  delete(item: number): void {
    const place = this.place[item];
    if (place === 0) return;
    const last = this.items[--this.size];
    this.items[place - 1] = last;
    this.place[last] = place;
    this.place[item] = 0;
  }

  /** Removes every member. */
  clear(): void {
    while (this.size > 0) this.place[this.items[--this.size]] = 0;
  }

  /** A random member of a set that is not empty. */
  pick(random: Random): number {
    return this.items[random.below(this.size)];
  }

  /** A copy of the members. */
  toArray(): Int32Array {
    return this.items.slice(0, this.size);
  }
}
