import type { Input } from '@oneway/core';
import { TrackedConstraint } from '../base/tracked.js';

/**
 * With input `i` as the stop after `i`: the stops that none leads to, plus the cycles beyond the first.
 * With `allowsLoops`, a stop that leads to itself is left out of the tour.
 */
export class Circuit extends TrackedConstraint {
  override readonly probeWork = 2 * this.inputs.length;
  /** Per stop: how many lead to it, and the stop from which the walk that first met it set out. */
  private readonly arrivals = new Int32Array(this.inputs.length);
  private readonly walk = new Int32Array(this.inputs.length);
  private readonly committedArrivals = new Int32Array(this.inputs.length);

  constructor(
    next: readonly (Input | number)[],
    readonly allowsLoops = false,
  ) {
    super(next);
  }

  evaluate(next: ArrayLike<number>): number {
    const { arrivals, walk } = this;
    let unreached = next.length;
    let cycles = 0;
    arrivals.fill(0);
    walk.fill(-1);
    for (let first = 0; first < next.length; first++) {
      if (this.isStop(next[first]) && arrivals[next[first]]++ === 0) unreached--;
      if (walk[first] >= 0) continue;
      let stop = first;
      for (; this.isStop(stop) && walk[stop] < 0; stop = next[stop]) walk[stop] = first;
      if (this.isStop(stop) && walk[stop] === first && !(this.allowsLoops && next[stop] === stop)) cycles++;
    }
    return unreached + Math.max(0, cycles - 1);
  }

  protected rebuild(): void {
    this.committedArrivals.fill(0);
    for (const stop of this.values) if (this.isStop(stop)) this.committedArrivals[stop]++;
  }

  protected follow(input: number, from: number): void {
    if (this.isStop(from)) this.committedArrivals[from]--;
    if (this.isStop(this.values[input])) this.committedArrivals[this.values[input]]++;
  }

  protected read(): number {
    return this.evaluate(this.values);
  }

  /** Those that share their next stop; and all, when only separate cycles are left to join. */
  protected isToBlame(input: number): boolean {
    const next = this.values[input];
    return !this.isStop(next) || this.committedArrivals[next] > 1 || !this.committedArrivals.includes(0);
  }

  private isStop(value: number): boolean {
    return value >= 0 && value < this.walk.length && Number.isInteger(value);
  }
}
