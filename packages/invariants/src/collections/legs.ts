import { blameInvariant, InvariantError, type Legs, remember } from '@oneway/core';

type Compute = (from: number, to: number) => number;

const legsByCells = new WeakMap<Float64Array, LegCosts>();

/** The costs of legs, in a square matrix or by a function. One class serves both, so that a hot loop sees one shape. */
export class LegCosts implements Legs {
  /** Whether every cost is a whole number, and the least and the greatest of them, as far as that is known. */
  readonly isInteger: boolean;
  readonly least: number;
  readonly most: number;
  /** How many places the matrix has. */
  readonly side: number;

  /** `cells` has the matrix row by row, or is empty if there is a function. */
  private constructor(
    readonly cells: Float64Array,
    readonly compute?: Compute,
  ) {
    this.side = Math.round(Math.sqrt(cells.length));
    let [isInteger, least, most] = compute ? [false, -Infinity, Infinity] : [true, cells[0] ?? 0, cells[0] ?? 0];
    for (let at = 0; at < cells.length; at++) {
      isInteger &&= Number.isInteger(cells[at]);
      if (cells[at] < least) least = cells[at];
      if (cells[at] > most) most = cells[at];
    }
    [this.isInteger, this.least, this.most] = [isInteger, least, most];
  }

  /** The same array gives the same object, by which lists know that they can share summaries. */
  static ofMatrix(cells: Float64Array): LegCosts {
    return remember(legsByCells, cells, () => new LegCosts(cells));
  }

  /** Searches ask for costs outside any probe, so the errors of a user's function get the invariant's `name` here. */
  static ofFunction(compute: Compute, name: string): LegCosts {
    return new LegCosts(new Float64Array(0), (from, to) => {
      try {
        const cost = compute(from, to);
        if (Number.isFinite(cost)) return cost;
        throw new InvariantError(name, `has a function that returned ${String(cost)} from ${from} to ${to}`);
      } catch (thrown) {
        throw blameInvariant(name, thrown);
      }
    });
  }

  between(from: number, to: number): number {
    return this.compute ? this.compute(from, to) : this.cells[from * this.side + to];
  }
}

/** Whether these are the cells of a square matrix, and each place is one of its own or −1. */
export function hasPlaces(cells: Float64Array, places: readonly number[]): boolean {
  const side = Math.sqrt(cells.length);
  return Number.isInteger(side) && places.every((place) => Number.isInteger(place) && place >= -1 && place < side);
}
