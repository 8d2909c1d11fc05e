import { type Quality, SOFT } from '@oneway/core';
import type { Search } from '../framework/search.js';

/** What a unit of violation, and a unit of the next rank of objectives, outweighs. More would drown the costs in rounding. */
const HARD_FACTOR = 1e12;
const RANK_FACTOR = 1e7;
/** How much more a violation weighs than one of the next lower priority. */
const PRIORITY_FACTOR = 100;
/** A change of violation up to this size is rounding noise. */
export const NOISE = 1e-7;

/** Turns a quality, or a change of one, into two numbers: the *cost* of all objectives, and the *harm* of all violations. */
export class Scores {
  /** The lowest level of hard constraints. */
  readonly firstHard = SOFT + 1;
  /** What a unit of harm is worth in cost. */
  readonly harmPrice: number;
  /** By level: what a unit adds to the cost, or to the harm. */
  readonly weights: Float64Array;

  constructor({ problem }: Search) {
    const { firstHard } = this;
    this.weights = new Float64Array(problem.levelCount).map((_, level) =>
      level < firstHard ? RANK_FACTOR ** level : PRIORITY_FACTOR ** (level - firstHard),
    );
    this.harmPrice = HARD_FACTOR * this.weights[firstHard - 1];
  }

  costOf(quality: Quality): number {
    let total = 0;
    for (let level = 0; level < this.firstHard; level++) total += this.weights[level] * quality[level];
    return total;
  }

  harmOf(quality: Quality): number {
    let total = 0;
    for (let level = this.firstHard; level < quality.length; level++) total += this.weights[level] * quality[level];
    return total;
  }
}
