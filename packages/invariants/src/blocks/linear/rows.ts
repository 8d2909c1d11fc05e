import { Growable } from '@oneway/core';

/** A row with fractional data counts as met when it is missed by no more than this. See `toleranceOf`. */
export const FEASIBILITY_TOLERANCE = 5e-7;
/** The share of a large bound that floating-point sums cannot resolve. */
const RELATIVE_TOLERANCE = 1e-12;

/** A sparse matrix, line by line: line `i` has the entries `start[i] … start[i + 1] − 1`. */
export interface SparseMatrix {
  readonly start: Int32Array;
  /** Each entry's node in a matrix of rows, or its row in a matrix of columns. */
  readonly target: Int32Array;
  readonly coefficient: Float64Array;
}

/**
 * Constraints `lower ≤ Σ coefficient × node ≤ upper`. No row has a node twice, or a zero coefficient. This is a class
 * so that all sets of rows share one hidden class, on which the speed of the loops over them depends.
 */
export class Rows implements SparseMatrix {
  readonly count: number;
  readonly start: Int32Array;
  readonly target: Int32Array;
  readonly coefficient: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A row that is missed by no more than this is met. 0 for a row of integers. */
  readonly tolerance: Float64Array;
  /** The row's position in the quality vector, and what a unit of its violation adds there. */
  readonly level: Int32Array;
  readonly price: Float64Array;
  /** The constraint of the model that the row stands for, or −1. */
  readonly origin: Int32Array;

  constructor(data: RowData) {
    this.count = data.lower.length;
    this.start = data.start;
    this.target = data.target;
    this.coefficient = data.coefficient;
    this.lower = data.lower;
    this.upper = data.upper;
    this.tolerance = data.tolerance;
    this.level = data.level;
    this.price = data.price;
    this.origin = data.origin;
  }

  /** The same rows with some of their arrays replaced. */
  with(changes: Partial<RowData>): Rows {
    return new Rows({ ...this, ...changes });
  }

  length(row: number): number {
    return this.start[row + 1] - this.start[row];
  }
}

type RowData = Omit<Rows, 'count' | 'with' | 'length'>;

/** `Σ cost × node + offset`, to be minimised. */
export interface Objective {
  readonly cost: Float64Array;
  readonly offset: number;
}

/** The tolerance of a fractional row. It shrinks with coefficients below 1, so that a scaled-down row still binds. */
export function toleranceOf(largestCoefficient: number, lower: number, upper: number): number {
  const nearer = Math.min(Math.abs(lower), Math.abs(upper));
  const magnitude = nearer < Infinity ? nearer : 0;
  return FEASIBILITY_TOLERANCE * Math.min(1, largestCoefficient || 1) + RELATIVE_TOLERANCE * magnitude;
}

/** `Σ coefficient × value` over one line of a matrix. */
export function activityOf({ start, target, coefficient }: SparseMatrix, line: number, values: Float64Array): number {
  let activity = 0;
  for (let entry = start[line], end = start[line + 1]; entry < end; entry++) {
    activity += coefficient[entry] * values[target[entry]];
  }
  return activity;
}

/**
 * By how much an assignment misses a row. The sum is compensated (Neumaier, 1974), so that huge terms which cancel do
 * not swallow the others, and one that overflows meets nothing.
 */
export function violationOf(rows: Rows, row: number, values: Float64Array): number {
  if (rows.tolerance[row] === 0) return violationAt(rows, row, activityOf(rows, row, values));
  const { start, target, coefficient } = rows;
  let sum = 0;
  let lost = 0;
  for (let entry = start[row], end = start[row + 1]; entry < end; entry++) {
    const term = coefficient[entry] * values[target[entry]];
    const next = sum + term;
    lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
  }
  return Number.isFinite(sum) ? violationAt(rows, row, sum + lost) : Number.MAX_VALUE;
}

/** By how much a row is missed at the given activity; 0 within its tolerance. */
export function violationAt(rows: Rows, row: number, activity: number): number {
  const over = activity - rows.upper[row];
  const under = rows.lower[row] - activity;
  const miss = over > under ? over : under;
  return miss > 0 && miss > rows.tolerance[row] ? miss : 0;
}

/** The objective's value for the given values of the nodes. */
export function objectiveAt({ cost, offset }: Objective, values: Float64Array): number {
  let total = 0;
  for (let node = 0; node < cost.length; node++) total += cost[node] * values[node];
  return total + offset;
}

/** Collects rows: the terms of one, then `finish`, then the terms of the next. */
export class RowsBuilder {
  private readonly start = new Growable(Int32Array);
  private readonly target = new Growable(Int32Array);
  private readonly coefficient = new Growable(Float64Array);
  private readonly lower = new Growable(Float64Array);
  private readonly upper = new Growable(Float64Array);
  private readonly tolerance = new Growable(Float64Array);
  private readonly level = new Growable(Int32Array);
  private readonly price = new Growable(Float64Array);
  private readonly origin = new Growable(Int32Array);

  constructor() {
    this.start.push(0);
  }

  get count(): number {
    return this.lower.length;
  }

  addTerm(node: number, coefficient: number): void {
    this.target.push(node);
    this.coefficient.push(coefficient);
  }

  finish(lower: number, upper: number, tolerance: number, level: number, price: number, origin = -1): void {
    this.start.push(this.target.length);
    this.lower.push(lower);
    this.upper.push(upper);
    this.tolerance.push(tolerance);
    this.level.push(level);
    this.price.push(price);
    this.origin.push(origin);
  }

  /** Finishes a row that stands for one of `rows`, with the same tolerance, level, price and origin. */
  finishLike(rows: Rows, row: number, lower: number, upper: number): void {
    this.finish(lower, upper, rows.tolerance[row], rows.level[row], rows.price[row], rows.origin[row]);
  }

  copyRow(rows: Rows, row: number): void {
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      this.addTerm(rows.target[entry], rows.coefficient[entry]);
    }
    this.finishLike(rows, row, rows.lower[row], rows.upper[row]);
  }

  /** The rows so far, without a copy. */
  build(): Rows {
    return new Rows({
      start: this.start.view(),
      target: this.target.view(),
      coefficient: this.coefficient.view(),
      lower: this.lower.view(),
      upper: this.upper.view(),
      tolerance: this.tolerance.view(),
      level: this.level.view(),
      price: this.price.view(),
      origin: this.origin.view(),
    });
  }
}
