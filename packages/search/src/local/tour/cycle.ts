import type { Meter } from '@oneway/core';

/** Stops in a cyclic order. Every change is made of reversals, which are logged so that they can be taken back. */
export class Cycle {
  readonly count: number;
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** The first position and the length of each reversal since `keep`. */
  private readonly log: number[] = [];

  constructor(
    order: ArrayLike<number>,
    private readonly meter: Meter,
  ) {
    this.count = order.length;
    this.order = new Int32Array(this.count);
    this.position = new Int32Array(this.count);
    this.load(order);
  }

  /** What `undoTo` takes to come back to the present order. */
  get mark(): number {
    return this.log.length;
  }

  load(order: ArrayLike<number>): void {
    this.order.set(order);
    this.order.forEach((stop, at) => (this.position[stop] = at));
    this.keep();
  }

  /** Makes the present order the one that the mark 0 stands for. */
  keep(): void {
    this.log.length = 0;
  }

  undoTo(mark: number): void {
    const { log } = this;
    while (log.length > mark) {
      const length = log.pop() as number;
      this.turn(log.pop() as number, length);
    }
  }

  /** The next stop in a direction, which is 1 or −1. */
  beside(stop: number, direction: number): number {
    const at = this.position[stop] + direction;
    return this.order[at < 0 ? this.count - 1 : at === this.count ? 0 : at];
  }

  /** How many steps in a direction lead from one stop to another. */
  steps(from: number, to: number, direction: number): number {
    const steps = (this.position[to] - this.position[from]) * direction;
    return steps < 0 ? steps + this.count : steps;
  }

  /** Replaces the edges a–b and c–d by b–c and d–a, where b and c follow a and d. The shorter side is reversed. */
  twoOpt(a: number, b: number, c: number, d: number): void {
    const isForward = this.beside(a, 1) === b;
    const length = this.steps(b, c, isForward ? 1 : -1);
    if (2 * length <= this.count) this.reverse(this.position[isForward ? b : d], length);
    else this.reverse(this.position[isForward ? c : a], this.count - length);
  }

  /** Cuts the cycle after some positions, given in ascending order, and joins the parts in the opposite order, none reversed. */
  bridge(cuts: ArrayLike<number>): void {
    const { length } = cuts;
    let longest = 0;
    for (let part = 1; part < length; part++) if (this.sizeOf(cuts, part) > this.sizeOf(cuts, longest)) longest = part;
    for (let part = 0; part < length; part++)
      if (part !== longest) this.reverse(cuts[part] + 1, this.sizeOf(cuts, part));
    this.reverse(cuts[(longest + 1) % length] + 1, this.count - this.sizeOf(cuts, longest));
  }

  private sizeOf(cuts: ArrayLike<number>, part: number): number {
    return (part + 1 < cuts.length ? cuts[part + 1] : cuts[0] + this.count) - cuts[part];
  }

  private reverse(first: number, length: number): void {
    this.log.push(first, length);
    this.turn(first, length);
  }

  private turn(first: number, length: number): void {
    const { order, position, count } = this;
    let [left, right] = [first % count, (first + length - 1) % count];
    for (let swaps = length >> 1; swaps > 0;) {
      const unwrapped = Math.min(swaps, count - left, right + 1);
      for (const end = left + unwrapped; left < end; left++, right--) {
        const stop = order[left];
        position[(order[left] = order[right])] = left;
        position[(order[right] = stop)] = right;
      }
      swaps -= unwrapped;
      if (left === count) left = 0;
      if (right < 0) right = count - 1;
    }
    this.meter.work += length >> 1;
  }
}
