import { Growable, type Meter } from '@oneway/core';
import type { SparseMatrix } from '@oneway/invariants';
import { CountBuckets } from './count-buckets.js';
import { SparseLines, Triples } from './sparse-lines.js';

/** A pivot is at least this share of its column's largest entry. More is steadier, and fills in more. */
const THRESHOLD = 0.1;
/** Nothing smaller is a pivot. */
const SMALLEST_PIVOT = 1e-9;
/** The search for a pivot settles for the best in this many lines. */
const SEARCHED_LINES = 4;

/**
 * Gaussian elimination of a simplex basis, with pivots that fill in little (Markowitz, 1957; Suhl and Suhl, 1990). In what it
 * leaves, a column is known by the row of its pivot.
 */
export class Elimination {
  /** The factors without their diagonals, of which the lower one's is all ones. */
  readonly lower = new Triples();
  readonly upper = new Triples();
  readonly diagonal: Float64Array;
  /** The rows in the order of their pivots, but for those of the unit vectors, which come before all. */
  readonly order = new Growable(Int32Array);

  /** What is still to be eliminated. Of the rows, only the pattern is kept up. */
  private readonly columns: SparseLines;
  private readonly rows: SparseLines;
  private readonly columnsByCount: CountBuckets;
  private readonly rowsByCount: CountBuckets;
  private readonly entries = new Triples();
  private readonly rowOfColumn: Int32Array;
  private readonly multiplier: Float64Array;
  /** For a row of the pivot's column: the last column that was seen to have an entry in it, plus 1. Otherwise 0. */
  private readonly seenIn: Int32Array;
  private pivotRow = -1;
  private pivotColumn = -1;

  /** The last `size` columns of the matrix are the unit vectors. */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly size: number,
    private readonly meter: Meter,
  ) {
    [this.columns, this.rows] = [new SparseLines(size), new SparseLines(size)];
    [this.columnsByCount, this.rowsByCount] = [new CountBuckets(size), new CountBuckets(size)];
    [this.diagonal, this.multiplier] = [new Float64Array(size), new Float64Array(size)];
    [this.rowOfColumn, this.seenIn] = [new Int32Array(size), new Int32Array(size)];
  }

  /** Reorders `basic` by the rows of the pivots. Unit vectors take the place of columns that depend on the others. */
  run(basic: Int32Array): void {
    const { diagonal, rowOfColumn, order, size } = this;
    const firstUnit = this.matrix.start.length - 1 - size;
    const others = basic.filter((column) => column < firstUnit);
    order.length = 0;
    diagonal.fill(0);
    for (let at = 0; at < size; at++) if (basic[at] >= firstUnit) diagonal[basic[at] - firstUnit] = 1;
    this.load(others);
    while (order.length < others.length && this.findPivot()) this.eliminate(this.pivotRow, this.pivotColumn);
    for (let row = 0; row < size; row++) basic[row] = firstUnit + row;
    for (let column = 0; column < others.length; column++)
      if (rowOfColumn[column] >= 0) basic[rowOfColumn[column]] = others[column];
    if (order.length < others.length) return this.run(basic);
    const { data, length } = this.upper.columns;
    for (let entry = 0; entry < length; entry++) data[entry] = rowOfColumn[data[entry]];
    this.meter.work += 8 * size + 12 * (length + this.lower.rows.length);
  }

  private load(others: Int32Array): void {
    const { entries, upper, columns, rows, diagonal } = this;
    const { start, target, coefficient } = this.matrix;
    for (const part of [entries, upper, this.lower, this.columnsByCount, this.rowsByCount]) part.clear();
    for (let column = 0; column < others.length; column++) {
      this.rowOfColumn[column] = -1;
      for (let entry = start[others[column]], end = start[others[column] + 1]; entry < end; entry++)
        (diagonal[target[entry]] === 0 ? entries : upper).push(target[entry], column, coefficient[entry]);
    }
    columns.fill(entries.columns, entries.rows, entries.values);
    rows.fill(entries.rows, entries.columns, entries.values);
    for (let column = 0; column < others.length; column++) this.columnsByCount.insert(column, columns.length[column]);
    for (let row = 0; row < this.size; row++) if (diagonal[row] === 0) this.rowsByCount.insert(row, rows.length[row]);
  }

  private findPivot(): boolean {
    const { columns, rows, columnsByCount, rowsByCount } = this;
    let leastFill = Infinity;
    for (let count = 1, searched = 0; count <= this.size; count++) {
      const enough = (count - 1) * (count - 1);
      for (let column = columnsByCount.first[count]; column >= 0; column = columnsByCount.next[column]) {
        const least = this.leastPivotIn(column);
        for (let at = columns.start[column], end = at + count; at < end; at++) {
          const fill = (count - 1) * (rows.length[columns.target[at]] - 1);
          if (fill >= leastFill || Math.abs(columns.value[at]) < least) continue;
          leastFill = fill;
          this.pivotRow = columns.target[at];
          this.pivotColumn = column;
        }
        if (leastFill <= enough || (++searched >= SEARCHED_LINES && leastFill < Infinity)) return true;
      }
      for (let row = rowsByCount.first[count]; row >= 0; row = rowsByCount.next[row]) {
        for (let at = rows.start[row], end = at + count; at < end; at++) {
          const column = rows.target[at];
          const fill = (count - 1) * (columns.length[column] - 1);
          if (fill >= leastFill || Math.abs(columns.value[columns.find(column, row)]) < this.leastPivotIn(column))
            continue;
          leastFill = fill;
          this.pivotRow = row;
          this.pivotColumn = column;
        }
        if (leastFill <= enough || (++searched >= SEARCHED_LINES && leastFill < Infinity)) return true;
      }
    }
    return leastFill < Infinity;
  }

  private leastPivotIn(column: number): number {
    const { start, length, value } = this.columns;
    let largest = 0;
    for (let at = start[column], end = at + length[column]; at < end; at++)
      if (Math.abs(value[at]) > largest) largest = Math.abs(value[at]);
    this.meter.work += length[column];
    return Math.max(SMALLEST_PIVOT, THRESHOLD * largest);
  }

  private eliminate(row: number, column: number): void {
    const { columns, rows, multiplier, seenIn } = this;
    const pivot = columns.remove(column, row);
    const from = columns.start[column];
    const to = from + columns.length[column];
    this.diagonal[row] = pivot;
    this.order.push(row);
    this.rowOfColumn[column] = row;
    this.columnsByCount.remove(column);
    this.rowsByCount.remove(row);
    for (let at = from; at < to; at++) {
      const below = columns.target[at];
      this.lower.push(below, row, (multiplier[below] = columns.value[at] / pivot));
      seenIn[below] = column + 1;
      rows.remove(below, column);
    }
    for (let at = rows.start[row], end = at + rows.length[row]; at < end; at++) {
      const other = rows.target[at];
      if (other === column) continue;
      const value = columns.remove(other, row);
      this.upper.push(row, other, value);
      if (to > from) this.subtract(other, value, from, to);
      this.columnsByCount.move(other, columns.length[other]);
    }
    for (let at = from; at < to; at++) {
      seenIn[columns.target[at]] = 0;
      this.rowsByCount.move(columns.target[at], rows.length[columns.target[at]]);
    }
  }

  /** Takes a multiple of the multipliers, whose rows are at `from … to − 1`, off a column. */
  private subtract(column: number, factor: number, from: number, to: number): void {
    const { columns, multiplier, seenIn } = this;
    const { target, value } = columns;
    for (let at = columns.start[column], end = at + columns.length[column]; at < end; at++) {
      if (seenIn[target[at]] === 0) continue;
      value[at] -= factor * multiplier[target[at]];
      seenIn[target[at]] = column + 1;
    }
    for (let at = from; at < to; at++) {
      const row = target[at];
      if (seenIn[row] === column + 1) continue;
      columns.add(column, row, -factor * multiplier[row]);
      this.rows.add(row, column, 0);
    }
    this.meter.work += (columns.length[column] + to - from) >> 1;
  }
}
