import type { Random } from '@oneway/core';
import { HOLE, type LearningListener, type LearningStore, LOWER } from '@oneway/models';
import { ActivityOrder } from './activity-order.js';

/** The share of the variables by which one can be out of its place in the first order. */
const FIRST_NOISE = 0.01;

/** Decides on the integer that has been in most dead ends lately, and towards the value that it last had (VSIDS). */
export class ActivityBranching implements LearningListener {
  /** By node: the value to go towards. */
  readonly phase: Float64Array;
  readonly order: ActivityOrder;
  /** By node: the least value of the upper side, where a dead end last split its range; or NaN. */
  private readonly split: Float64Array;

  constructor(
    private readonly store: LearningStore,
    random: Random,
  ) {
    const { domains } = store;
    this.phase = domains.lower.map((_, node) => domains.nearest(node, 0));
    this.split = domains.lower.map(() => NaN);
    const initial = new Float64Array(domains.lower.length);
    // Until there are dead ends to go by, the variables come about in the order that their author gave them.
    for (const node of store.variables)
      initial[node] = 1e-3 * (2 - node / initial.length + FIRST_NOISE * random.float());
    this.order = new ActivityOrder(initial);
    store.listener = this;
  }

  onFact(node: number, kind: number, value: number): void {
    this.order.bump(node);
    this.split[node] = kind === HOLE ? NaN : kind === LOWER ? value : value + 1;
  }

  onUndo(node: number): void {
    const { lower, upper } = this.store.domains;
    if (lower[node] === upper[node]) this.phase[node] = lower[node];
    this.order.insert(node);
  }

  /** False when every integer is fixed. A guide takes the place of the phases. */
  decide(guide = this.phase): boolean {
    const { store, order } = this;
    const { lower, upper, integer } = store.domains;
    let node = order.pop();
    for (; node >= 0 && (lower[node] === upper[node] || integer[node] === 0); store.meter.work += 12)
      node = order.pop();
    if (node < 0) return false;
    const value = store.nearest(node, guide[node]);
    const split = this.split[node];
    const isSplit = split > lower[node] && split <= upper[node];
    if (!isSplit) store.decide(node, value, value);
    else if (value >= split) store.decide(node, split, Infinity);
    else store.decide(node, -Infinity, split - 1);
    if (lower[node] < upper[node]) order.insert(node);
    return true;
  }
}
