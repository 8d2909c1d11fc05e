import { type Domains, Growable, type Meter, NO_NODE, type View } from '@oneway/core';
import { Holes } from './holes.js';

/** Beyond this, sums are not exact, so a filter moves no bound out there. */
const LARGEST = 1e15;

/** The kinds of change on the trail. An entry is `4 × subject + kind`, where the subject is a node or a counter. */
const LOWER = 0;
const UPPER = 1;
const HOLE = 2;
const COUNTER = 3;

/** The domains of all nodes and some counters, with one trail that takes changes back. They are also read through views. */
export abstract class TrailedDomains {
  /** The current bounds of every node. */
  readonly domains: Domains;
  hasFailed = false;

  private readonly holes: Holes | undefined;
  private readonly counters: number[] = [];
  /** Per change: its entry; and the old bound, the removed value, or the old count, which is NaN for a new counter. */
  private readonly entries = new Growable(Int32Array);
  private readonly olds = new Growable(Float64Array);

  constructor(
    original: Domains,
    readonly meter: Meter,
    keepsHoles: boolean,
  ) {
    this.domains = original.copy();
    this.holes = keepsHoles ? new Holes(original) : undefined;
  }

  /** Hears of each move of a bound, inwards or back. A bound that stands for none is infinite here. */
  protected abstract onBound(node: number, isLower: boolean, from: number, to: number, isNarrowing: boolean): void;
  protected abstract onHole(node: number): void;

  /** A point on the trail to which `undo` can return. */
  get mark(): number {
    return this.entries.length;
  }

  /** The node whose domain changed at a point of the trail, or `NO_NODE`. */
  nodeAt(mark: number): number {
    const entry = this.entries.data[mark];
    return (entry & 3) === COUNTER ? NO_NODE : entry >> 2;
  }

  /** Takes back every change since `mark`. */
  undo(mark: number): void {
    const { entries, olds } = this;
    while (entries.length > mark) {
      const entry = entries.data[--entries.length];
      const old = olds.data[--olds.length];
      const kind = entry & 3;
      if (kind <= UPPER) this.moveBound(entry >> 2, kind === LOWER, old, false);
      else if (kind === HOLE) this.holes?.change(entry >> 2, old, -1);
      else if (Number.isNaN(old)) this.counters.pop();
      else this.counters[entry >> 2] = old;
    }
    this.hasFailed = false;
  }

  isAssigned(node: number): boolean {
    return this.domains.lower[node] === this.domains.upper[node];
  }

  /** Narrows a node to the values from `lower` to `upper`. False when it has none of them, which is not yet a failure. */
  restrict(node: number, lower: number, upper: number): boolean {
    const { domains } = this;
    if (lower > domains.upper[node] || upper < domains.lower[node]) return false;
    if (lower > domains.lower[node]) this.setBound(node, LOWER, domains.roundUp(node, lower));
    if (upper < domains.lower[node]) return false;
    if (upper < domains.upper[node]) this.setBound(node, UPPER, domains.roundDown(node, upper));
    return true;
  }

  /** Removes one value of an integer node that has others. False when that would make a hole which it cannot take. */
  exclude(node: number, value: number): boolean {
    if (value === this.domains.lower[node]) return this.restrict(node, value + 1, Infinity);
    if (value === this.domains.upper[node]) return this.restrict(node, -Infinity, value - 1);
    if (!this.holes?.fit(node)) return false;
    this.record(node, HOLE, value);
    this.holes.change(node, value, 1);
    this.onHole(node);
    return true;
  }

  contains(node: number, value: number): boolean {
    const { domains, holes } = this;
    if (!(value >= domains.lower[node] && value <= domains.upper[node])) return false;
    const gone = holes?.gone[node];
    return holes && gone ? Number.isInteger(value) && gone[value - holes.origin[node]] === 0 : domains.has(node, value);
  }

  /** The value that is left and is closest to `value`, or the next one up if that is a hole. */
  nearest(node: number, value: number): number {
    const nearest = this.domains.nearest(node, value);
    return this.holes ? this.holes.skip(node, nearest, 1) : nearest;
  }

  min({ node, scale, offset }: View): number {
    return node === NO_NODE ? offset : scale * (scale > 0 ? this.domains.lower : this.domains.upper)[node] + offset;
  }

  max({ node, scale, offset }: View): number {
    return node === NO_NODE ? offset : scale * (scale > 0 ? this.domains.upper : this.domains.lower)[node] + offset;
  }

  isFixed({ node }: View): boolean {
    return node === NO_NODE || this.isAssigned(node);
  }

  size({ node }: View): number {
    const { domains, holes } = this;
    if (node === NO_NODE) return 1;
    return holes?.gone[node] ? domains.upper[node] - domains.lower[node] + 1 - holes.inside[node] : domains.size(node);
  }

  has({ node, scale, offset }: View, value: number): boolean {
    if (node === NO_NODE) return value === offset;
    return this.contains(node, scale === 1 ? value - offset : (value - offset) / scale);
  }

  atLeast(view: View, value: number): void {
    if (value > this.min(view)) this.cut(view, value, view.scale > 0);
  }

  atMost(view: View, value: number): void {
    if (value < this.max(view)) this.cut(view, value, view.scale < 0);
  }

  narrow(view: View, lower: number, upper: number): void {
    this.atLeast(view, lower);
    this.atMost(view, upper);
  }

  remove(view: View, value: number): void {
    if (!this.has(view, value)) return;
    if (this.isFixed(view)) this.fail();
    else this.exclude(view.node, (value - view.offset) / view.scale);
  }

  keep(view: View, passes: (value: number) => boolean): void {
    const { node, scale, offset } = view;
    if (node === NO_NODE) return passes(offset) ? undefined : this.fail();
    const { domains, holes } = this;
    this.meter.work += 4 * this.size(view);
    for (let own = domains.lower[node]; !this.hasFailed;) {
      if (!passes(scale * own + offset)) this.remove(view, scale * own + offset);
      if (own >= domains.upper[node]) return;
      own = holes?.gone[node]
        ? holes.skip(node, Math.max(own + 1, domains.lower[node]), 1)
        : domains.roundUp(node, own + 1);
    }
  }

  fail(): void {
    this.hasFailed = true;
  }

  /** The counter lasts until the search backtracks past this point. */
  addCounter(value: number): number {
    this.record(this.counters.length, COUNTER, NaN);
    return this.counters.push(value) - 1;
  }

  read(counter: number): number {
    return this.counters[counter];
  }

  write(counter: number, value: number): void {
    if (this.counters[counter] === value) return;
    this.record(counter, COUNTER, this.counters[counter]);
    this.counters[counter] = value;
  }

  /** Moves one bound of a view's node to where the view has this value, unless that is too far out for exact sums. */
  private cut({ node, scale, offset }: View, value: number, isLower: boolean): void {
    if (node === NO_NODE) return this.fail();
    const { lower, upper, horizon } = this.domains;
    const own = (value - offset) / scale;
    if (isLower ? own > upper[node] : own < lower[node]) return this.fail();
    if (Math.abs(own) > (upper[node] - lower[node] < Infinity ? LARGEST : horizon)) return;
    this.restrict(node, isLower ? own : -Infinity, isLower ? Infinity : own);
  }

  private record(subject: number, kind: number, old: number): void {
    this.entries.push(4 * subject + kind);
    this.olds.push(old);
  }

  private setBound(node: number, kind: number, bound: number): void {
    const { domains, holes } = this;
    const isLower = kind === LOWER;
    this.record(node, kind, (isLower ? domains.lower : domains.upper)[node]);
    this.moveBound(node, isLower, holes ? holes.skip(node, bound, isLower ? 1 : -1) + 0 : bound, true);
  }

  private moveBound(node: number, isLower: boolean, bound: number, isNarrowing: boolean): void {
    const { domains, holes } = this;
    const from = isLower ? domains.lowerOrNone(node) : domains.upperOrNone(node);
    (isLower ? domains.lower : domains.upper)[node] = bound;
    if (holes) this.meter.work += holes.follow(node, from, bound, isNarrowing) >> 2;
    this.onBound(node, isLower, from, isLower ? domains.lowerOrNone(node) : domains.upperOrNone(node), isNarrowing);
  }
}
