import type { State } from '@oneway/core';

/**
 * At each stage, a violated constraint's weight grows by this factor beside the others. If it grew faster than the search
 * can repair, mending one heavy constraint would pay for breaking several light ones, and violations would multiply.
 */
const GROWTH = 1.03;
/**
 * A search that passes through violations moves far more freely. So all weights fall while fewer constraints are violated
 * than this share of the variables, which itself falls to nothing by the time that the closing begins.
 */
const VIOLATED_PER_VARIABLE = 0.01;
const EASING = 0.97;
/** Over the closing, the last share of a cooling, all weights grow for as long as anything is violated. */
const CLOSING_SHARE = 0.2;
const TIGHTENING = 1.02;
/** Limits on a weight, as multiples of its first value. A heavy constraint traps the search, so a cooling starts with none. */
const LIGHTEST = 0.01;
const HEAVIEST = 1e4;
const HEAVIEST_START = 2;

export function lightenWeights(state: State): void {
  state.adaptWeights(1, 1, LIGHTEST, HEAVIEST_START);
}

/** Strategic oscillation (Glover, 1977), after a stage that has brought a cooling to this share of its length. */
export function adaptWeights(state: State, progress: number): void {
  const wanted = VIOLATED_PER_VARIABLE * state.variables.length * (1 - progress / (1 - CLOSING_SHARE));
  const all = state.violated.size < wanted ? EASING : wanted > 0 || state.feasible ? 1 : TIGHTENING;
  state.adaptWeights(all * GROWTH, all, LIGHTEST, HEAVIEST);
}
