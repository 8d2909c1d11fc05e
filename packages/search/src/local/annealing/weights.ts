import type { State } from '@oneway/core';
import { decisionCount } from '../move-subjects.js';

/**
 * At each stage, a violated constraint's weight grows by this factor beside the others. If it grew faster than the search
 * can repair, mending one heavy constraint would pay for breaking several light ones, and violations would multiply.
 */
const GROWTH = 1.03;
/**
 * A search that passes through violations moves far more freely, provided that it can mend them. So all weights fall while
 * few constraints per variable are violated, or even many, if only a small share of them has lasted for some stages. Both
 * numbers fall to nothing by the time that the closing begins.
 */
const FEW_PER_VARIABLE = 0.002;
const MANY_PER_VARIABLE = 0.015;
const LASTING_SHARE = 0.2;
const LASTING_STAGES = 3;
const EASING = 0.97;
/** Over the closing, the last share of a cooling, all weights grow for as long as anything is violated. */
const CLOSING_SHARE = 0.2;
const TIGHTENING = 1.02;
/** In its second half, a feasible assignment matters more than a good one, so violated constraints grow by this factor. */
const LAST_GROWTH = 1.12;
/** Limits on a weight, as multiples of its first value. A heavy constraint traps the search, so a cooling starts with none. */
const LIGHTEST = 0.01;
const HEAVIEST = 1e4;
const HEAVIEST_START = 2;

/** The weights of the hard constraints over one cooling: strategic oscillation (Glover, 1977). */
export class AdaptiveWeights {
  /** For how many stages each violated constraint has been so. */
  private ages = new Map<number, number>();

  constructor(private readonly state: State) {
    state.adaptWeights(1, 1, LIGHTEST, HEAVIEST_START);
  }

  /** After a stage beyond the end of the last cooling. */
  static tighten(state: State): void {
    if (!state.feasible) state.adaptWeights(TIGHTENING * LAST_GROWTH, TIGHTENING, LIGHTEST, HEAVIEST);
  }

  /** After a stage that has brought the cooling to this share of its length. */
  adapt(progress: number): void {
    const { state } = this;
    const room = decisionCount(state) * (1 - progress / (1 - CLOSING_SHARE));
    const { size } = state.violated;
    const isMending = this.countLasting() <= 1 + LASTING_SHARE * size;
    const isCramped = size < (isMending ? MANY_PER_VARIABLE : FEW_PER_VARIABLE) * room;
    const all = isCramped ? EASING : room > 0 || state.feasible ? 1 : TIGHTENING;
    state.adaptWeights(all * (progress > 1 - CLOSING_SHARE / 2 ? LAST_GROWTH : GROWTH), all, LIGHTEST, HEAVIEST);
  }

  private countLasting(): number {
    this.ages = new Map(Array.from(this.state.violated.toArray(), (row) => [row, (this.ages.get(row) ?? 0) + 1]));
    return [...this.ages.values()].filter((age) => age >= LASTING_STAGES).length;
  }
}
