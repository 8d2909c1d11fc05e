import { Move } from '@oneway/core';
import type { Neighborhood } from '../neighborhoods/neighborhood.js';
import type { PartOptions, Procedure } from '../framework/procedure.js';
import { overNeighborhood } from './over-neighborhood.js';

/** After this many disallowed moves in a row, the walk takes it that none is allowed. */
const MOST_REFUSALS = 1000;

/** Makes random moves, whatever they do to the quality, until a limit ends it. */
export function randomWalk(neighborhood: Neighborhood, options?: PartOptions): Procedure {
  return overNeighborhood('randomWalk', neighborhood, options, function* (search, moves) {
    const move = new Move();
    for (let refusals = 0; refusals < MOST_REFUSALS && moves.random(move);) {
      refusals = search.commit(move) ? 0 : refusals + 1;
      if (search.shouldYield()) yield;
    }
  });
}
