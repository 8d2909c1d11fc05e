import type { Random } from '../collections/random.js';

/** How far from zero a search goes in an unbounded direction, unless exact sums call for less. */
export const WIDEST_HORIZON = 1e12;

/** A random value of an unbounded variable lies within this distance of the variable's value nearest to zero. */
const UNBOUNDED_SAMPLE_RANGE = 100;

/** The values that each node may take: an interval of reals or integers, or a listed set of integers. */
export class Domains {
  /** @internal */
  constructor(
    /** Each node's least value, possibly −Infinity. */
    readonly lower: Float64Array,
    /** Each node's greatest value, possibly Infinity. */
    readonly upper: Float64Array,
    /** 1 for a node that takes whole numbers only. */
    readonly integer: Uint8Array,
    /** @internal The ascending values of each node whose domain has holes. `lower` and `upper` are among them. */
    readonly listed: ReadonlyMap<number, Float64Array> = new Map(),
    /** @internal Stands in for an infinite bound when a value is chosen, which keeps integer sums exact. */
    readonly horizon: number = WIDEST_HORIZON,
  ) {}

  /** @internal A copy whose bounds can be changed. */
  copy(): Domains {
    return new Domains(this.lower.slice(), this.upper.slice(), this.integer.slice(), this.listed, this.horizon);
  }

  /** @internal The lower bound, or −Infinity for a real's that is so far out that it would swallow the other terms of a sum. */
  lowerOrNone(node: number): number {
    const bound = this.lower[node];
    return bound < -WIDEST_HORIZON && this.integer[node] === 0 ? -Infinity : bound;
  }

  /** @internal The upper bound, or Infinity for one that far out. People write such a bound to mean none. */
  upperOrNone(node: number): number {
    const bound = this.upper[node];
    return bound > WIDEST_HORIZON && this.integer[node] === 0 ? Infinity : bound;
  }

  /** Whether the node takes exactly two consecutive integers, such as 0 and 1. */
  isBinary(node: number): boolean {
    return this.integer[node] === 1 && this.upper[node] - this.lower[node] === 1;
  }

  /** How many values the node can take; Infinity for an interval of reals. */
  size(node: number): number {
    const width = this.upper[node] - this.lower[node];
    if (this.integer[node] === 0) return width === 0 ? 1 : Infinity;
    const values = this.listOf(node);
    return values ? firstAtLeast(values, this.upper[node]) - firstAtLeast(values, this.lower[node]) + 1 : width + 1;
  }

  /** The value at a position of a finite domain, in ascending order from 0. */
  valueAt(node: number, position: number): number {
    const values = this.listOf(node);
    return values ? values[firstAtLeast(values, this.lower[node]) + position] : this.lower[node] + position;
  }

  /** @internal The position of a value in its domain, as `valueAt` counts. Without a least value, it counts from 0. */
  positionOf(node: number, value: number): number {
    const values = this.listOf(node);
    if (values) return firstAtLeast(values, value) - firstAtLeast(values, this.lower[node]);
    return this.lower[node] === -Infinity ? value : value - this.lower[node];
  }

  /** Whether the node can take the value. */
  has(node: number, value: number): boolean {
    if (!(value >= this.lower[node] && value <= this.upper[node]) || !Number.isFinite(value)) return false;
    if (this.integer[node] === 0) return true;
    const values = this.listOf(node);
    return values ? values[firstAtLeast(values, value)] === value : Number.isInteger(value);
  }

  /** The least value of the domain that is at least `value`, or the greatest when there is none. */
  atLeast(node: number, value: number): number {
    return this.roundUp(node, this.withinHorizon(node, value));
  }

  /** The greatest value of the domain that is at most `value`, or the least when there is none. */
  atMost(node: number, value: number): number {
    return this.roundDown(node, this.withinHorizon(node, value));
  }

  /** @internal `atLeast` with no regard for the horizon, as a new bound must be. */
  roundUp(node: number, value: number): number {
    const inside = this.clamp(node, value);
    if (this.integer[node] === 0) return inside;
    const values = this.listOf(node);
    return values ? values[firstAtLeast(values, inside)] : Math.ceil(inside) + 0;
  }

  /** @internal `atMost` with no regard for the horizon. */
  roundDown(node: number, value: number): number {
    const inside = this.clamp(node, value);
    if (this.integer[node] === 0) return inside;
    const values = this.listOf(node);
    if (!values) return Math.floor(inside);
    const at = firstAtLeast(values, inside);
    return values[values[at] === inside ? at : at - 1];
  }

  /** The value of the domain that is closest to `value`. */
  nearest(node: number, value: number): number {
    if (this.has(node, value)) return value;
    if (this.integer[node] === 0 && Number.isFinite(value)) return this.clamp(node, value);
    const below = this.atMost(node, value);
    const above = this.atLeast(node, value);
    return value - below <= above - value ? below : above;
  }

  /** A random value of the domain; near zero where the domain is unbounded. */
  random(node: number, random: Random): number {
    if (this.listOf(node)) return this.valueAt(node, random.below(this.size(node)));
    const origin = this.clamp(node, 0);
    const lower = this.lowerOrNone(node) === -Infinity ? origin - UNBOUNDED_SAMPLE_RANGE : this.lower[node];
    const upper = this.upperOrNone(node) === Infinity ? origin + UNBOUNDED_SAMPLE_RANGE : this.upper[node];
    const step = this.integer[node] === 1 ? random.below(upper - lower + 1) : random.float() * (upper - lower);
    return this.clamp(node, lower + step);
  }

  private listOf(node: number): Float64Array | undefined {
    return this.listed.size === 0 ? undefined : this.listed.get(node);
  }

  /** A value may pass the horizon within finite bounds, but does not run on to one that stands for none. */
  private withinHorizon(node: number, value: number): number {
    const { horizon, lower, upper } = this;
    if (value > horizon && this.upperOrNone(node) === Infinity)
      return upper[node] === Infinity || value >= upper[node] ? horizon : value;
    if (value < -horizon && this.lowerOrNone(node) === -Infinity)
      return lower[node] === -Infinity || value <= lower[node] ? -horizon : value;
    return value;
  }

  private clamp(node: number, value: number): number {
    return value < this.lower[node] ? this.lower[node] : value > this.upper[node] ? this.upper[node] : value;
  }
}

/** The position of the first item that is at least `value` in an ascending list; its length when there is none. */
export function firstAtLeast(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
