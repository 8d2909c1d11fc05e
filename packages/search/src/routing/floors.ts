import type { Collection, Family } from '@oneway/core';

/** The table has about this many slots per item, up to a power of two that still fits a processor's cache. */
const SLOTS_PER_ITEM = 128;
const MOST_BITS = 16;
const MIXER = 0x9e3779b1;

/**
 * Remembers a price below which a list has no place for an item. Most rounds leave most lists as they were, so a floor is kept
 * under a hash of the list's items, and is found again after an undo.
 */
export class Floors {
  /** By collection: its hash, and the version that this is of. */
  private readonly hashes: Int32Array;
  private readonly versions: Float64Array;
  /** By slot: the key and the floor, in turn. */
  private readonly slots: Float64Array;
  private readonly shift: number;

  constructor({ collections, items }: Family) {
    const bits = Math.min(MOST_BITS, Math.ceil(Math.log2(SLOTS_PER_ITEM * items.length)));
    this.hashes = new Int32Array(collections.length);
    this.versions = new Float64Array(collections.length).fill(-1);
    this.slots = new Float64Array(2 << bits).fill(NaN);
    this.shift = 32 - bits;
  }

  /** The key for an item and a list as it is now. */
  keyOf({ place, version, items, size }: Collection, item: number): number {
    if (this.versions[place] !== version) {
      let hash = mix(1, place);
      for (let at = 0; at < size; at++) hash = mix(hash, items[at]);
      this.hashes[place] = hash;
      this.versions[place] = version;
    }
    return mix(this.hashes[place], item);
  }

  /** Whether it is known that no place costs less than `bound`. */
  reaches(key: number, bound: number): boolean {
    const slot = 2 * (key >>> this.shift);
    return this.slots[slot] === key && this.slots[slot + 1] >= bound;
  }

  set(key: number, floor: number): void {
    const slot = 2 * (key >>> this.shift);
    this.slots[slot] = key;
    this.slots[slot + 1] = floor;
  }
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash + value + 1, MIXER);
  return Math.imul(product ^ (product >>> 15), MIXER);
}
