import { NO_NODE, SOFT } from '@oneway/core';
import { LEAST_GAIN, RowWeights } from '@oneway/invariants';
import type { Store } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import type { BolosSettings } from './options.js';

/** A greedy repair compares at most this many variables of a row. More choose better, and make long rows slow. */
const MOST_CANDIDATES = 50;

/** The perturbation of BOLOS, in the manner of Gauss and Seidel: a violated row is just met by one of its variables. */
export class Perturber {
  /** What each row's violation counts for in a greedy repair. It grows with each pass that finds the row violated. */
  private readonly weights: RowWeights;
  /** The repair that last moved each variable. */
  private readonly movedAt: Float64Array;
  private repairs = 0;

  constructor(
    private readonly search: Search,
    private readonly store: Store,
    private readonly settings: BolosSettings,
  ) {
    this.weights = new RowWeights(search.block);
    this.weights.objectiveWeight = this.weights.objectiveUnit;
    this.movedAt = new Float64Array(store.domains.lower.length).fill(-Infinity);
  }

  /** Visits each row that is violated now, the limit on the objective among them. New violations are left alone. */
  *pass(): Run {
    const { search, weights } = this;
    const { objectiveRow } = this.store;
    const isGreedy = this.settings.repair === 'greedy';
    const order = Array.from(search.state.violated.toArray());
    for (const row of order) weights.raise(row, weights.unit[row]);
    if (!isGreedy && search.cutoff < Infinity) order.push(objectiveRow);
    search.clock.work += 30 * (1 + order.length);
    for (const row of search.random.shuffle(order)) {
      if (isGreedy) this.repairGreedily(row);
      else this.repairAtRandom(row);
      if (search.shouldYield()) yield;
    }
    // Every repair may have added to the objective, so it comes last, and gets a turn for each of them.
    for (let turn = 0; isGreedy && turn <= order.length && this.repairGreedily(objectiveRow); turn++) {
      if (search.shouldYield()) yield;
    }
  }

  private repairAtRandom(row: number): void {
    const { search } = this;
    const { rows } = this.store;
    const needed = this.neededBy(row);
    if (needed === 0 || rows.length(row) === 0) return;
    const entry = rows.start[row] + search.random.below(rows.length(row));
    const value = this.valueFor(entry, needed);
    if (value !== search.state.values[rows.target[entry]]) search.commitOne(rows.target[entry], value);
  }

  /**
   * Takes the variable that leaves the least weighted violation, and of equals the one that has rested longest. It does
   * not touch that of the repair before, which it would only undo. False when nothing has moved.
   */
  private repairGreedily(row: number): boolean {
    const { search, weights, movedAt } = this;
    const { rows } = this.store;
    const { values } = search.state;
    const needed = this.neededBy(row);
    if (needed === 0 || rows.length(row) === 0) return false;
    this.repairs++;
    let best = NO_NODE;
    let bestValue = 0;
    let bestGain = -Infinity;
    const length = rows.length(row);
    const offset = search.random.below(length);
    let seen = 0;
    for (let candidates = 0; seen < length && candidates < MOST_CANDIDATES; seen++) {
      const entry = rows.start[row] + ((offset + seen) % length);
      const variable = rows.target[entry];
      if (movedAt[variable] === this.repairs - 1) continue;
      const value = this.valueFor(entry, needed);
      if (value === values[variable]) continue;
      candidates++;
      const gain = weights.gainOfOne(variable, value - values[variable]);
      if (best !== NO_NODE && gain < bestGain + (movedAt[variable] < movedAt[best] ? -LEAST_GAIN : LEAST_GAIN))
        continue;
      best = variable;
      bestValue = value;
      bestGain = gain;
    }
    search.clock.work += 20 * seen;
    if (best === NO_NODE) return false;
    movedAt[best] = this.repairs;
    return search.commitOne(best, bestValue);
  }

  /** The change of activity that just meets a row. */
  private neededBy(row: number): number {
    const { state, cutoff } = this.search;
    const { rows, objectiveRow } = this.store;
    if (row === objectiveRow) return Math.min(0, cutoff - state.quality[SOFT]);
    const activity = this.weights.block.activity[row];
    return Math.min(Math.max(activity, rows.lower[row]), rows.upper[row]) - activity;
  }

  /** The value at which an entry's variable makes that change, as far as the store's bounds allow. */
  private valueFor(entry: number, needed: number): number {
    const { rows, domains } = this.store;
    const variable = rows.target[entry];
    const change = needed / rows.coefficient[entry];
    const wanted = this.search.state.values[variable] + change;
    return change > 0 ? domains.atLeast(variable, wanted) : domains.atMost(variable, wanted);
  }
}
