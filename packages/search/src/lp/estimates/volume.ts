import { IndexSet, SOFT } from '@oneway/core';
import { activityOf, type SparseMatrix, toColumns } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import type { Relaxation } from '../guidance.js';
import { safeBound } from '../safe-bound.js';

/** The step shrinks after this many iterations without a better bound. */
const PATIENCE = 20;
/** The newest solution's weight in the average falls from the first to the last of these. */
const FIRST_WEIGHT = 0.15;
const LAST_WEIGHT = 0.025;
/** An unbounded variable is kept within this distance of its finite bound. */
const STAND_IN_WIDTH = 100;
/** With more variables per row than this, a variable joins the subproblem only once pricing finds it worth using. */
const WIDE = 20;

/**
 * The volume algorithm (Barahona and Anbil, 2000): subgradient ascent on the Lagrangian dual, along the violation of a
 * running average of the subproblems' solutions. That average approaches a solution of the linear relaxation.
 */
export class Volume {
  /** The value of the multipliers, over the active variables. */
  bound = -Infinity;
  step = 0.1;
  /** The variables that the subproblem looks at. The others are at zero. */
  readonly active: IndexSet;

  private readonly columns: SparseMatrix;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** 1 over the square of each row's largest coefficient, which makes the ascent blind to how rows are scaled. */
  private readonly scaling: Float64Array;
  private duals: Float64Array;
  private trial: Float64Array;
  private readonly direction: Float64Array;
  private readonly values: Float64Array;
  private readonly activity: Float64Array;
  private readonly averageValues: Float64Array;
  private readonly averageActivity: Float64Array;
  private readonly reducedCosts: Float64Array;
  private readonly costUnit: number;
  private failures = 0;
  private iteration = 0;

  constructor(private readonly problem: Problem) {
    const { rows, domains, objective } = problem;
    const perRow = (): Float64Array => new Float64Array(rows.count);
    const perVariable = (): Float64Array => new Float64Array(objective.cost.length);
    this.columns = toColumns(rows, objective.cost.length);
    this.lower = domains.lower.map((least, node) =>
      domains.lowerOrNone(node) > -Infinity ? least : Math.min(0, domains.upper[node]) - STAND_IN_WIDTH,
    );
    this.upper = domains.upper.map((most, node) =>
      domains.upperOrNone(node) < Infinity ? most : Math.max(0, domains.lower[node]) + STAND_IN_WIDTH,
    );
    this.scaling = perRow().map((_, row) => {
      const entries = rows.coefficient.subarray(rows.start[row], rows.start[row + 1]);
      return 1 / (entries.reduce((most, value) => Math.max(most, value * value), 0) || 1);
    });
    this.duals = perRow().map((_, row) => this.cheapestShare(row));
    [this.trial, this.direction, this.activity, this.averageActivity] = [perRow(), perRow(), perRow(), perRow()];
    [this.values, this.averageValues, this.reducedCosts] = [perVariable(), perVariable(), perVariable()];
    this.costUnit = objective.cost.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0) || 1;
    this.active = new IndexSet(objective.cost.length);
    this.lower.forEach(
      (least, node) => (least !== 0 || this.lower.length < WIDE * rows.count) && this.active.add(node),
    );
    this.price();
    this.average(1);
  }

  /** One step of the ascent. `upperBound` is the objective of some feasible assignment, or Infinity. */
  iterate(upperBound: number): void {
    const { rows } = this.problem;
    const { direction, duals, trial, scaling } = this;
    const norm = this.findDirection();
    const hoped = Math.min(
      0.1 * Math.abs(this.bound) + this.costUnit,
      Math.max(upperBound - this.bound, 0.01 * this.costUnit),
    );
    const length = norm > 0 ? (this.step * hoped) / norm : 0;
    for (let row = 0; row < rows.count; row++) {
      const most = rows.level[row] === SOFT ? rows.price[row] : Infinity;
      const moved = duals[row] + length * scaling[row] * direction[row];
      trial[row] = Math.max(
        rows.upper[row] < Infinity ? -most : 0,
        Math.min(rows.lower[row] > -Infinity ? most : 0, moved),
      );
    }
    const bound = this.solveSubproblem(trial);
    this.average(this.bestWeight());
    if (bound > this.bound) {
      this.bound = bound;
      [this.duals, this.trial] = [trial, duals];
      this.step = Math.min(2, 1.1 * this.step);
      this.failures = 0;
    } else if (++this.failures % PATIENCE === 0) {
      this.step *= 0.7;
    }
  }

  /** Activates each row's cheapest variable among those that are not, if it is worth using. */
  price(): void {
    const { rows, objective } = this.problem;
    const { reducedCosts, active } = this;
    const isFirst = this.iteration === 0;
    for (let node = 0; node < reducedCosts.length; node++) {
      reducedCosts[node] = objective.cost[node] - activityOf(this.columns, node, this.duals);
    }
    for (let round = 0; round < (isFirst ? 5 : 2) && active.size < reducedCosts.length; round++) {
      for (let row = 0; row < rows.count; row++) {
        let cheapest = -1;
        let least = isFirst ? Infinity : 0;
        for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
          const node = rows.target[entry];
          if (reducedCosts[node] < least && !active.has(node)) {
            cheapest = node;
            least = reducedCosts[node];
          }
        }
        if (cheapest >= 0) active.add(cheapest);
      }
    }
    this.bound = this.solveSubproblem(this.duals);
  }

  read(): Relaxation {
    this.price();
    return { ...safeBound(this.problem, this.duals), values: this.averageValues.slice(), isExact: false };
  }

  /** A covering row starts at the least share of a variable's cost that falls to it, which no cost exceeds. */
  private cheapestShare(row: number): number {
    const { rows, objective } = this.problem;
    const { start } = this.columns;
    let least = rows.lower[row] > 0 && rows.level[row] !== SOFT && rows.length(row) > 0 ? Infinity : 0;
    for (let entry = rows.start[row]; least > 0 && entry < rows.start[row + 1]; entry++) {
      const node = rows.target[entry];
      least = Math.min(least, objective.cost[node] / rows.coefficient[entry] / (start[node + 1] - start[node]));
    }
    return Math.max(0, least);
  }

  /** Fills `direction` with how far the average is from each row's binding limit, and returns its squared length. */
  private findDirection(): number {
    const { lower, upper, count } = this.problem.rows;
    const { direction, duals } = this;
    let norm = 0;
    for (let row = 0; row < count; row++) {
      const activity = this.averageActivity[row];
      const limit = duals[row] > 0 || (duals[row] === 0 && activity < lower[row]) ? lower[row] : upper[row];
      direction[row] = duals[row] === 0 && activity >= lower[row] && activity <= limit ? 0 : limit - activity;
      norm += this.scaling[row] * direction[row] ** 2;
    }
    return norm;
  }

  /** Puts each active variable at the bound that its reduced cost favours, and returns the Lagrangian value. */
  private solveSubproblem(duals: Float64Array): number {
    const { rows, objective } = this.problem;
    const { columns, activity, values, active } = this;
    let total = objective.offset;
    activity.fill(0);
    for (let i = 0; i < active.size; i++) {
      const node = active.items[i];
      const reducedCost = objective.cost[node] - activityOf(columns, node, duals);
      const value = (values[node] = reducedCost < 0 ? this.upper[node] : this.lower[node]);
      if (value === 0) continue;
      total += reducedCost * value;
      for (let entry = columns.start[node]; entry < columns.start[node + 1]; entry++) {
        activity[columns.target[entry]] += columns.coefficient[entry] * value;
      }
    }
    for (let row = 0; row < rows.count; row++)
      if (duals[row] !== 0) total += duals[row] * (duals[row] > 0 ? rows.lower : rows.upper)[row];
    return total;
  }

  /** The weight for the newest solution that leaves the average least violated, within limits. */
  private bestWeight(): number {
    const { direction, scaling, activity } = this;
    const most = Math.max(LAST_WEIGHT, FIRST_WEIGHT / (1 + ++this.iteration / 100));
    let [along, squared] = [0, 0];
    for (let row = 0; row < direction.length; row++) {
      const difference = direction[row] === 0 && this.trial[row] === 0 ? 0 : activity[row] - this.averageActivity[row];
      along += scaling[row] * direction[row] * difference;
      squared += scaling[row] * difference ** 2;
    }
    return Math.max(most / 3, Math.min(most, squared > 0 ? along / squared : most));
  }

  private average(weight: number): void {
    const { averageValues, averageActivity, active } = this;
    for (let i = 0; i < active.size; i++)
      averageValues[active.items[i]] += weight * (this.values[active.items[i]] - averageValues[active.items[i]]);
    for (let row = 0; row < averageActivity.length; row++)
      averageActivity[row] += weight * (this.activity[row] - averageActivity[row]);
  }
}
