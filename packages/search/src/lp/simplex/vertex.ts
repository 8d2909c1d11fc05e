import type { Meter } from '@oneway/core';
import { activityOf, type Rows } from '@oneway/invariants';
import { BasisFactors } from './basis-factors.js';
import { SparseVector } from './sparse-vector.js';
import type { StandardForm } from './standard-form.js';

/** Where a variable is. The first two are also the directions in which it can move. */
export const AT_LOWER = 1;
export const AT_UPPER = -1;
export const BASIC = 0;
export const FIXED = 2;
/** It has no bound, and is not basic yet. */
export const FREE = 3;

export const PRIMAL_TOLERANCE = 1e-8;
export const DUAL_TOLERANCE = 1e-7;
/** A reduced cost of the wrong sign up to this is cancelled by shifting the cost, and not by sending its variable far out. */
const SHIFTED = 1e-5;
/** A variable that its cost sends towards a missing bound goes this far out, which keeps every basis dual feasible. */
const FAR = 1e7;

/** A basic solution in standard form, whose reduced costs all have the signs of an optimum. */
export class Vertex {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cost: Float64Array;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly status: Int8Array;
  /** Per variable, while it is basic: the squared length of its row of the inverse (Forrest and Goldfarb, 1992). */
  readonly weights: Float64Array;
  /** Per row: its basic variable, and how much there is to gain from making that one leave. */
  readonly basic: Int32Array;
  readonly merit: Float64Array;
  /** Per basic variable: its row. */
  readonly rowOf: Int32Array;
  readonly factors: BasisFactors;
  objective = 0;
  /** Whether a variable has been sent far out since the values were last worked out afresh. Coming back costs them digits. */
  hasGoneFar = false;
  /** The columns of the variables that have moved, times how far. The basic variables have yet to make up for it. */
  private readonly displacement: SparseVector;

  constructor(
    readonly form: StandardForm,
    limits: Pick<Rows, 'lower' | 'upper'>,
    private readonly meter: Meter,
  ) {
    const [total, size] = [form.columns.start.length - 1, form.scaling.rows.length];
    const perVariable = (): Float64Array => new Float64Array(total);
    [this.lower, this.upper, this.cost] = [perVariable(), perVariable(), perVariable()];
    [this.values, this.reducedCosts, this.weights] = [perVariable(), perVariable(), perVariable().fill(1)];
    this.status = new Int8Array(total).fill(AT_LOWER).fill(BASIC, form.count);
    this.basic = new Int32Array(size).map((_, row) => form.count + row);
    this.rowOf = new Int32Array(total);
    this.merit = new Float64Array(size);
    this.factors = new BasisFactors(form.columns, size, meter);
    this.displacement = new SparseVector(size);
    for (let row = 0; row < size; row++) {
      this.lower[form.count + row] = -limits.upper[row] * form.scaling.rows[row];
      this.upper[form.count + row] = -limits.lower[row] * form.scaling.rows[row];
    }
    meter.work += 8 * form.rows.target.length + 20 * total;
  }

  /** Takes over the bounds, costs and basis of a vertex whose `kept` rows are its own first ones. `refresh` must follow. */
  inherit(old: Vertex, kept: readonly number[]): void {
    const { count } = this.form;
    for (let variable = 0; variable < count + kept.length; variable++) {
      const from = variable < count ? variable : count + kept[variable - count];
      this.lower[variable] = old.lower[from];
      this.upper[variable] = old.upper[from];
      this.cost[variable] = old.cost[from];
      this.status[variable] = old.status[from];
      this.weights[variable] = old.weights[from];
    }
    for (let variable = 0, row = 0; variable < this.status.length && row < this.basic.length; variable++)
      if (this.status[variable] === BASIC) this.makeBasic(variable, row++);
  }

  /** Factors the basis, and works everything out from that, which sheds rounding errors. */
  refresh(): void {
    const { basic, status, values, reducedCosts, cost, displacement, form } = this;
    for (let row = 0; row < basic.length; row++) status[basic[row]] = AT_LOWER;
    this.factors.factor(basic);
    for (let row = 0; row < basic.length; row++) this.makeBasic(basic[row], row);
    const duals = this.findDuals();
    for (let variable = 0; variable < cost.length; variable++)
      reducedCosts[variable] =
        status[variable] === BASIC ? 0 : cost[variable] - activityOf(form.columns, variable, duals);
    displacement.clear();
    values.fill(0);
    [this.objective, this.hasGoneFar] = [0, false];
    for (let variable = 0; variable < cost.length; variable++) if (status[variable] !== BASIC) this.place(variable);
    this.settle();
    for (let row = 0; row < basic.length; row++) this.rate(row);
    this.meter.work += (form.columns.target.length >> 1) + 4 * cost.length;
  }

  setBounds(variable: number, lower: number, upper: number): void {
    this.lower[variable] = lower;
    this.upper[variable] = upper;
    if (this.status[variable] === BASIC) this.rate(this.rowOf[variable]);
    else this.place(variable);
  }

  makeBasic(variable: number, row: number): void {
    this.basic[row] = variable;
    this.rowOf[variable] = row;
    this.status[variable] = BASIC;
  }

  /** Moves a variable that is not basic. The others follow at `settle`. */
  move(variable: number, status: number, value: number): void {
    const { start, target, coefficient } = this.form.columns;
    const change = value - this.values[variable];
    this.status[variable] = this.lower[variable] === this.upper[variable] ? FIXED : status;
    if (change === 0) return;
    this.values[variable] = value;
    this.objective += change * this.reducedCosts[variable];
    this.displacement.addEntries(target, coefficient, start[variable], start[variable + 1], change);
  }

  settle(): void {
    if (this.displacement.size === 0) return;
    this.factors.solve(this.displacement);
    this.follow(this.displacement, 1);
    this.displacement.clear();
  }

  /** Moves the basic variables against a multiple of a solved column. */
  follow({ values: column, places, size }: SparseVector, step: number): void {
    const { values, basic } = this;
    for (let at = 0; at < size; at++) {
      values[basic[places[at]]] -= step * column[places[at]];
      this.rate(places[at]);
    }
    this.meter.work += 2 * size;
  }

  rate(row: number): void {
    const excess = this.excessOf(this.basic[row]);
    this.merit[row] = excess === 0 ? 0 : (excess * excess) / this.weights[this.basic[row]];
  }

  /** By how much a variable is above its upper bound, or if negative, below its lower. */
  excessOf(variable: number): number {
    const value = this.values[variable];
    if (value > this.upper[variable] + PRIMAL_TOLERANCE) return value - this.upper[variable];
    return value < this.lower[variable] - PRIMAL_TOLERANCE ? value - this.lower[variable] : 0;
  }

  /** Makes a reduced cost 0, by changing the cost. */
  shiftCost(variable: number): void {
    this.cost[variable] -= this.reducedCosts[variable];
    this.objective -= this.reducedCosts[variable] * this.values[variable];
    this.reducedCosts[variable] = 0;
  }

  private findDuals(): Float64Array {
    const { basic, cost, displacement: duals } = this;
    duals.clear();
    for (let row = 0; row < basic.length; row++) if (cost[basic[row]] !== 0) duals.add(row, cost[basic[row]]);
    this.factors.solveTransposed(duals);
    return duals.values;
  }

  /** Puts a variable that is not basic at the bound that its reduced cost favours. */
  private place(variable: number): void {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    const reduced = this.reducedCosts[variable];
    const goesUp = Math.abs(reduced) > DUAL_TOLERANCE ? reduced < 0 : this.status[variable] === AT_UPPER;
    const bound = goesUp ? upper : lower;
    const other = goesUp ? lower : upper;
    if (Math.abs(bound) < Infinity) return this.move(variable, goesUp ? AT_UPPER : AT_LOWER, bound);
    const hasOther = Math.abs(other) < Infinity;
    this.hasGoneFar ||= Math.abs(reduced) > SHIFTED;
    if (Math.abs(reduced) > SHIFTED)
      return this.move(variable, goesUp ? AT_UPPER : AT_LOWER, (hasOther ? other : 0) + (goesUp ? FAR : -FAR));
    this.shiftCost(variable);
    this.move(variable, !hasOther ? FREE : goesUp ? AT_LOWER : AT_UPPER, hasOther ? other : 0);
  }
}
