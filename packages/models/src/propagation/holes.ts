import type { Domains } from '@oneway/core';

/** A node with a wider domain than this keeps only its bounds, and any holes that the problem lists. */
const WIDEST_WITH_HOLES = 20_000;

/** The values that are gone from inside integer domains. A bound is never one of them. */
export class Holes {
  /** By node, once it has had a hole: 1 for each value that is gone, counted from the problem's lower bound. */
  readonly gone: (Uint8Array | undefined)[];
  /** By node: how many holes it has between its bounds, and how many in all. */
  readonly inside: Int32Array;
  private readonly total: Int32Array;
  readonly origin: Float64Array;
  /** Like `gone`: 1 more than the position on the trail at which each hole was made, and 0 for any other value. */
  private readonly madeAt: (Int32Array | undefined)[];

  constructor(private readonly original: Domains) {
    const { lower, upper } = original;
    this.origin = lower;
    this.gone = Array.from(lower, () => undefined);
    this.madeAt = Array.from(lower, () => undefined);
    this.inside = new Int32Array(lower.length);
    for (const [node, values] of original.listed) {
      if (!this.fit(node)) continue;
      const gone = (this.gone[node] = new Uint8Array(upper[node] - lower[node] + 1).fill(1));
      for (const value of values) gone[value - lower[node]] = 0;
      this.inside[node] = gone.length - original.size(node);
    }
    this.total = this.inside.slice();
  }

  /** Whether the node's domain can take holes. */
  fit(node: number): boolean {
    const { lower, upper, integer } = this.original;
    return integer[node] === 1 && upper[node] - lower[node] < WIDEST_WITH_HOLES;
  }

  /** The position on the trail at which a value was removed, or −1. */
  positionOf(node: number, value: number): number {
    return (this.madeAt[node]?.[value - this.origin[node]] ?? 0) - 1;
  }

  /** Makes a hole between the bounds at a position of the trail, or with −1, fills it again. */
  change(node: number, value: number, position: number): void {
    const change = position < 0 ? -1 : 1;
    const gone = (this.gone[node] ??= new Uint8Array(this.original.upper[node] - this.origin[node] + 1));
    gone[value - this.origin[node]] += change;
    (this.madeAt[node] ??= new Int32Array(gone.length))[value - this.origin[node]] = position + 1;
    this.inside[node] += change;
    this.total[node] += change;
  }

  /** The first value from this one on, in steps of 1 or −1, that is no hole. */
  skip(node: number, value: number, step: number): number {
    const gone = this.gone[node];
    if (gone) while (gone[value - this.origin[node]] === 1) value += step;
    return value;
  }

  /** Follows a bound that moves inwards or back, and returns how many values that has read. */
  follow(node: number, from: number, to: number, isNarrowing: boolean): number {
    const gone = this.gone[node];
    if (!gone || this.total[node] === 0) return 0;
    const first = (Math.min(from, to) - this.origin[node]) | 0;
    const last = (Math.max(from, to) - this.origin[node]) | 0;
    let passed = 0;
    for (let at = first; at < last; at++) passed += gone[at];
    this.inside[node] += isNarrowing ? -passed : passed;
    return last - first;
  }
}
