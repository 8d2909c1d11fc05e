import { type Domains, NO_NODE, type Reasons, type View } from '@oneway/core';
import type { Store } from '../store.js';
import { HOLE, LOWER, UPPER } from '../trail.js';

/** Of a fractional sum's spare amount, this share is kept for its rounding errors. */
const SUM_ERROR = 1e-9;
/** The holes in a range of fewer values are looked up one by one, and not found among all of the node's. */
const SHORT_RANGE = 32;

/**
 * The facts from which a claim follows, each as the position of the change that made it true and the value that is needed of
 * that change. Facts that hold at the root are left out.
 */
export class Premises implements Reasons {
  readonly positions: number[] = [];
  readonly values: number[] = [];
  size = 0;
  /** Whether every fact given has held at the time. */
  areTrue = true;
  /** The length of the trail at the root, and the bounds there. */
  private root = 0;
  private readonly atRoot: Domains;
  /** The length of the trail at the time, and the claim. */
  private time = 0;
  private node = NO_NODE;
  private kind = LOWER;
  private value = 0;

  constructor(private readonly store: Store) {
    this.atRoot = store.problem.domains.copy();
  }

  /** Takes all that is on the trail now to hold for good. */
  setRoot(): void {
    const { store, atRoot } = this;
    for (; this.root < store.mark; this.root++) {
      const node = store.nodeAt(this.root);
      if (node !== NO_NODE)
        [atRoot.lower[node], atRoot.upper[node]] = [store.domains.lower[node], store.domains.upper[node]];
    }
  }

  /** Takes the root back to an earlier length of the trail, to which the store is about to return. */
  lowerRoot(mark: number): void {
    const { entries, olds } = this.store.trail;
    while (this.root > mark) {
      const entry = entries[--this.root];
      if ((entry & 3) <= UPPER)
        ((entry & 3) === LOWER ? this.atRoot.lower : this.atRoot.upper)[entry >> 2] = olds[this.root];
    }
  }

  /** Starts on a claim, with the facts so far kept. */
  claim(time: number, node: number, kind: number, value: number): void {
    this.time = time;
    this.node = node;
    this.kind = kind;
    this.value = value;
    this.areTrue = true;
  }

  get isFailure(): boolean {
    return this.node === NO_NODE;
  }

  raised({ node, scale, offset }: View): number {
    const isMeant = node === this.node && node !== NO_NODE && this.kind === (scale > 0 ? LOWER : UPPER);
    return isMeant ? scale * this.value + offset - Math.abs(scale) + 1 : NaN;
  }

  lowered({ node, scale, offset }: View): number {
    const isMeant = node === this.node && node !== NO_NODE && this.kind === (scale > 0 ? UPPER : LOWER);
    return isMeant ? scale * this.value + offset + Math.abs(scale) - 1 : NaN;
  }

  removed({ node, scale, offset }: View): number {
    return node === this.node && node !== NO_NODE && this.kind === HOLE ? scale * this.value + offset : NaN;
  }

  min({ node, scale, offset }: View): number {
    return node === NO_NODE ? offset : scale * this.boundOf(node, scale > 0 ? LOWER : UPPER) + offset;
  }

  max({ node, scale, offset }: View): number {
    return node === NO_NODE ? offset : scale * this.boundOf(node, scale > 0 ? UPPER : LOWER) + offset;
  }

  isFixed({ node }: View): boolean {
    return node === NO_NODE || this.boundOf(node, LOWER) === this.boundOf(node, UPPER);
  }

  has({ node, scale, offset }: View, value: number): boolean {
    if (node === NO_NODE) return value === offset;
    const own = (value - offset) / scale;
    if (this.store.contains(node, own)) return true;
    if (
      own < this.boundOf(node, LOWER) ||
      own > this.boundOf(node, UPPER) ||
      !this.store.problem.domains.has(node, own)
    )
      return false;
    const hole = this.store.holeAt(node, own);
    return hole < 0 || hole >= this.time;
  }

  atLeast(view: View, value = this.min(view)): true {
    const { node, scale, offset } = view;
    if (node === NO_NODE) this.areTrue &&= offset >= value;
    else if (scale > 0) this.addBound(node, LOWER, Math.ceil((value - offset) / scale));
    else this.addBound(node, UPPER, Math.floor((value - offset) / scale));
    return true;
  }

  atMost(view: View, value = this.max(view)): true {
    const { node, scale, offset } = view;
    if (node === NO_NODE) this.areTrue &&= offset <= value;
    else if (scale > 0) this.addBound(node, UPPER, Math.floor((value - offset) / scale));
    else this.addBound(node, LOWER, Math.ceil((value - offset) / scale));
    return true;
  }

  bounds({ node }: View): true {
    if (node === NO_NODE) return true;
    this.addBound(node, LOWER, this.boundOf(node, LOWER));
    this.addBound(node, UPPER, this.boundOf(node, UPPER));
    return true;
  }

  without({ node, scale, offset }: View, value: number): true {
    if (node === NO_NODE) this.areTrue &&= offset !== value;
    else this.addAbsence(node, (value - offset) / scale);
    return true;
  }

  domain(view: View): true {
    if (view.node !== NO_NODE) this.addHoles(view.node, this.boundOf(view.node, LOWER), this.boundOf(view.node, UPPER));
    return this.bounds(view);
  }

  sumAtLeast(views: readonly View[], total: number): true {
    let spare = -total;
    for (const view of views) spare += this.min(view);
    this.areTrue &&= spare >= 0;
    for (const { node, scale } of views) if (node !== NO_NODE) spare = this.addTerm(node, scale, spare, true);
    return true;
  }

  /** A bound of a node at the time. */
  boundOf(node: number, kind: number): number {
    const { trail, domains } = this.store;
    let bound = kind === LOWER ? domains.lower[node] : domains.upper[node];
    for (let at = trail.latest[4 * node + kind]; at >= this.time; at = trail.previous[at]) bound = trail.olds[at];
    return bound;
  }

  /** Gives the bound that keeps `rate × node` up, less what a sum can spare. Returns what it can spare after that. */
  addTerm(node: number, rate: number, spare: number, isExact: boolean): number {
    const kind = rate > 0 ? LOWER : UPPER;
    if (this.store.trail.latest[4 * node + kind] < this.root) return spare;
    const bound = this.boundOf(node, kind);
    const usable = isExact ? spare : spare * (1 - SUM_ERROR);
    const gained = rate * (bound - (kind === LOWER ? this.atRoot.lower[node] : this.atRoot.upper[node]));
    if (gained <= usable) return spare - gained;
    const given = usable > 0 && this.atRoot.integer[node] === 1 ? Math.trunc(usable / rate) : 0;
    this.addBound(node, kind, bound - given);
    return spare - rate * given;
  }

  addBound(node: number, kind: number, value: number): void {
    const { trail, domains } = this.store;
    const sign = kind === LOWER ? 1 : -1;
    if (sign * (kind === LOWER ? this.atRoot.lower[node] : this.atRoot.upper[node]) >= sign * value) return;
    if (!(sign * (kind === LOWER ? domains.lower[node] : domains.upper[node]) >= sign * value))
      return void (this.areTrue = false);
    let at = trail.latest[4 * node + kind];
    while (sign * trail.olds[at] >= sign * value) at = trail.previous[at];
    this.add(at, value);
  }

  addAbsence(node: number, value: number): void {
    if (!this.atRoot.has(node, value)) return;
    const hole = this.store.holeAt(node, value);
    if (hole >= 0) this.add(hole, value);
    else if (value < this.store.domains.lower[node]) this.addBound(node, LOWER, value + 1);
    else this.addBound(node, UPPER, value - 1);
  }

  /** Gives the holes that a node had within a range. */
  addHoles(node: number, from: number, to: number): void {
    const { latest, previous, olds } = this.store.trail;
    if (latest[4 * node + HOLE] < this.root) return;
    if (to - from < SHORT_RANGE) {
      for (let value = Math.ceil(from); value <= to; value++) {
        const at = this.store.holeAt(node, value);
        if (at < this.time) this.add(at, value);
      }
      return;
    }
    for (let at = latest[4 * node + HOLE]; at >= this.root; at = previous[at])
      if (at < this.time && olds[at] >= from && olds[at] <= to) this.add(at, olds[at]);
  }

  private add(position: number, value: number): void {
    if (position >= this.time) this.areTrue = false;
    if (position < this.root) return;
    this.positions[this.size] = position;
    this.values[this.size++] = value;
  }
}
