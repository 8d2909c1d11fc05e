import type { Domains, Meter, Random } from '@oneway/core';
import { type Objective, objectiveAt, type Rows } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import { Pivoting } from './pivoting.js';
import { SparseVector } from './sparse-vector.js';
import { standardForm } from './standard-form.js';
import { BASIC, Vertex } from './vertex.js';

/** Each cost is moved by up to twice this share, so that ties do not stall the method. */
const PERTURBATION = 1e-6;
/** The basis is factored afresh once its updates have cost this many times as much as that does, within these limits. */
const WORK_PER_REFRESH = 8;
const FEWEST_UPDATES = 25;
const MOST_UPDATES = 400;

/** `cutOff`: the optimum lies above the cutoff. `paused`: the work is used up. `stuck`: the numbers defeat the method. */
export type SimplexOutcome = 'optimal' | 'infeasible' | 'cutOff' | 'paused' | 'stuck';

/** A basis to go back to. */
export interface Basis {
  readonly basic: Int32Array;
  readonly status: Int8Array;
  readonly weights: Float32Array;
}

/**
 * The linear relaxation of a problem's rows, all taken to be hard. It goes on from its last basis after any change of bounds or
 * costs, at next to no cost per call, which is what a tree search needs. Its outcomes prove nothing.
 */
export class DualSimplex {
  iterations = 0;
  rows: Rows;
  private vertex: Vertex;
  private pivoting: Pivoting;
  private multipliers: SparseVector | undefined = undefined;
  private readonly solution: Float64Array;
  private goal: Objective;
  private costScale = 1;
  private isStale = true;
  private isInfeasible = false;
  /** The work of the last refresh, and of the steps since. */
  private refreshWork = 0;
  private stepWork = 0;

  constructor(
    { rows, domains, objective }: Pick<Problem, 'rows' | 'domains' | 'objective'>,
    private readonly meter: Meter,
    private readonly random: Random,
  ) {
    const count = objective.cost.length;
    this.rows = rows;
    this.vertex = new Vertex(standardForm(rows, count), rows, meter);
    this.pivoting = new Pivoting(this.vertex, meter);
    this.solution = new Float64Array(count);
    this.setBounds(domains);
    this.setObjective((this.goal = objective));
  }

  /** The present value of each variable, in an array that the next call overwrites. */
  get values(): Float64Array {
    const { solution } = this;
    const { values, form } = this.vertex;
    for (let node = 0; node < solution.length; node++) solution[node] = values[node] * form.scaling.columns[node];
    this.meter.work += solution.length >> 2;
    return solution;
  }

  get objective(): number {
    return objectiveAt(this.goal, this.values);
  }

  /** One per row: positive where the lower limit binds, negative where the upper does. */
  get duals(): Float64Array {
    const { reducedCosts, cost, form } = this.vertex;
    return form.scaling.rows.map(
      (scale, row) => ((cost[form.count + row] - reducedCosts[form.count + row]) * scale) / this.costScale,
    );
  }

  get basis(): Basis {
    const { basic, status, weights } = this.vertex;
    this.meter.work += basic.length + (status.length >> 4);
    const kept = new Float32Array(basic.length);
    for (let row = 0; row < kept.length; row++) kept[row] = weights[basic[row]];
    return { basic: basic.slice(), status: status.slice(), weights: kept };
  }

  set basis({ basic, status, weights }: Basis) {
    this.vertex.basic.set(basic);
    this.vertex.status.set(status);
    for (let row = 0; row < basic.length; row++) this.vertex.weights[basic[row]] = weights[row];
    this.isStale = true;
  }

  reducedCostOf(node: number): number {
    return this.vertex.reducedCosts[node] / (this.vertex.form.scaling.columns[node] * this.costScale);
  }

  isBasic(node: number): boolean {
    return this.vertex.status[node] === BASIC;
  }

  isBinding(row: number): boolean {
    return !this.isBasic(this.solution.length + row);
  }

  /** The multiples of the rows whose sum has this basic variable once, and no other. The next call overwrites them. */
  multipliersFor(node: number): SparseVector {
    const { factors, rowOf, form } = this.vertex;
    const multipliers = (this.multipliers ??= new SparseVector(this.rows.count));
    const { values, places } = multipliers;
    multipliers.clear();
    multipliers.add(rowOf[node], form.scaling.columns[node]);
    factors.solveTransposed(multipliers);
    multipliers.relist(places, multipliers.size);
    for (let at = 0; at < multipliers.size; at++) values[places[at]] *= form.scaling.rows[places[at]];
    return multipliers;
  }

  /** Goes on with other rows. The first of them are the `kept` ones of the old. If one that binds is gone, a basis must be set. */
  replaceRows(rows: Rows, kept: readonly number[]): void {
    const { vertex: old, meter } = this;
    this.vertex = new Vertex(standardForm(rows, old.form.count, old.form.scaling, kept), rows, meter);
    this.vertex.inherit(old, kept);
    this.pivoting = new Pivoting(this.vertex, meter);
    [this.rows, this.multipliers, this.isStale] = [rows, undefined, true];
  }

  /**
   * Why the last solve has found nothing up to the cutoff: `Σ rate × variable` cannot get below its least value within the
   * bounds, and would have to get below it by more than `margin`.
   */
  refutation(cutoff: number): { rates: Float64Array; margin: number } {
    const { vertex, solution } = this;
    this.meter.work += 2 * solution.length;
    if (!this.isInfeasible)
      return { rates: solution.map((_, node) => this.reducedCostOf(node)), margin: this.objective - cutoff };
    const { entries, margin } = this.pivoting.infeasibleRow();
    return { rates: solution.map((_, node) => entries[node] / vertex.form.scaling.columns[node]), margin };
  }

  setBounds(domains: Domains): void {
    for (let node = 0; node < this.solution.length; node++)
      this.setRange(node, domains.lowerOrNone(node), domains.upperOrNone(node));
    this.meter.work += this.solution.length;
  }

  setRange(node: number, least: number, most: number): void {
    const { vertex } = this;
    const lower = least / vertex.form.scaling.columns[node];
    const upper = most / vertex.form.scaling.columns[node];
    if (lower !== vertex.lower[node] || upper !== vertex.upper[node]) vertex.setBounds(node, lower, upper);
  }

  /** With `isExact`, the costs are not perturbed, which suits only a basis that is all but optimal. */
  setObjective(objective: Objective, isExact = false): void {
    const { cost, lower, upper, form } = this.vertex;
    const { columns } = form.scaling;
    let [logarithms, count] = [0, 0];
    objective.cost.forEach((own, node) => {
      if (own !== 0) [logarithms, count] = [logarithms + Math.log2(Math.abs(own) * columns[node]), count + 1];
    });
    this.costScale = 2 ** -Math.round(logarithms / Math.max(1, count));
    cost.fill(0);
    for (let node = 0; node < form.count; node++) {
      const own = objective.cost[node] * columns[node] * this.costScale;
      // The change leans away from a missing bound, so that it cannot make the program unbounded.
      const side =
        upper[node] === Infinity ? +(lower[node] > -Infinity) : lower[node] === -Infinity || own < 0 ? -1 : 1;
      cost[node] = isExact ? own : own + side * PERTURBATION * (1 + Math.abs(own)) * (1 + this.random.float());
    }
    [this.goal, this.isStale] = [objective, true];
    this.meter.work += 6 * form.count;
  }

  /** Goes on for about this much work, or until the optimum is seen to lie above the cutoff. */
  solve(maxWork: number, cutoff = Infinity): SimplexOutcome {
    const { vertex, meter } = this;
    const until = meter.work + maxWork;
    let limit = (cutoff - this.goal.offset) * this.costScale;
    this.isInfeasible = false;
    vertex.settle();
    for (;;) {
      const { updates } = vertex.factors;
      const isWorn =
        updates >= MOST_UPDATES || (updates >= FEWEST_UPDATES && this.stepWork > WORK_PER_REFRESH * this.refreshWork);
      if (this.isStale || isWorn) this.refresh();
      if (vertex.objective > limit) {
        // The perturbed objective can be the greater one.
        const room = cutoff - this.objective;
        if (room < 0) return 'cutOff';
        limit = vertex.objective + room * this.costScale;
      }
      const before = meter.work;
      const outcome = this.pivoting.step();
      this.stepWork += meter.work - before;
      this.isInfeasible = outcome === 'infeasible';
      this.isStale = outcome === 'optimal' && vertex.hasGoneFar && vertex.factors.updates > 0;
      if (this.isStale) continue;
      if (outcome === 'optimal' || outcome === 'infeasible') return Number.isNaN(vertex.objective) ? 'stuck' : outcome;
      if (outcome === 'unsteady' && vertex.factors.updates === 0) return 'stuck';
      this.isStale = outcome === 'unsteady';
      this.iterations++;
      if (meter.work >= until) return 'paused';
    }
  }

  /** Works the solution out from fresh factors, which takes out the errors that have crept into it. */
  refresh(): void {
    const before = this.meter.work;
    this.vertex.refresh();
    [this.refreshWork, this.stepWork, this.isStale] = [this.meter.work - before, 0, false];
  }
}
