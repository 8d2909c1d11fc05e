import { blameInvariant, type Decoding, InvariantError, type Legs, remember } from '@oneway/core';
import { AXES, Distances, type Metric, metrics, type Rounding, roundings } from './distances.js';

type Compute = (from: number, to: number) => number;

/** Up to this many points get a matrix, which is faster to read than a distance is to work out, while it fits a cache. */
const MOST_TABULATED = 1100;

const legsByCells = new WeakMap<Float64Array, LegCosts>();
const legsByCoordinates = new WeakMap<Float64Array, Map<string, LegCosts>>();

/** The settings that say what a codec's list of costs holds: a matrix row by row, or coordinates to measure between. */
export const MEASURE = { metric: 'matrix', scale: 1, rounding: 'none' };
export type Measure = typeof MEASURE;

/** The costs of legs, in a square matrix, between points or by a function. One class serves all, so that a hot loop sees one shape. */
export class LegCosts implements Legs {
  /** Whether every cost is a whole number, and the least and the greatest of them, as far as that is known. */
  readonly isInteger: boolean;
  readonly least: number;
  readonly most: number;
  /** How many places there are, unless a function gives the costs. */
  readonly side: number;

  /** `cells` has the matrix row by row, or is empty if there is a function or there are many points. */
  private constructor(
    readonly cells: Float64Array,
    readonly compute?: Compute,
    private readonly distances?: Distances,
  ) {
    this.side = distances?.count ?? Math.round(Math.sqrt(cells.length));
    let [isInteger, least, most] = compute ? [false, -Infinity, Infinity] : [true, cells[0] ?? 0, cells[0] ?? 0];
    for (let at = 0; at < cells.length; at++) {
      isInteger &&= Number.isInteger(cells[at]);
      if (cells[at] < least) least = cells[at];
      if (cells[at] > most) most = cells[at];
    }
    if (distances && cells.length === 0) [isInteger, most] = [distances.rounding !== 'none', distances.upperBound()];
    [this.isInteger, this.least, this.most] = [isInteger, least, most];
  }

  /** The same array gives the same object, by which lists know that they can share summaries. */
  static ofMatrix(cells: Float64Array): LegCosts {
    return remember(legsByCells, cells, () => new LegCosts(cells));
  }

  /** The same coordinates, measured alike, give the same object. */
  static ofPoints(coordinates: Float64Array, { metric, scale, rounding }: Measure): LegCosts {
    const known = remember(legsByCoordinates, coordinates, () => new Map<string, LegCosts>());
    return remember(known, `${metric} ${scale} ${rounding}`, () => {
      const distances = new Distances(coordinates, metric as Metric, scale, rounding as Rounding);
      const side = distances.count <= MOST_TABULATED ? distances.count : 0;
      const cells = new Float64Array(side * side);
      for (let from = 0; from < side; from++)
        for (let to = 0; to < side; to++) cells[from * side + to] = distances.between(from, to);
      return new LegCosts(cells, undefined, distances);
    });
  }

  /** The costs whose `numbers` and `measure` these are. */
  static decode(numbers: Float64Array, measure: Measure, { pool }: Decoding): LegCosts {
    const shared = pool.intern(numbers);
    return measure.metric === MEASURE.metric ? LegCosts.ofMatrix(shared) : LegCosts.ofPoints(shared, measure);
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

  /** What a codec stores, together with `measure`. */
  get numbers(): Float64Array {
    return this.distances?.coordinates ?? this.cells;
  }

  get measure(): Measure {
    const { metric, scale, rounding } = this.distances ?? MEASURE;
    return { metric, scale, rounding };
  }

  between(from: number, to: number): number {
    if (this.cells.length > 0) return this.cells[from * this.side + to];
    return this.distances ? this.distances.between(from, to) : (this.compute as Compute)(from, to);
  }
}

export const placeCount = ({ length }: Float64Array, { metric }: Measure): number =>
  metric === MEASURE.metric ? Math.sqrt(length) : length / AXES;

/** Whether these are the cells of a square matrix or the coordinates of points, and each place is one of theirs or −1. */
export function hasPlaces(numbers: Float64Array, measure: Measure, places: readonly number[]): boolean {
  const { metric, scale, rounding } = measure;
  const isMatrix = metric === MEASURE.metric;
  const isKnown = isMatrix
    ? scale === MEASURE.scale && rounding === MEASURE.rounding
    : metrics.includes(metric as Metric) && roundings.includes(rounding as Rounding) && scale > 0;
  const side = placeCount(numbers, measure);
  return (
    isKnown && Number.isInteger(side) && places.every((place) => Number.isInteger(place) && place >= -1 && place < side)
  );
}
