import { IndexSet, Move } from '@oneway/core';
import { RowWeights } from '@oneway/invariants';
import { listOtherValues } from '../../neighborhoods/values.js';
import { probeGain } from '../weighted/over-moves.js';
import { collectScope } from '../../framework/scopes.js';
import type { Search } from '../../framework/search.js';
import type { Chain } from './chain.js';

/** Of a variable's values, a random few are weighed. */
const MOST_VALUES = 32;
/** After each chain the objective's weight rises by this factor if the assignment is feasible, and falls if it is not. */
const OBJECTIVE_FEEDBACK = 1.05;
/** The objective's weight stays within this factor of that at which a typical cost weighs 1. */
const OBJECTIVE_RANGE = 1e4;

/** A chain on any model. Its moves are made on the state, and those that do not stand are taken back. */
export class RowChain implements Chain {
  private readonly weights: RowWeights;
  /** By variable: its best other value, as of the last `weigh`. */
  private readonly target: Float64Array;
  private readonly values: number[] = [];
  private readonly trial = new Move();
  /** The chain's variables, and the values that it has given them or that they had. */
  private readonly made = new Move();
  private readonly left = new Move();
  /** The rows that were violated after the last `cut`. */
  private readonly wasBroken: IndexSet;

  constructor(private readonly search: Search) {
    const { state, block } = search;
    this.weights = new RowWeights(block);
    this.weights.objectiveWeight = this.weights.objectiveUnit;
    this.target = new Float64Array(state.values.length);
    this.wasBroken = new IndexSet(block.rows.count);
    this.forEachBroken((row) => this.wasBroken.add(row));
  }

  weigh(variable: number): number {
    const { search, values } = this;
    values.length = 0;
    listOtherValues(search, variable, values);
    let most = -Infinity;
    search.random.shuffle(values);
    for (let i = 0; i < Math.min(MOST_VALUES, values.length); i++) {
      const gain = probeGain(search, this.weights, this.trial.set(variable, values[i]));
      if (gain > most) [most, this.target[variable]] = [gain, values[i]];
    }
    return most;
  }

  extend(variable: number, reached: IndexSet): void {
    const { state, block } = this.search;
    this.left.add(variable, state.values[variable]);
    this.made.add(variable, this.target[variable]);
    state.propagator.propagate(this.trial.set(variable, this.target[variable]));
    const touched = block.touched.slice(0, block.spread(state.propagator));
    state.propagator.discard();
    state.commitOne(variable, this.target[variable]);
    for (const row of touched) if (state.ledger.violation[row] > 0) collectScope(state, row, reached);
  }

  cut(length: number, reweighs: boolean): void {
    const { search, made, left, weights, wasBroken } = this;
    const { violation } = search.state.ledger;
    for (let i = length; i < made.size; i++) made.values[i] = left.values[i];
    if (!search.commit(made)) search.pass();
    made.clear();
    left.clear();
    const { objectiveWeight: weight, objectiveUnit: unit } = weights;
    weights.objectiveWeight = search.state.feasible
      ? Math.min(unit * OBJECTIVE_RANGE, weight * OBJECTIVE_FEEDBACK)
      : Math.max(unit / OBJECTIVE_RANGE, weight / OBJECTIVE_FEEDBACK);
    if (!reweighs) return;
    for (let i = wasBroken.size - 1; i >= 0; i--) {
      const row = wasBroken.items[i];
      if (violation[row] > 0) continue;
      wasBroken.delete(row);
      weights.over[row] = weights.under[row] = Math.max(weights.unit[row], weights.over[row] - weights.unit[row]);
    }
    this.forEachBroken((row) => {
      if (!wasBroken.has(row)) weights.over[row] = weights.under[row] += weights.unit[row];
      wasBroken.add(row);
    });
  }

  private forEachBroken(visit: (row: number) => void): void {
    const { state, clock } = this.search;
    for (const { items, size } of [state.violated, state.unmet]) for (let i = 0; i < size; i++) visit(items[i]);
    clock.work += 2 * (state.violated.size + state.unmet.size);
  }
}
