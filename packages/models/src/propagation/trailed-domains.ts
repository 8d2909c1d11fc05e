import {
  type Domains,
  type DomainStore,
  type Filter,
  type Filtering,
  type Hull,
  type Interval,
  type Meter,
  NO_NODE,
  type View,
} from '@oneway/core';
import { filterByHull, sumFilter } from '@oneway/invariants';
import { Holes } from './holes.js';
import { COUNTER, DECISION, HOLE, LOWER, Trail, UPPER } from './trail.js';

/** Beyond this, sums are not exact, so a filter moves no bound out there. */
const LARGEST = 1e15;

/** A narrowing that would have emptied a domain, or with `NO_NODE`, a failure that names none. */
export interface Failure {
  cause: number;
  /** The length of the trail at the time. */
  position: number;
  node: number;
  kind: number;
  value: number;
}

/** The domains of all nodes and some counters, with one trail that takes changes back. They are also read through views. */
export abstract class TrailedDomains implements DomainStore {
  /** The current bounds of every node. */
  readonly domains: Domains;
  readonly trail: Trail;
  hasFailed = false;
  /** The first one, while `hasFailed`. */
  readonly failure: Failure = { cause: DECISION, position: 0, node: NO_NODE, kind: LOWER, value: 0 };
  /** What the trail blames for the changes that are made now. */
  cause = DECISION;

  private readonly holes: Holes | undefined;
  private readonly counters: number[] = [];

  constructor(
    original: Domains,
    readonly meter: Meter,
    keepsHoles: boolean,
  ) {
    this.domains = original.copy();
    this.trail = new Trail(original.lower.length);
    this.holes = keepsHoles ? new Holes(original) : undefined;
  }

  /** Hears of each move of a bound, inwards or back. A bound that stands for none is infinite here. */
  protected abstract onBound(node: number, isLower: boolean, from: number, to: number, isNarrowing: boolean): void;
  protected abstract onHole(node: number, value: number): void;

  abstract addFilter(filter: Filter): void;

  addSumFilter(terms: readonly View[], limits: Interval): void {
    this.addFilter(sumFilter(this, terms, limits));
  }

  addHullFilter(inputs: readonly View[], result: View, hull: Hull): Filtering {
    return filterByHull(this, inputs, result, hull);
  }

  /** A point on the trail to which `undo` can return. */
  get mark(): number {
    return this.trail.length;
  }

  /** The node whose domain changed at a point of the trail, or `NO_NODE`. */
  nodeAt(mark: number): number {
    const entry = this.trail.entries[mark];
    return (entry & 3) === COUNTER ? NO_NODE : entry >> 2;
  }

  /** Takes back every change since `mark`. */
  undo(mark: number): void {
    const { trail } = this;
    while (trail.length > mark) {
      const at = trail.pop();
      const entry = trail.entries[at];
      const old = trail.olds[at];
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
    if (lower > domains.lower[node]) this.setBound(node, LOWER, domains.roundUp(node, lower), lower);
    if (upper < domains.lower[node]) return false;
    if (upper < domains.upper[node]) this.setBound(node, UPPER, domains.roundDown(node, upper), upper);
    return true;
  }

  /** Removes one value of an integer node that has others. False when that would make a hole which it cannot take. */
  exclude(node: number, value: number): boolean {
    const { domains } = this;
    if (this.isAssigned(node)) return false;
    if (value === domains.lower[node]) return (this.setBound(node, LOWER, domains.roundUp(node, value + 1), NaN), true);
    if (value === domains.upper[node])
      return (this.setBound(node, UPPER, domains.roundDown(node, value - 1), NaN), true);
    if (!this.holes?.fit(node)) return false;
    this.trail.push(4 * node + HOLE, this.cause, value, value, value);
    this.holes.change(node, value, this.mark - 1);
    this.onHole(node, value);
    return true;
  }

  /** Whether `exclude` can remove any value of the node. */
  takesHoles(node: number): boolean {
    return this.holes?.fit(node) ?? false;
  }

  /** The position on the trail at which a value became a hole, or −1. */
  holeAt(node: number, value: number): number {
    return this.holes?.positionOf(node, value) ?? -1;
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
    const own = (value - view.offset) / view.scale;
    if (this.isFixed(view)) this.failAt(view.node, HOLE, own);
    else this.exclude(view.node, own);
  }

  keep(view: View, passes: (value: number) => boolean): void {
    const { node, scale, offset } = view;
    if (node === NO_NODE) return passes(offset) ? undefined : this.fail();
    const { domains, holes } = this;
    this.meter.work += 4 * this.size(view);
    // The holes that it makes itself are all behind it.
    const gone = holes?.gone[node];
    const origin = holes?.origin[node] ?? 0;
    const isListed = !gone && domains.listed.has(node);
    for (let own = domains.lower[node]; !this.hasFailed;) {
      if (!(gone && gone[(own - origin) | 0] === 1) && !passes(scale * own + offset))
        this.remove(view, scale * own + offset);
      if (own >= domains.upper[node]) return;
      own = isListed ? domains.roundUp(node, own + 1) : own + 1;
    }
  }

  fail(): void {
    this.failAt(NO_NODE, LOWER, 0);
  }

  protected failAt(node: number, kind: number, value: number): void {
    if (this.hasFailed) return;
    const { failure } = this;
    this.hasFailed = true;
    failure.cause = this.cause;
    failure.position = this.mark;
    failure.node = node;
    failure.kind = kind;
    failure.value = value;
  }

  /** The counter lasts until the search backtracks past this point. */
  addCounter(value: number): number {
    this.trail.push(4 * this.counters.length + COUNTER, DECISION, NaN, 0, 0);
    return this.counters.push(value) - 1;
  }

  read(counter: number): number {
    return this.counters[counter];
  }

  write(counter: number, value: number): void {
    if (this.counters[counter] === value) return;
    this.trail.push(4 * counter + COUNTER, DECISION, this.counters[counter], 0, 0);
    this.counters[counter] = value;
  }

  /** Moves one bound of a view's node to where the view has this value, unless that is too far out for exact sums. */
  private cut({ node, scale, offset }: View, value: number, isLower: boolean): void {
    if (node === NO_NODE) return this.fail();
    const { lower, upper, horizon } = this.domains;
    const own = (value - offset) / scale;
    if (isLower ? own > upper[node] : own < lower[node]) return this.failAt(node, isLower ? LOWER : UPPER, own);
    if (Math.abs(own) > (upper[node] - lower[node] < Infinity ? LARGEST : horizon)) return;
    this.restrict(node, isLower ? own : -Infinity, isLower ? Infinity : own);
  }

  private setBound(node: number, kind: number, bound: number, asked: number): void {
    const { domains, holes } = this;
    const isLower = kind === LOWER;
    const now = holes ? holes.skip(node, bound, isLower ? 1 : -1) + 0 : bound;
    this.trail.push(4 * node + kind, this.cause, isLower ? domains.lower[node] : domains.upper[node], now, asked);
    this.moveBound(node, isLower, now, true);
  }

  private moveBound(node: number, isLower: boolean, bound: number, isNarrowing: boolean): void {
    const { domains, holes } = this;
    const from = isLower ? domains.lowerOrNone(node) : domains.upperOrNone(node);
    (isLower ? domains.lower : domains.upper)[node] = bound;
    if (holes) this.meter.work += holes.follow(node, from, bound, isNarrowing) >> 2;
    this.onBound(node, isLower, from, isLower ? domains.lowerOrNone(node) : domains.upperOrNone(node), isNarrowing);
  }
}
