import { IndexSet } from '../collections/index-set.js';
import { SOFT } from './level.js';
import type { Quality } from './quality.js';

/** Each constraint's violation, and what they add up to. */
export class Ledger {
  readonly quality: Quality;
  readonly violation: Float64Array;
  /** The hard constraints that are violated, and the soft ones. */
  readonly violated: IndexSet;
  readonly unmet: IndexSet;

  /** A constraint adds `price × violation` to the quality at its `level`. */
  constructor(
    levelCount: number,
    readonly level: Int32Array,
    readonly price: Float64Array,
  ) {
    this.quality = new Float64Array(levelCount);
    this.violation = new Float64Array(level.length);
    this.violated = new IndexSet(level.length);
    this.unmet = new IndexSet(level.length);
  }

  record(constraint: number, amount: number): void {
    const before = this.violation[constraint];
    if (amount === before) return;
    const level = this.level[constraint];
    this.violation[constraint] = amount;
    this.quality[level] += this.price[constraint] * (amount - before);
    if (before === 0) (level === SOFT ? this.unmet : this.violated).add(constraint);
    else if (amount === 0) (level === SOFT ? this.unmet : this.violated).delete(constraint);
  }

  /** Adds the quality up afresh, which sheds the rounding errors that `record` gathers. */
  recount(objective: number): void {
    this.quality.fill(0);
    this.quality[SOFT] = objective;
    for (const { items, size } of [this.violated, this.unmet]) {
      for (let i = 0; i < size; i++) {
        this.quality[this.level[items[i]]] += this.price[items[i]] * this.violation[items[i]];
      }
    }
  }
}
