import type { Interval } from '@oneway/core';

/** A range of integers gets a slot per value if it has at most this many per input, or is small anyway. */
const SLOTS_PER_INPUT = 8;
const ALWAYS_DENSE = 256;

/** Numbers the values that some inputs hold, so that arrays can count them. A wide range costs no memory per value. */
export class ValueSlots {
  readonly capacity: number;
  /** How many inputs hold the value of each slot. */
  readonly count: Int32Array;
  private readonly least: number;
  private readonly sparse: Map<number, number> | undefined;
  private readonly spare: number[] = [];

  /** `range` holds every value, if all are integers. */
  constructor(inputCount: number, range: Interval | undefined) {
    const width = range ? range.upper - range.lower + 1 : Infinity;
    const isDense = width <= Math.max(ALWAYS_DENSE, SLOTS_PER_INPUT * inputCount);
    // The last slot of a dense range takes any value outside it, such as that of a variable outside its domain.
    this.capacity = isDense ? width + 1 : inputCount + 1;
    this.count = new Int32Array(this.capacity);
    this.least = range?.lower ?? 0;
    this.sparse = isDense ? undefined : new Map();
  }

  /** The slot of a value that some input holds. */
  slotOf(value: number): number {
    if (this.sparse) return this.sparse.get(value) ?? 0;
    const slot = value - this.least;
    return slot >= 0 && slot < this.capacity ? slot | 0 : this.capacity - 1;
  }

  add(value: number): number {
    if (this.sparse?.has(value) === false) this.sparse.set(value, this.spare.pop() ?? this.sparse.size);
    const slot = this.slotOf(value);
    this.count[slot]++;
    return slot;
  }

  remove(value: number): number {
    const slot = this.slotOf(value);
    if (--this.count[slot] === 0 && this.sparse?.delete(value)) this.spare.push(slot);
    return slot;
  }
}
