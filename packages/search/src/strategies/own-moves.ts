import type { Procedure } from '../framework/procedure.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import type { Neighborhood } from '../neighborhoods/neighborhood.js';
import { structuredMoves } from '../neighborhoods/structured-moves.js';

/** Annealing over the user's moves together with the usual ones. */
export const annealingWith = (moves: Neighborhood): Procedure =>
  simulatedAnnealing(structuredMoves(moves), { name: 'moves' });
