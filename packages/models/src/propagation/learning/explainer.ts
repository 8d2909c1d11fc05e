import { NO_NODE } from '@oneway/core';
import type { Entry } from '../filter-queue.js';
import type { Store } from '../store.js';
import { FILTER, HOLE, LOWER, NOGOOD, ROW, UPPER } from '../trail.js';
import { EQUAL } from './facts.js';
import type { Nogoods } from './nogoods.js';
import { Premises } from './premises.js';

/** Works out, when asked and not before, why a store has made a change or has failed. The store has no soft rows. */
export class Explainer {
  readonly premises: Premises;
  /** If it is given, it gathers the cause of all that is explained. */
  causes: Set<number> | undefined = undefined;

  constructor(
    private readonly store: Store,
    private readonly nogoods: Nogoods,
  ) {
    this.premises = new Premises(store);
  }

  /** Why the change at a position, which is no decision, reaches the value that is needed of it. */
  explain(position: number, needed: number): Premises {
    const { premises } = this;
    const { entries, causes, olds, asked } = this.store.trail;
    const node = entries[position] >> 2;
    const kind = entries[position] & 3;
    const wanted = asked[position];
    premises.size = 0;
    if (kind === HOLE || Number.isNaN(wanted)) {
      this.explainClaim(causes[position], position, node, HOLE, olds[position]);
      if (kind !== HOLE) premises.addBound(node, kind, olds[position]);
    } else {
      this.explainClaim(
        causes[position],
        position,
        node,
        kind,
        this.whole(node, kind, kind === LOWER ? Math.min(needed, wanted) : Math.max(needed, wanted)),
      );
    }
    // A bound goes on past any holes.
    const from = Number.isNaN(wanted) ? olds[position] : wanted;
    if (kind === LOWER && needed > from) premises.addHoles(node, from, needed - 1);
    if (kind === UPPER && needed < from) premises.addHoles(node, needed + 1, from);
    return premises;
  }

  explainFailure(): Premises {
    const { premises } = this;
    const { cause, position, node, kind, value } = this.store.failure;
    premises.size = 0;
    premises.claim(position, node, kind, value);
    if (node === NO_NODE || kind === HOLE) {
      this.explainClaim(cause, position, node, kind, value);
      premises.bounds({ node, scale: 1, offset: 0 });
      return premises;
    }
    // It is enough to show that the bound has just passed the other one.
    const other = premises.boundOf(node, kind ^ 1);
    this.explainClaim(cause, position, node, kind, kind === LOWER ? other + 1 : other - 1);
    premises.addBound(node, kind ^ 1, other);
    return premises;
  }

  private whole(node: number, kind: number, value: number): number {
    return this.store.domains.integer[node] === 0 ? value : kind === LOWER ? Math.ceil(value) : Math.floor(value);
  }

  private explainClaim(cause: number, time: number, node: number, kind: number, value: number): void {
    this.premises.claim(time, node, kind, value);
    this.causes?.add(cause);
    if ((cause & 3) === ROW) this.byRow(cause >> 2, node, kind, value);
    if ((cause & 3) === NOGOOD) this.byNogood(cause >> 2, node === NO_NODE);
    if ((cause & 3) === FILTER) this.byFilter(this.store.filters?.entries[cause >> 2] as Entry);
  }

  private byNogood(nogood: number, isFailure: boolean): void {
    const { premises, nogoods } = this;
    const facts = nogoods.use(nogood);
    for (let at = isFailure ? 0 : 1; at < facts.length; at++) {
      const node = nogoods.facts.nodeOf(facts[at]);
      const value = nogoods.facts.valueOf(facts[at]);
      const kind = facts[at] & 3;
      if (kind === HOLE) premises.addAbsence(node, value);
      if (kind === LOWER || kind === EQUAL) premises.addBound(node, LOWER, value);
      if (kind === UPPER || kind === EQUAL) premises.addBound(node, UPPER, value);
    }
    this.store.meter.work += 8 * facts.length;
  }

  private byFilter({ filter, scope }: Entry): void {
    const { premises } = this;
    this.store.meter.work += 30 + 6 * scope.length;
    if (filter.explain?.(premises) && premises.areTrue) return;
    premises.size = 0;
    for (const view of scope) premises.domain(view);
  }

  /** The other terms leave no room for a node to be beyond its claimed bound, or with `NO_NODE`, no room at all. */
  private byRow(row: number, node: number, kind: number, value: number): void {
    const { premises, store } = this;
    const { start, target, coefficient, tolerance } = store.rows;
    const [first, end] = [start[row], start[row + 1]];
    let side = node === NO_NODE && this.excessOf(row, 1, node) > tolerance[row] ? 1 : -1;
    let own = 0;
    for (let entry = first; node !== NO_NODE && entry < end; entry++) {
      if (target[entry] !== node) continue;
      side = coefficient[entry] > 0 === (kind === UPPER) ? 1 : -1;
      own = side * coefficient[entry] * (value + store.domains.integer[node] * (kind === UPPER ? 1 : -1));
    }
    const isExact = tolerance[row] === 0;
    const excess = own + this.excessOf(row, side, node);
    let spare = Math.max(0, isExact ? Math.ceil(excess) - 1 : excess - 2 * tolerance[row]);
    for (let entry = first; entry < end; entry++)
      if (target[entry] !== node) spare = premises.addTerm(target[entry], side * coefficient[entry], spare, isExact);
    store.meter.work += 20 + 6 * (end - first);
  }

  /** By how much the least that all terms but one node's add up to is beyond the limit on one side. */
  private excessOf(row: number, side: number, node: number): number {
    const { start, target, coefficient, lower, upper } = this.store.rows;
    let excess = side > 0 ? -upper[row] : lower[row];
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const rate = side * coefficient[entry];
      if (target[entry] !== node) excess += rate * this.premises.boundOf(target[entry], rate > 0 ? LOWER : UPPER);
    }
    return excess;
  }
}
