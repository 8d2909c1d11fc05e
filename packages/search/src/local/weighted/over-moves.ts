import { Move, SOFT, UNRANKED } from '@oneway/core';
import { LEAST_GAIN, RowWeights, WHOLE_SHARE } from '@oneway/invariants';
import type { Moves } from '../../neighborhoods/neighborhood.js';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { MoveSubjects } from '../move-subjects.js';

/** A step looks at no more moves than this once it has one that gains. */
const ENOUGH_MOVES = 50;
/** A changed variable is tabu for this many steps, plus up to as many again as the spread. */
export const TABU_TENURE = 2;
export const TABU_SPREAD = 3;

/** The gain of a move under the weights; −Infinity when an invariant disallows it. */
export function probeGain({ state: { propagator } }: Search, weights: RowWeights, move: Move): number {
  const gain = propagator.propagate(move) ? weights.gainOf(propagator) - propagator.surcharge() : -Infinity;
  propagator.discard();
  return gain;
}

/** Makes a violated row weigh more. In a global constraint, most of that goes to the parts that are violated. */
export function raiseRow({ state }: Search, weights: RowWeights, row: number): void {
  const { rows } = weights.block;
  const isGlobal = rows.length(row) === 1 && rows.upper[row] === 0 && rows.coefficient[rows.start[row]] > 0;
  const rank = isGlobal ? state.graph.rankOf[rows.target[rows.start[row]]] : UNRANKED;
  const hasParts = rank !== UNRANKED && state.graph.definitions[rank].invariant.raiseWeights !== undefined;
  if (hasParts) {
    state.propagator.invariantAt(rank).raiseWeights?.();
    weights.block.meter.work += state.graph.definitions[rank].inputs.length;
  }
  weights.raise(row, weights.unit[row] * (hasParts ? WHOLE_SHARE : 1));
}

/** Constraint weighting over any neighborhood. With no scores to read, it probes each move. */
export function* weighMoves(search: Search, moves: Moves): Run {
  const { state, random } = search;
  // Only a search on the graph needs the block to be current. A counter network has weights of its own.
  const weights = search.once(moves, () => new RowWeights(search.idleBlock));
  const gainOf = (): number => {
    if (!state.network) return probeGain(search, weights, move);
    const violation = state.weigh(move);
    return violation < Infinity ? -violation - weights.objectiveWeight * state.delta[SOFT] : -Infinity;
  };
  const tabuUntil = new Float64Array(state.values.length);
  const [move, best] = [new Move(), new Move()];
  const subjects = new MoveSubjects();
  for (;;) {
    if (state.feasible) weights.objectiveWeight ||= weights.objectiveUnit;
    let [bestGain, seen, ties] = [-Infinity, 0, 0];
    for (moves.restart(); (seen < ENOUGH_MOVES || bestGain <= LEAST_GAIN) && moves.next(move); seen++) {
      const gain = subjects.exceeds(move, tabuUntil, search.steps) ? -Infinity : gainOf();
      if (gain > bestGain) ties = 0;
      if (gain >= bestGain && gain > -Infinity && random.below(++ties) === 0) best.copy(move);
      bestGain = Math.max(bestGain, gain);
      if (search.shouldYield()) yield;
    }
    if (seen === 0) return;
    if (bestGain <= LEAST_GAIN) {
      const { items, size } = state.violated;
      if (state.network) state.raiseWeights();
      else for (let i = 0; i < size; i++) raiseRow(search, weights, items[i]);
      if (size === 0 && state.quality[SOFT] >= search.best.quality[SOFT])
        weights.objectiveWeight += weights.objectiveUnit;
    }
    const changed = subjects.of(bestGain === -Infinity ? best.clear() : best);
    if (bestGain === -Infinity || !search.commit(best)) search.pass();
    else for (const node of changed) tabuUntil[node] = search.steps + TABU_TENURE + random.below(TABU_SPREAD);
    if (search.shouldYield()) yield;
  }
}
