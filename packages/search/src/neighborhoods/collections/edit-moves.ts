import { dependingOn, type Neighborhood } from '../neighborhood.js';
import { union } from '../union.js';
import { placeItem } from './place-item.js';
import { listMoves } from './list-moves.js';
import { setMoves } from './set-moves.js';
import { sample } from '../sample.js';

/** Every kind of move for lists and sets. */
export const editMoves = (): Neighborhood[] => [listMoves(), setMoves(), placeItem()];

/** The moves of a neighborhood of integers and reals, and where the model has lists or sets, the moves for those too, up to `most`. */
export function andEdits(scalar: Neighborhood, most = Infinity): Neighborhood {
  const both = most < Infinity ? union(scalar, sample(union(...editMoves()), most)) : union(scalar, ...editMoves());
  return dependingOn(({ problem }) => (problem.collections ? both : scalar));
}
