import { type Changes, SOFT } from '@oneway/core';
import type { LinearBlock } from './linear-block.js';

/** How much more a row weighs than a like one of the next lower priority. */
const PRIORITY_FACTOR = 4;
/** Priorities above this many weigh the same, which keeps the weights within floating-point precision. */
const DISTINCT_PRIORITIES = 8;

/** When a global constraint's violated parts gain 1 each, the whole gains this share of its unit. */
export const WHOLE_SHARE = 0.3;

/** What a hard row weighs for its level in the quality vector. */
export function priorityWeight(level: number): number {
  return PRIORITY_FACTOR ** Math.min(level - 1, DISTINCT_PRIORITIES);
}

/**
 * Turns the quality vector into one number for a search to descend: each side of each row has a weight, and so has
 * the objective. A move's *gain* is the amount of that number which it removes.
 */
export class RowWeights {
  /** What a unit of activity below the row's lower limit weighs, and a unit above its upper limit. */
  readonly under: Float64Array;
  readonly over: Float64Array;
  /** A row's starting weight, and the step by which it grows. For a soft row, in units of the objective. */
  readonly unit: Float64Array;
  objectiveWeight = 0;
  /** The objective weight at which a typical cost weighs 1. */
  readonly objectiveUnit: number;

  constructor(readonly block: LinearBlock) {
    const { start, coefficient, level, price, count } = block.rows;
    this.unit = new Float64Array(count);
    let costs = 0;
    let costTotal = 0;
    for (let row = 0; row < count; row++) {
      let total = 0;
      for (let entry = start[row]; entry < start[row + 1]; entry++) total += Math.abs(coefficient[entry]);
      const mean = total / (start[row + 1] - start[row]) || 1;
      if (level[row] === SOFT) {
        this.unit[row] = price[row];
        costTotal += price[row] * mean;
        costs++;
      } else {
        this.unit[row] = priorityWeight(level[row]) / mean;
      }
    }
    for (const cost of block.goal.cost) {
      costTotal += Math.abs(cost);
      if (cost !== 0) costs++;
    }
    this.objectiveUnit = costTotal > 0 ? costs / costTotal : 1;
    this.under = this.unit.slice();
    this.over = this.unit.slice();
  }

  /** The row's weighted violation at the given activity. */
  penalty(row: number, activity: number): number {
    const { lower, upper } = this.block.rows;
    if (activity > upper[row]) return this.over[row] * (activity - upper[row]);
    return activity < lower[row] ? this.under[row] * (lower[row] - activity) : 0;
  }

  /** The factor by which a row's penalty counts. */
  scaleOf(row: number): number {
    return this.block.rows.level[row] === SOFT ? this.objectiveWeight : 1;
  }

  /** The gain of changing one node that no invariant reads. */
  gainOfOne(node: number, change: number): number {
    const { under, over, objectiveWeight } = this;
    const { columns, goal, meter, activity, rows } = this.block;
    const { start, target, coefficient } = columns;
    const { lower, upper, level } = rows;
    const end = start[node + 1];
    let gain = -objectiveWeight * goal.cost[node] * change;
    for (let entry = start[node]; entry < end; entry++) {
      // This is `gainOfShift` written out, so that its arrays are fetched once and not for each entry.
      const row = target[entry];
      const before = activity[row];
      const after = before + coefficient[entry] * change;
      const least = lower[row];
      const most = upper[row];
      let relief = before > most ? over[row] * (before - most) : before < least ? under[row] * (least - before) : 0;
      if (after > most) relief -= over[row] * (after - most);
      else if (after < least) relief -= under[row] * (least - after);
      if (relief !== 0) gain += level[row] === SOFT ? relief * objectiveWeight : relief;
    }
    meter.work += 4 + 2 * (end - start[node]);
    return gain;
  }

  /** The gain of any move. */
  gainOf(changes: Changes): number {
    const { block } = this;
    let gain = 0;
    for (let i = block.spread(changes) - 1; i >= 0; i--) {
      gain += this.gainOfShift(block.touched[i], block.shift[block.touched[i]]);
    }
    return gain - this.objectiveWeight * block.costShift[0];
  }

  /** Adds to the weight of the side on which the row is violated. */
  raise(row: number, amount: number): void {
    (this.block.activity[row] > this.block.rows.upper[row] ? this.over : this.under)[row] += amount;
  }

  private gainOfShift(row: number, shift: number): number {
    const activity = this.block.activity[row];
    const gain = this.penalty(row, activity) - this.penalty(row, activity + shift);
    return gain === 0 ? 0 : gain * this.scaleOf(row);
  }
}
