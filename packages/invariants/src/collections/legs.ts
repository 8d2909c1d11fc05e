import type { Legs } from '@oneway/core';

/** The costs of legs, in a square matrix or by a function. One class serves both, so that a hot loop sees one shape. */
export class LegCosts implements Legs {
  /** Whether every cost is a whole number, and the least of them, as far as that is known. */
  readonly isInteger: boolean;
  readonly least: number;
  private readonly side: number;

  /** `cells` has the matrix row by row, or is empty if there is a function. */
  constructor(
    readonly cells: Float64Array,
    readonly compute?: (from: number, to: number) => number,
  ) {
    this.side = Math.round(Math.sqrt(cells.length));
    let [isInteger, least] = compute ? [false, -Infinity] : [true, Infinity];
    for (let at = 0; at < cells.length; at++) {
      isInteger &&= Number.isInteger(cells[at]);
      if (cells[at] < least) least = cells[at];
    }
    [this.isInteger, this.least] = [isInteger, least];
  }

  between(from: number, to: number): number {
    return this.compute ? this.compute(from, to) : this.cells[from * this.side + to];
  }
}
