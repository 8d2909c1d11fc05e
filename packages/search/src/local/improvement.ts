import { improves, Move } from '@oneway/core';
import type { Neighborhood } from '../neighborhoods/neighborhood.js';
import { limitsOf, type PartOptions, type Procedure } from '../framework/procedure.js';
import { BestMove } from './best-move.js';
import { overNeighborhood } from './over-neighborhood.js';

/** What `bestImprovement` takes beside the limits. */
export interface BestImprovementOptions extends PartOptions {
  /** Makes the best move even when it is no improvement, and so goes on past a local optimum. */
  readonly force?: boolean;
}

/** Makes the first improving move that it meets, again and again, until a listing has none. */
export function firstImprovement(neighborhood: Neighborhood, options?: PartOptions): Procedure {
  return overNeighborhood('firstImprovement', neighborhood, options, function* (search, moves) {
    const { state } = search;
    const move = new Move();
    for (moves.restart(); moves.next(move);) {
      if (state.probe(move) && improves(state.delta) && search.commit(move)) moves.restart();
      if (search.shouldYield()) yield;
    }
  });
}

/** Makes the best move of the whole neighborhood, again and again, until that is no improvement. */
export function bestImprovement(neighborhood: Neighborhood, options?: BestImprovementOptions): Procedure {
  const limits = limitsOf('bestImprovement', options, { force: true });
  return overNeighborhood('bestImprovement', neighborhood, limits, function* (search, moves) {
    const best = new BestMove(search, moves);
    for (;;) {
      moves.restart();
      yield* best.scan();
      if (!best.isFound || !(options?.force || improves(best.delta))) return;
      if (!search.commit(best.move)) return;
      if (search.shouldYield()) yield;
    }
  });
}
