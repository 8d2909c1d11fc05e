import type { Meter } from '@oneway/core';
import { RatioTest, SMALLEST_PIVOT } from './ratio-test.js';
import { SparseVector } from './sparse-vector.js';
import { AT_LOWER, AT_UPPER, BASIC, type Vertex } from './vertex.js';

/** The pivot is worked out by its row and by its column. They may differ by this share before the factors are suspect. */
const DISAGREEMENT = 1e-6;
/** A pivot row that is made of more entries per variable than this is listed afterwards. */
const DENSE_SHARE = 1;
const LEAST_WEIGHT = 1e-4;

/** The steps of the dual simplex method, with steepest edges (Koberstein, 2005). */
export class Pivoting {
  private readonly ratioTest: RatioTest;
  private readonly inverseRow: SparseVector;
  private readonly pivotRow: SparseVector;
  private readonly pivotColumn: SparseVector;

  constructor(
    private readonly vertex: Vertex,
    private readonly meter: Meter,
  ) {
    this.ratioTest = new RatioTest(vertex);
    this.inverseRow = new SparseVector(vertex.basic.length);
    this.pivotColumn = new SparseVector(vertex.basic.length);
    this.pivotRow = new SparseVector(vertex.values.length);
  }

  /** Makes one basic variable that is out of its bounds leave. `unsteady` changes nothing, and calls for fresh factors. */
  step(): 'pivoted' | 'optimal' | 'infeasible' | 'unsteady' {
    const { vertex, pivotRow, pivotColumn } = this;
    const row = this.chooseRow();
    if (row < 0) return 'optimal';
    const leaving = vertex.basic[row];
    const excess = vertex.excessOf(leaving);
    this.findPivotRow(row);
    const entering = this.ratioTest.choose(pivotRow, excess);
    if (entering < 0) return 'infeasible';
    const { start, target, coefficient } = vertex.form.columns;
    pivotColumn.clear();
    pivotColumn.addEntries(target, coefficient, start[entering], start[entering + 1], 1);
    vertex.factors.solve(pivotColumn, true);
    const pivot = pivotColumn.values[row];
    const allowed = vertex.factors.updates > 0 ? DISAGREEMENT : Math.sqrt(DISAGREEMENT);
    if (!(Math.abs(pivot - pivotRow.values[entering]) <= allowed * Math.abs(pivot))) return 'unsteady';
    this.updateWeights(entering, pivot);
    this.updateValues(row, entering, excess);
    this.updateReducedCosts(leaving, entering);
    vertex.factors.replace(row, pivot);
    return 'pivoted';
  }

  /** After an infeasible step: entries whose sum with the variables must be 0, and the least that it is within the bounds. */
  infeasibleRow(): { entries: Float64Array; margin: number } {
    const { vertex } = this;
    const { lower, upper, basic } = vertex;
    const sign = -Math.sign(vertex.excessOf(basic[this.chooseRow()]));
    let margin = 0;
    const entries = this.pivotRow.values.map((entry, variable) => {
      if (Math.abs(entry) < SMALLEST_PIVOT) return 0;
      margin += sign * entry * (sign * entry > 0 ? lower[variable] : upper[variable]);
      return sign * entry;
    });
    return { entries, margin };
  }

  private chooseRow(): number {
    const { merit } = this.vertex;
    let best = -1;
    for (let row = 0, most = 0; row < merit.length; row++) if (merit[row] > most) most = merit[(best = row)];
    this.meter.work += 60 + (merit.length >> 3);
    return best;
  }

  private findPivotRow(row: number): void {
    const { inverseRow, pivotRow } = this;
    const { factors, form } = this.vertex;
    const { start, target, coefficient } = form.rows;
    inverseRow.clear();
    inverseRow.add(row, 1);
    factors.solveTransposed(inverseRow, true);
    pivotRow.clear();
    const { values, places, size } = inverseRow;
    let entries = size;
    for (let at = 0; at < size; at++) entries += start[places[at] + 1] - start[places[at]];
    const isDense = entries > DENSE_SHARE * pivotRow.values.length;
    for (let at = 0; at < size; at++) {
      const other = places[at];
      pivotRow.add(form.count + other, values[other]);
      if (isDense) pivotRow.addUnlisted(target, coefficient, start[other], start[other + 1], values[other]);
      else pivotRow.addEntries(target, coefficient, start[other], start[other + 1], values[other]);
    }
    if (isDense) pivotRow.relist();
    this.meter.work += entries + 4 * pivotRow.size;
  }

  private updateWeights(entering: number, pivot: number): void {
    const { weights, basic, factors } = this.vertex;
    const { inverseRow: products } = this;
    const { values, places, size } = this.pivotColumn;
    const weight = products.squaredLength;
    factors.solve(products);
    for (let at = 0; at < size; at++) {
      const variable = basic[places[at]];
      const share = values[places[at]] / pivot;
      weights[variable] = Math.max(
        LEAST_WEIGHT,
        weights[variable] + share * (share * weight - 2 * products.values[places[at]]),
      );
    }
    weights[entering] = Math.max(LEAST_WEIGHT, weight / (pivot * pivot));
  }

  private updateValues(row: number, entering: number, excess: number): void {
    const { vertex, pivotColumn, ratioTest } = this;
    const { values, lower, upper, status } = vertex;
    for (let at = 0; at < ratioTest.jumps; at++) {
      const variable = ratioTest.variables[at];
      if (status[variable] === AT_LOWER) vertex.move(variable, AT_UPPER, upper[variable]);
      else vertex.move(variable, AT_LOWER, lower[variable]);
    }
    vertex.settle();
    const leaving = vertex.basic[row];
    const bound = (excess > 0 ? upper : lower)[leaving];
    const step = (values[leaving] - bound) / pivotColumn.values[row];
    if (excess * this.pivotRow.values[entering] * vertex.reducedCosts[entering] < 0) vertex.shiftCost(entering);
    vertex.follow(pivotColumn, step);
    vertex.objective += step * vertex.reducedCosts[entering];
    values[entering] += step;
    vertex.move(leaving, excess > 0 ? AT_UPPER : AT_LOWER, (values[leaving] = bound));
    vertex.makeBasic(entering, row);
    vertex.rate(row);
  }

  private updateReducedCosts(leaving: number, entering: number): void {
    const { reducedCosts, status } = this.vertex;
    const { values, places, size } = this.pivotRow;
    const step = reducedCosts[entering] / values[entering];
    if (step === 0) return;
    for (let at = 0; at < size; at++)
      if (status[places[at]] !== BASIC) reducedCosts[places[at]] -= step * values[places[at]];
    reducedCosts[entering] = 0;
    reducedCosts[leaving] = -step;
  }
}
