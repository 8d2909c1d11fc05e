import { MaxHeap } from '../../framework/max-heap.js';

/** Each conflict counts for this many times as much as the one before. */
const GROWTH = 1 / 0.95;
const RESCALE_ABOVE = 1e100;

/** Variables by how much they have been in recent conflicts. */
export class ActivityOrder extends MaxHeap {
  private increment = 1;

  /** The initial activities, each below 1, order the variables until conflicts do. */
  constructor(initial: Float64Array) {
    super(initial);
    for (let variable = 0; variable < initial.length; variable++) this.insert(variable);
  }

  bump(variable: number): void {
    this.key[variable] += this.increment;
    this.raise(variable);
  }

  age(): void {
    if ((this.increment *= GROWTH) < RESCALE_ABOVE) return;
    for (let variable = 0; variable < this.key.length; variable++) this.key[variable] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }
}
