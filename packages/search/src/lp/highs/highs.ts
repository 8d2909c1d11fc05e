import { SOFT } from '@oneway/core';
import { objectiveStep, type Problem, sizeOf } from '@oneway/models';
import { type Rows, RowsBuilder } from '@oneway/invariants';
import type { Highs, Model as HighsModel, ModelData } from 'highs';
import type { Clock } from '../../framework/clock.js';

/** The model statuses of HiGHS that say something. */
export const OPTIMAL = 7;
export const INFEASIBLE = 8;
export const UNBOUNDED = 10;

/** The work that the engine does in a millisecond, to put HiGHS's time on the same scale. */
export const WORK_PER_MILLISECOND = 200_000;
/** HiGHS looks at the clock only now and then, so a call gets this share of the time that is left. */
const SHARE_OF_TIME_LEFT = 0.6;
/** Milliseconds per unit of size that HiGHS may take before it first looks at the clock. */
const START_UP_TIME = 1e-3;

/** Milliseconds that are always left over, since HiGHS overruns even on small problems. */
const MARGIN = 60;

/** Costs are scaled up until the finest reaches the first of these or the largest the second, and down to the third. */
const FINEST_COST = 1e-3;
const LARGEST_LIFTED_COST = 1e8;
const LARGEST_COST = 1e14;
/** Limits and ratios of coefficients up to this call for no scaling, which would cost HiGHS some speed. */
const ORDINARY_SPREAD = 1e6;

/** The milliseconds that a call of HiGHS on this problem may be given; 0 or less when it should not be begun. */
export function timeForHighs({ plannedEnd, longestOverrun, longestStretch }: Clock, problem: Problem): number {
  const left = plannedEnd - performance.now() - MARGIN - 2 * longestOverrun - START_UP_TIME * sizeOf(problem);
  return Math.min(SHARE_OF_TIME_LEFT * left, longestStretch);
}

/** About what one simplex iteration costs, as work. */
export function iterationWork({ rows, objective }: Problem): number {
  return 2000 + 8 * rows.count + 2 * objective.cost.length + rows.target.length / 2;
}

/** A HiGHS model of a linear problem, whose first columns and rows are the problem's own. */
export class HighsProblem {
  readonly model: HighsModel;
  /** What the objective is multiplied by, so that tiny costs do not vanish within HiGHS's tolerances. */
  readonly costScale: number;

  constructor(
    highs: Highs,
    readonly problem: Problem,
    keepsIntegers: boolean,
  ) {
    const data = toModelData(problem, keepsIntegers);
    this.costScale = costScaleOf(problem);
    this.model = highs.createModel();
    this.model.options.set('output_flag', false);
    this.model.passModel({ ...data, colCost: data.colCost.map((cost) => cost * this.costScale) });
  }

  /** HiGHS's objective value, as the problem's. */
  fromHighs(objective: number): number {
    return objective / this.costScale + this.problem.objective.offset;
  }

  toHighs(objective: number): number {
    return (objective - this.problem.objective.offset) * this.costScale;
  }
}

/** The power of two that lifts the finest differences of cost above HiGHS's tolerances, as far as the largest allows. */
export function costScaleOf(problem: Problem): number {
  const { objective, rows } = problem;
  let [finest, largest] = [objectiveStep(problem) || Infinity, 0];
  for (const weights of [objective.cost, rows.price.filter((_, row) => rows.level[row] === SOFT)]) {
    for (const weight of weights) {
      if (weight !== 0) finest = Math.min(finest, Math.abs(weight));
      largest = Math.max(largest, Math.abs(weight));
    }
  }
  if (largest === 0) return 1;
  const most = Math.max(LARGEST_LIFTED_COST / largest, Math.min(1, LARGEST_COST / largest));
  return (
    2 ** Math.ceil(Math.log2(Math.min(most, Math.max(1, 1 / largest, FINEST_COST / (finest * dilutionOf(problem))))))
  );
}

/**
 * By how much finer than the costs a reduced cost that matters can be: a small coefficient passes on only a share of a
 * cost, and a wide range makes much of any difference. 1 for ordinary numbers.
 */
function dilutionOf({ rows, domains }: Problem): number {
  let spread = 0;
  for (let row = 0; row < rows.count; row++) spread = Math.max(spread, spreadOf(rows, row));
  for (const limits of [rows.lower, rows.upper, domains.lower, domains.upper]) {
    for (const limit of limits) if (Number.isFinite(limit)) spread = Math.max(spread, Math.abs(limit));
  }
  return spread > ORDINARY_SPREAD && domains.integer.includes(0) ? 1 / spread : 1;
}

/** How many times a row's largest coefficient is its smallest. */
export function spreadOf({ start, coefficient }: Rows, row: number): number {
  let [smallest, largest] = [Infinity, 0];
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    smallest = Math.min(smallest, Math.abs(coefficient[entry]));
    largest = Math.max(largest, Math.abs(coefficient[entry]));
  }
  return largest / smallest;
}

/** A soft row gets a priced slack per limit. A variable with holes gets a 0/1 column per value. */
function toModelData(
  { rows, domains, objective }: Problem,
  keepsIntegers: boolean,
): ModelData & { colCost: Float64Array } {
  const [cost, lower, upper] = [objective.cost, domains.lower, domains.upper].map((list) => Array.from(list));
  const integer = Array.from(domains.integer);
  const addColumn = (price: number, most: number, isInteger: number): number => {
    lower.push(0);
    upper.push(most);
    integer.push(isInteger);
    return cost.push(price) - 1;
  };
  const builder = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT) {
      if (rows.lower[row] > -Infinity) builder.addTerm(addColumn(rows.price[row], Infinity, 0), 1);
      if (rows.upper[row] < Infinity) builder.addTerm(addColumn(rows.price[row], Infinity, 0), -1);
    }
    builder.copyRow(rows, row);
  }
  for (const [node, values] of keepsIntegers ? domains.listed : []) {
    const picks = Array.from(values, () => addColumn(0, 1, 1));
    for (const pick of picks) builder.addTerm(pick, 1);
    builder.finish(1, 1, 0, 1, 1);
    picks.forEach((pick, at) => values[at] !== 0 && builder.addTerm(pick, values[at]));
    builder.addTerm(node, -1);
    builder.finish(0, 0, 0, 1, 1);
  }
  const matrix = builder.build();
  const [numCols, numRows] = [cost.length, matrix.count];
  return {
    numCols,
    numRows,
    colCost: Float64Array.from(cost),
    colLower: lower,
    colUpper: upper,
    rowLower: matrix.lower,
    rowUpper: matrix.upper,
    matrix: {
      format: 'csr',
      numCols,
      numRows,
      starts: matrix.start,
      indices: matrix.target,
      values: matrix.coefficient,
    },
    ...(keepsIntegers && integer.includes(1) ? { integrality: Int32Array.from(integer) } : {}),
  };
}
