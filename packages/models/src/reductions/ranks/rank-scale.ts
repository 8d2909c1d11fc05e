import { SOFT } from '@oneway/core';
import { toleranceOf } from '@oneway/invariants';
import { objectiveStep } from '../../problem/objective-bounds.js';
import type { Problem, Rank } from '../../problem/problem.js';

/** A fractional step below this share of the largest weight is an accident of rounding, and counts as none. */
const FINEST_STEP = 1e-6;

/** The values that one rank of a problem can take, without its constant, and how finely they are told apart. */
export class RankScale {
  /** Any two values are a multiple of this apart; 0 when they can be arbitrarily close. */
  readonly step: number;
  readonly least: number;
  readonly most: number;
  private readonly largestWeight: number;

  constructor(
    problem: Problem,
    readonly rank: Rank,
  ) {
    const { domains, rows } = problem;
    const cost = new Float64Array(domains.lower.length);
    const level = rows.level.map(() => SOFT + 1);
    let [least, most, largest] = [0, 0, 0];
    rank.nodes.forEach((node, at) => {
      const own = (cost[node] = rank.costs[at]);
      if (own === 0) return;
      least += own * (own > 0 ? domains.lower : domains.upper)[node];
      most += own * (own > 0 ? domains.upper : domains.lower)[node];
      largest = Math.max(largest, Math.abs(own));
    });
    for (const row of rank.softRows.filter((own) => rows.price[own] > 0)) {
      level[row] = SOFT;
      most += rows.price[row] * Math.max(mostExcess(problem, row, 1), mostExcess(problem, row, -1));
      largest = Math.max(largest, rows.price[row]);
    }
    const step = objectiveStep({ ...problem, objective: { cost, offset: 0 }, rows: rows.with({ level }) });
    this.step = largest === 0 ? 1 : Number.isInteger(step) || step >= FINEST_STEP * largest ? step : 0;
    [this.least, this.most, this.largestWeight] = [least, most, largest];
  }

  /** A weight or a value as a count of steps, if the rank has a step. */
  inSteps(amount: number): number {
    return this.step > 0 ? Math.round(amount / this.step) : amount;
  }

  /** Values that are no further than this from `value` tie with it. Reals hold a row, and so a cap, no more exactly. */
  toleranceAt(value: number): number {
    return this.step > 0 ? this.step / 2 : 2 * toleranceOf(this.largestWeight, value, value);
  }
}

/** The most by which a row can pass its upper limit (`side` is 1) or its lower (−1). */
export function mostExcess({ rows, domains }: Problem, row: number, side: number): number {
  const limit = (side > 0 ? rows.upper : rows.lower)[row];
  if (!Number.isFinite(limit)) return 0;
  let reach = 0;
  for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
    const factor = side * rows.coefficient[entry];
    reach += factor * (factor > 0 ? domains.upper : domains.lower)[rows.target[entry]];
  }
  return Math.max(0, reach - side * limit);
}
