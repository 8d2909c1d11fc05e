import { SOFT } from '@oneway/core';
import { activityOf, type SparseMatrix, toColumns } from '@oneway/invariants';
import { defaultAssignment, type Problem } from '@oneway/models';
import { type Magnitude, scaled, type Scaling, scalingOf } from '../scaling.js';

/** Progress is looked at once in this many iterations. */
export const PERIOD = 32;
/** A restart comes once the step is down to the first share, or below the second and growing, or after the third share of all iterations. */
const RESTART = { sufficient: 0.2, necessary: 0.8, overdue: 0.36 };
/** After the scaling, the matrix stretches no vector, so any step below 1 is safe. */
const STEP = 0.98;

const byLargest: Magnitude = (_least, greatest) => Math.sqrt(greatest);

/** One side of the saddle point: its values now, after the step, and at the last restart. */
class Side {
  readonly next: Float64Array;
  readonly anchor: Float64Array;

  constructor(readonly now: Float64Array) {
    [this.next, this.anchor] = [now.slice(), now.slice()];
  }

  /** Reflects in the step, and leans towards the anchor (Halpern, 1967). */
  advance(share: number): void {
    const { now, next, anchor } = this;
    for (let at = 0; at < now.length; at++) now[at] = share * (2 * next[at] - now[at]) + (1 - share) * anchor[at];
  }

  restart(): void {
    this.now.set(this.next);
    this.anchor.set(this.next);
  }

  distanceFrom(other: Float64Array): number {
    return Math.sqrt(this.next.reduce((sum, value, at) => sum + (value - other[at]) ** 2, 0));
  }
}

/**
 * The primal-dual hybrid gradient method for linear programs, with restarts (Applegate and others, 2021; Lu and Yang, 2024).
 * An iteration is two passes over the matrix, and a few thousand give a rough solution where the simplex method has none.
 */
export class PrimalDual {
  iterations = 0;
  private readonly rows: SparseMatrix;
  private readonly columns: SparseMatrix;
  private readonly scaling: Scaling;
  private readonly cost: Float64Array;
  private readonly bounds: readonly [Float64Array, Float64Array];
  private readonly limits: readonly [Float64Array, Float64Array];
  /** The most that each row's dual can be: a soft row's price. */
  private readonly prices: Float64Array;
  private readonly primal: Side;
  private readonly dual: Side;
  private readonly ahead: Float64Array;
  /** How many times longer the dual steps are than the primal ones, as a root. */
  private weight: number;
  private sinceRestart = 0;
  private firstStep = Infinity;
  private lastStep = Infinity;

  constructor(problem: Problem) {
    const { rows, domains, objective } = problem;
    const columns = toColumns(rows, objective.cost.length);
    const scaling = (this.scaling = contractionOf(rows, columns));
    [this.rows, this.columns] = [
      scaled(rows, scaling.rows, scaling.columns),
      scaled(columns, scaling.columns, scaling.rows),
    ];
    this.cost = objective.cost.map((cost, node) => cost * scaling.columns[node]);
    this.bounds = [
      scaling.columns.map((scale, node) => domains.lowerOrNone(node) / scale),
      scaling.columns.map((scale, node) => domains.upperOrNone(node) / scale),
    ];
    this.limits = [
      scaling.rows.map((scale, row) => rows.lower[row] * scale),
      scaling.rows.map((scale, row) => rows.upper[row] * scale),
    ];
    this.prices = scaling.rows.map((scale, row) => (rows.level[row] === SOFT ? rows.price[row] / scale : Infinity));
    this.primal = new Side(defaultAssignment(problem).map((value, node) => value / scaling.columns[node]));
    this.dual = new Side(new Float64Array(rows.count));
    this.ahead = this.cost.slice();
    const norm = (list: Float64Array): number =>
      Math.sqrt(list.reduce((sum, own) => (Number.isFinite(own) ? sum + own * own : sum), 0));
    this.weight = (norm(this.cost) || 1) / (Math.hypot(...this.limits.map(norm)) || 1);
  }

  get values(): Float64Array {
    return this.primal.next.map((value, node) => value * this.scaling.columns[node]);
  }

  get duals(): Float64Array {
    return this.dual.next.map((value, row) => value * this.scaling.rows[row]);
  }

  iterate(): void {
    const { primal, dual } = this;
    this.stepPrimal(STEP / this.weight);
    this.stepDual(STEP * this.weight);
    if ((++this.iterations % PERIOD === 0 || this.sinceRestart === 0) && this.isDueToRestart()) return this.restart();
    const share = ++this.sinceRestart / (this.sinceRestart + 1);
    primal.advance(share);
    dual.advance(share);
  }

  private stepPrimal(step: number): void {
    const { cost, columns, ahead } = this;
    const { now, next } = this.primal;
    const [lower, upper] = this.bounds;
    const duals = this.dual.now;
    for (let node = 0; node < now.length; node++) {
      const moved = now[node] - step * (cost[node] - activityOf(columns, node, duals));
      next[node] = moved < lower[node] ? lower[node] : moved > upper[node] ? upper[node] : moved;
      ahead[node] = 2 * next[node] - now[node];
    }
  }

  private stepDual(step: number): void {
    const { rows, ahead, prices } = this;
    const { now, next } = this.dual;
    const [lower, upper] = this.limits;
    for (let row = 0; row < now.length; row++) {
      const activity = activityOf(rows, row, ahead);
      const pushedUp = now[row] + step * (lower[row] - activity);
      const pushedDown = now[row] + step * (upper[row] - activity);
      next[row] =
        pushedUp > 0 ? Math.min(pushedUp, prices[row]) : pushedDown < 0 ? Math.max(pushedDown, -prices[row]) : 0;
    }
  }

  private isDueToRestart(): boolean {
    const { primal, dual, weight, lastStep } = this;
    const step = (this.lastStep = Math.hypot(weight * primal.distanceFrom(primal.now), dual.distanceFrom(dual.now)));
    if (this.sinceRestart === 0) this.firstStep = step;
    if (this.sinceRestart === 0) return false;
    if (step <= (step > lastStep ? RESTART.necessary : RESTART.sufficient) * this.firstStep) return true;
    return this.sinceRestart >= RESTART.overdue * this.iterations;
  }

  /** The weight moves half way to the one under which both sides would have come equally far. */
  private restart(): void {
    const { primal, dual } = this;
    const ratio = dual.distanceFrom(dual.anchor) / primal.distanceFrom(primal.anchor);
    if (ratio > 1e-12 && ratio < 1e12) this.weight = Math.sqrt(this.weight * ratio);
    primal.restart();
    dual.restart();
    this.sinceRestart = 0;
  }
}

/** A scaling after which the matrix has a norm of at most 1 (Ruiz, 2001; Pock and Chambolle, 2011). */
function contractionOf(rows: SparseMatrix, columns: SparseMatrix): Scaling {
  const even = scalingOf(rows, columns, Array<Magnitude>(5).fill(byLargest));
  const overRootOfSum = (
    { start, target, coefficient }: SparseMatrix,
    own: Float64Array,
    crossing: Float64Array,
  ): Float64Array =>
    own.map((scale, line) => {
      let sum = 0;
      for (let entry = start[line]; entry < start[line + 1]; entry++)
        sum += Math.abs(coefficient[entry]) * crossing[target[entry]];
      return scale / Math.sqrt(scale * sum || 1);
    });
  return {
    rows: overRootOfSum(rows, even.rows, even.columns),
    columns: overRootOfSum(columns, even.columns, even.rows),
  };
}
