import { Growable, type Meter } from '@oneway/core';
import type { SparseMatrix } from '@oneway/invariants';
import { Elimination } from './elimination.js';
import { NEGLIGIBLE, SparseVector } from './sparse-vector.js';
import { Triangle } from './triangle.js';

/** The LU factors of a simplex basis, kept up as its columns are replaced (Forrest and Tomlin, 1972). */
export class BasisFactors {
  private readonly elimination: Elimination;
  private readonly lowerColumns: Triangle;
  private readonly lowerRows: Triangle;
  private readonly upperColumns: Triangle;
  private readonly upperRows: Triangle;
  /** The pivots whose lines of the lower factor have entries. */
  private readonly lowerColumnOrder = new Growable(Int32Array);
  private readonly lowerRowOrder = new Growable(Int32Array);
  /** By row; −1 for the pivot of a unit vector. */
  private readonly placeInOrder: Int32Array;
  /** Each update has taken multiples of other rows off one row, by the entries up to its end. */
  private readonly updatedRow = new Growable(Int32Array);
  private readonly updateEnd = new Growable(Int32Array);
  private readonly updateTarget = new Growable(Int32Array);
  private readonly updateValue = new Growable(Float64Array);
  /** The entering column and the leaving row, half way through their solves. */
  private readonly spike: SparseVector;
  private readonly rowOfUpperInverse: SparseVector;
  /** What a transposed solve starts with at the unit vectors' pivots, which nothing changes. */
  private readonly atUnits: SparseVector;

  /** The last `size` columns are the unit vectors. */
  constructor(
    columns: SparseMatrix,
    size: number,
    private readonly meter: Meter,
  ) {
    this.elimination = new Elimination(columns, size, meter);
    const { diagonal } = this.elimination;
    [this.lowerColumns, this.lowerRows] = [new Triangle(size, meter), new Triangle(size, meter)];
    [this.upperColumns, this.upperRows] = [new Triangle(size, meter, diagonal), new Triangle(size, meter, diagonal)];
    [this.spike, this.rowOfUpperInverse] = [new SparseVector(size), new SparseVector(size)];
    this.atUnits = new SparseVector(size);
    this.placeInOrder = new Int32Array(size);
  }

  get updates(): number {
    return this.updatedRow.length;
  }

  /** Factors these columns afresh. It reorders them, and replaces any that depend on the others by unit vectors. */
  factor(basic: Int32Array): void {
    const { lower, upper, order } = this.elimination;
    this.elimination.run(basic);
    this.lowerColumns.fill(lower.columns, lower.rows, lower.values);
    this.lowerRows.fill(lower.rows, lower.columns, lower.values);
    this.upperColumns.fill(upper.columns, upper.rows, upper.values);
    this.upperRows.fill(upper.rows, upper.columns, upper.values);
    this.lowerColumnOrder.length = this.lowerRowOrder.length = 0;
    this.updatedRow.length = this.updateEnd.length = this.updateTarget.length = this.updateValue.length = 0;
    this.placeInOrder.fill(-1);
    for (let at = 0; at < order.length; at++) {
      const row = order.data[at];
      this.placeInOrder[row] = at;
      if (this.lowerColumns.length[row] > 0) this.lowerColumnOrder.push(row);
      if (this.lowerRows.length[row] > 0) this.lowerRowOrder.push(row);
    }
  }

  /** Multiplies by the inverse of the basis, in place. */
  solve(vector: SparseVector, isEntering = false): void {
    this.lowerColumns.solve(vector, this.lowerColumnOrder, true);
    const { values } = vector;
    const target = this.updateTarget.data;
    const value = this.updateValue.data;
    for (let update = 0, entry = 0; update < this.updates; update++) {
      let sum = 0;
      for (const end = this.updateEnd.data[update]; entry < end; entry++) sum += values[target[entry]] * value[entry];
      if (sum !== 0) vector.add(this.updatedRow.data[update], -sum);
    }
    this.meter.work += this.updates + (this.updateTarget.length >> 2);
    if (isEntering) this.spike.copy(vector);
    this.upperColumns.solve(vector, this.elimination.order, false);
  }

  /** Multiplies by the inverse of the transposed basis, in place. */
  solveTransposed(vector: SparseVector, isLeaving = false): void {
    const { start, length, target, value } = this.upperRows;
    const { values, places } = vector;
    const units = this.atUnits;
    units.clear();
    for (let at = 0, { size } = vector; at < size; at++) {
      const row = places[at];
      if (this.placeInOrder[row] >= 0) continue;
      units.add(row, values[row]);
      vector.addEntries(target, value, start[row], start[row] + length[row], -values[row]);
      values[row] = 0;
    }
    if (units.size > 0) vector.relist(places, vector.size);
    this.upperRows.solve(vector, this.elimination.order, true);
    for (let at = 0; at < units.size; at++) vector.add(units.places[at], units.values[units.places[at]]);
    if (isLeaving) this.rowOfUpperInverse.copy(vector);
    const ends = this.updateEnd.data;
    for (let update = this.updates - 1; update >= 0; update--) {
      const amount = vector.values[this.updatedRow.data[update]];
      if (Math.abs(amount) <= NEGLIGIBLE) continue;
      vector.addEntries(
        this.updateTarget.data,
        this.updateValue.data,
        update > 0 ? ends[update - 1] : 0,
        ends[update],
        -amount,
      );
    }
    this.lowerRows.solve(vector, this.lowerRowOrder, false);
  }

  /** Puts the column that was last solved as entering in the place of the row that was last solved as leaving. */
  replace(row: number, pivot: number): void {
    const { upperColumns, upperRows, spike, rowOfUpperInverse } = this;
    const { diagonal, order } = this.elimination;
    removeLine(upperRows, upperColumns, row);
    removeLine(upperColumns, upperRows, row);
    for (let at = 0; at < spike.size; at++) {
      const other = spike.places[at];
      if (other === row) continue;
      upperColumns.add(row, other, spike.values[other]);
      upperRows.add(other, row, spike.values[other]);
    }
    for (let at = 0; at < rowOfUpperInverse.size; at++) {
      const other = rowOfUpperInverse.places[at];
      if (other === row) continue;
      this.updateTarget.push(other);
      this.updateValue.push(-rowOfUpperInverse.values[other] * diagonal[row]);
    }
    this.updatedRow.push(row);
    this.updateEnd.push(this.updateTarget.length);
    diagonal[row] *= pivot;
    if (this.placeInOrder[row] >= 0) order.data[this.placeInOrder[row]] = -1;
    this.placeInOrder[row] = order.length;
    order.push(row);
    this.meter.work += 6 * spike.size + rowOfUpperInverse.size;
  }
}

/** Empties a line, and takes its entries out of the lines that cross it. */
function removeLine(own: Triangle, crossing: Triangle, line: number): void {
  for (let at = own.start[line], end = at + own.length[line]; at < end; at++) crossing.remove(own.target[at], line);
  own.length[line] = 0;
}
