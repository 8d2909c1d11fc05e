import { Growable } from '@oneway/core';
import type { Store } from '../store.js';
import { HOLE, LOWER, UPPER } from '../trail.js';

/** The last kind of fact, after those of the trail: `LOWER` is `node ≥ value`, `UPPER` is `≤`, `HOLE` is `≠`, and this is `=`. */
export const EQUAL = 3;

/** The facts about the nodes that nogoods have named so far. A fact is `4 × point + kind`, where a point is a node and a value. */
export class Facts {
  private readonly nodes = new Growable(Int32Array);
  private readonly values = new Growable(Float64Array);
  /** By node: its points, in the order of their values. */
  readonly pointsOf: (number[] | undefined)[];

  constructor(private readonly store: Store) {
    this.pointsOf = Array.from(store.domains.lower, () => undefined);
  }

  get count(): number {
    return 4 * this.nodes.length;
  }

  clear(): void {
    for (const node of this.nodes.view()) this.pointsOf[node] = undefined;
    this.nodes.length = this.values.length = 0;
  }

  nodeOf(fact: number): number {
    return this.nodes.data[fact >> 2];
  }

  valueOf(fact: number): number {
    return this.values.data[fact >> 2];
  }

  of(node: number, kind: number, value: number): number {
    const points = (this.pointsOf[node] ??= []);
    const at = this.firstAtLeast(points, value);
    if (at === points.length || this.values.data[points[at]] !== value) {
      points.splice(at, 0, this.nodes.length);
      this.nodes.push(node);
      this.values.push(value);
    }
    return 4 * points[at] + kind;
  }

  firstAtLeast(points: readonly number[], value: number): number {
    const values = this.values.data;
    let low = 0;
    for (let high = points.length; low < high;) {
      const middle = (low + high) >> 1;
      if (values[points[middle]] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** 1 if the fact holds, −1 if it cannot, and 0 while that is open. */
  truthOf(fact: number): number {
    const node = this.nodes.data[fact >> 2];
    const value = this.values.data[fact >> 2];
    const lower = this.store.domains.lower[node];
    const upper = this.store.domains.upper[node];
    const kind = fact & 3;
    if (kind === LOWER) return lower >= value ? 1 : upper < value ? -1 : 0;
    if (kind === UPPER) return upper <= value ? 1 : lower > value ? -1 : 0;
    const isEqual = !this.store.contains(node, value) ? -1 : lower === upper ? 1 : 0;
    return kind === HOLE ? 0 - isEqual : isEqual;
  }

  /** Makes an open fact false. */
  deny(fact: number): void {
    const { store } = this;
    const [node, value, kind] = [this.nodeOf(fact), this.valueOf(fact), fact & 3];
    if (kind === EQUAL) store.exclude(node, value);
    else
      store.restrict(
        node,
        kind === LOWER ? -Infinity : kind === UPPER ? value + 1 : value,
        kind === UPPER ? Infinity : kind === LOWER ? value - 1 : value,
      );
  }
}
