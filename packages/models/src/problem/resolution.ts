import { SOFT } from '@oneway/core';
import { objectiveStep } from './objective-bounds.js';
import type { Problem } from './problem.js';

/** A gain of less than this share of a weight is none. Rows hold no more exactly, and so neither do reals. */
const LEAST_GAIN = 1e-7;
/** The share of a sum that its rounding errors may reach. */
const SUM_ERROR = 16 * Number.EPSILON;
/** A bound may be off by this share and still not rule out the next step. More proves later, and less is riskier. */
const BOUND_ERROR = 1e-5;
/** Two ways to evaluate one assignment, such as before and after presolve, agree to this share. */
const AGREEMENT = 1e-11;

/** How finely the values of a problem's objective can be told apart. Its constant counts only as far as it rounds. */
export class Resolution {
  /** Any two objective values are a multiple of this apart; 0 when they can be arbitrarily close. */
  readonly step: number;
  private readonly offset: number;
  /** The largest weight of anything fractional, or else the smallest weight; at most 1. */
  private readonly weight: number;

  constructor(problem: Problem) {
    const { objective, domains, rows } = problem;
    let [smallest, largestFractional] = [1, 0];
    const weigh = (weight: number, isWhole: boolean): void => {
      if (!isWhole) largestFractional = Math.max(largestFractional, Math.abs(weight));
      else if (weight !== 0) smallest = Math.min(smallest, Math.abs(weight));
    };
    objective.cost.forEach((cost, node) => weigh(cost, domains.integer[node] === 1));
    rows.level.forEach((level, row) => level === SOFT && weigh(rows.price[row], rows.tolerance[row] === 0));
    this.step = objectiveStep(problem);
    this.offset = objective.offset;
    this.weight = Math.min(1, largestFractional || smallest);
  }

  /** By how much a value must be lower than `objective` to be better. */
  leastGain(objective: number): number {
    const { step } = this;
    const rounding = this.roundingAt(objective);
    const isExact = step >= 1 && Number.isInteger(step) && Number.isSafeInteger(objective);
    if (!isExact && step <= rounding) return rounding + (step > 0 ? 0 : LEAST_GAIN * this.weight);
    return step - Math.min(step / 2, BOUND_ERROR * (step + Math.abs(objective - this.offset)) + rounding);
  }

  /** A bound, raised to a value that the objective can take. */
  roundUp(bound: number): number {
    const { step, offset } = this;
    if (step === 0 || !Number.isFinite(bound)) return bound;
    const steps = Math.ceil((bound - offset - this.roundingAt(bound)) / step - 1e-4);
    return offset + (step < 1 ? steps / (1 / step) : steps * step);
  }

  /** An optimum that was found on a stand-in, as the `objective` that its assignment has here, if the two agree. */
  reconcile(optimum: number, objective: number): number {
    const error = AGREEMENT * Math.abs(objective - this.offset) + this.roundingAt(objective);
    return Math.abs(objective - optimum) <= error ? objective : optimum;
  }

  private roundingAt(objective: number): number {
    return SUM_ERROR * Math.abs(objective - this.offset) + 2 * Number.EPSILON * Math.abs(objective);
  }
}
