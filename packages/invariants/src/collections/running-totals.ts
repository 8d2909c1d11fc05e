import { type Collection, Summary } from '@oneway/core';
import { withIndex } from './stretches.js';

/** The totals of an amount per position, from the front of a collection. */
export abstract class RunningTotals extends Summary {
  private totals = new Float64Array(16);

  constructor(protected readonly collection: Collection) {
    super();
  }

  /** The amount at a position, which may depend on the items up to it. */
  protected abstract amountAt(position: number): number;

  /** The total from position `from` up to but not including `end`. */
  between(from: number, end: number): number {
    if (end > this.head) this.extend(end);
    return this.totals[end] - this.totals[from];
  }

  private extend(end: number): void {
    this.totals = withIndex(this.totals, end);
    for (let at = this.head; at < end; at++) this.totals[at + 1] = this.totals[at] + this.amountAt(at);
    this.head = end;
  }
}
