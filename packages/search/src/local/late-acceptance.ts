import { compareQuality, decidingLevel, Move } from '@oneway/core';
import { checkWhole } from '@oneway/models';
import type { Neighborhood } from '../neighborhoods/neighborhood.js';
import { limitsOf, type PartOptions, type Procedure } from '../framework/procedure.js';
import { overNeighborhood } from './over-neighborhood.js';

/** What `lateAcceptance` takes beside the limits. */
export interface LateAcceptanceOptions extends PartOptions {
  /** How many steps back the comparison looks; 1,000 by default. A longer memory converges later, and further. */
  readonly length?: number;
}

/**
 * Takes a random move unless it leads to a quality worse than both the current one and that of `length` steps ago
 * (Burke and Bykov, 2017). Each move tried is a step.
 */
export function lateAcceptance(neighborhood: Neighborhood, options: LateAcceptanceOptions = {}): Procedure {
  const limits = limitsOf('lateAcceptance', options, { length: true });
  const length = checkWhole(options.length ?? 1000, 'lateAcceptance: the length', 1);
  return overNeighborhood('lateAcceptance', neighborhood, limits, function* (search, moves) {
    const { state } = search;
    const { quality, delta } = state;
    const history = Array.from({ length }, () => quality.slice());
    const after = quality.slice();
    const move = new Move();
    const isAcceptable = (earlier: Float64Array): boolean => {
      const level = decidingLevel(delta);
      if (level < 0 || delta[level] < 0) return true;
      for (let i = 0; i < after.length; i++) after[i] = quality[i] + delta[i];
      return compareQuality(after, earlier) <= 0;
    };
    for (let slot = 0; moves.random(move); slot = (slot + 1) % length) {
      if (!(state.probe(move) && isAcceptable(history[slot]) && search.commit(move))) search.pass();
      for (let level = 0; level < quality.length; level++) history[slot][level] = quality[level];
      if (search.shouldYield()) yield;
    }
  });
}
