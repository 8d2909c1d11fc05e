import type { Meter } from '@oneway/core';
import { type SparseMatrix, toColumns } from '@oneway/invariants';
import { NO_REASON, type Trail, variableOf } from './trail.js';

/**
 * Constraints `Σ weight × literal ≥ degree`, each with its heaviest literals first, propagated by counting. An
 * inequality's *slack* is the weight of its literals that are not false, less its degree.
 */
export class Inequalities {
  private readonly occurrences: SparseMatrix;
  private readonly slack: Float64Array;
  private readonly heaviest: Float64Array;

  /** `fullSlack` is each one's slack with no literal false. */
  constructor(
    private readonly terms: SparseMatrix,
    private readonly fullSlack: Float64Array,
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.occurrences = toColumns(terms, trail.truth.length);
    this.slack = fullSlack.slice();
    this.heaviest = fullSlack.map((_, at) =>
      terms.start[at + 1] > terms.start[at] ? terms.coefficient[terms.start[at]] : 0,
    );
  }

  /** Gives an inequality a smaller full slack. */
  tighten(inequality: number, fullSlack: number): void {
    this.slack[inequality] += fullSlack - this.fullSlack[inequality];
    this.fullSlack[inequality] = fullSlack;
  }

  /** Makes true each literal that the inequality cannot do without. False when it cannot hold at all. */
  enforce(inequality: number): boolean {
    const { start, target, coefficient } = this.terms;
    const { trail } = this;
    const slack = this.slack[inequality];
    if (slack < 0) return false;
    let entry = start[inequality];
    for (const end = start[inequality + 1]; entry < end && coefficient[entry] > slack; entry++) {
      if (trail.truth[target[entry]] === 0) trail.push(target[entry], ~inequality);
    }
    this.meter.work += entry - start[inequality];
    return true;
  }

  /** Takes note of a literal that has become false. Returns the reason of a conflict, or `NO_REASON`. */
  falsify(literal: number): number {
    const { start, target, coefficient } = this.occurrences;
    const { slack, heaviest } = this;
    let conflict = NO_REASON;
    for (let entry = start[literal], end = start[literal + 1]; entry < end; entry++) {
      const inequality = target[entry];
      const left = (slack[inequality] -= coefficient[entry]);
      if (left < heaviest[inequality] && conflict === NO_REASON && !this.enforce(inequality)) conflict = ~inequality;
    }
    this.meter.work += 2 * (start[literal + 1] - start[literal]);
    return conflict;
  }

  /** Undoes `falsify`. */
  release(literal: number): void {
    const { start, target, coefficient } = this.occurrences;
    for (let entry = start[literal], end = start[literal + 1]; entry < end; entry++)
      this.slack[target[entry]] += coefficient[entry];
  }

  /** Lists enough false literals to force `implied`, or to break the inequality when that is negative. */
  explain(inequality: number, implied: number, into: number[]): void {
    const { start, target, coefficient } = this.terms;
    const { truth, position, size } = this.trail;
    const before = implied < 0 ? size : position[variableOf(implied)];
    let slack = this.fullSlack[inequality];
    if (implied >= 0) slack -= coefficient[target.indexOf(implied, start[inequality])];
    let entry = start[inequality];
    for (const end = start[inequality + 1]; slack >= 0 && entry < end; entry++) {
      if (truth[target[entry]] >= 0 || position[variableOf(target[entry])] >= before) continue;
      into.push(target[entry]);
      slack -= coefficient[entry];
    }
    this.meter.work += 2 * (entry - start[inequality]);
  }
}
