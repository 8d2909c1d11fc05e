import { type Family, type Legs, NONE } from '@oneway/core';

/** How many pairs of items are compared to judge whether the costs are the same both ways. */
const SYMMETRY_SAMPLES = 200;

/**
 * What it costs to go by way of an item. A large matrix is slow to read anywhere but along one row, and a function may be slow
 * anywhere, so this remembers the leg into each item, and reads from the item's own row where the costs seem symmetric.
 */
export class Detours {
  private readonly isSymmetric: boolean;
  /** By item: the place from which it was last seen to be reached, and that leg. */
  private readonly reachedFrom: Int32Array;
  private readonly legInto: Float64Array;

  constructor(
    private readonly legs: Legs,
    items: Int32Array,
    { holder }: Family,
  ) {
    this.reachedFrom = new Int32Array(holder.length).fill(NONE);
    this.legInto = new Float64Array(holder.length);
    this.isSymmetric = Array.from({ length: Math.min(SYMMETRY_SAMPLES, items.length ** 2) }).every((_, at) => {
      const [a, b] = [items[at % items.length], items[(7919 * at + Math.floor(at / items.length) + 1) % items.length]];
      return legs.between(a, b) === legs.between(b, a);
    });
  }

  /** An estimate of the extra cost of an item between two others. */
  between(before: number, item: number, after: number): number {
    const { legs } = this;
    if (this.reachedFrom[after] !== before) {
      this.reachedFrom[after] = before;
      this.legInto[after] = legs.between(before, after);
    }
    const there = this.isSymmetric ? legs.between(item, before) : legs.between(before, item);
    return there + legs.between(item, after) - this.legInto[after];
  }
}
