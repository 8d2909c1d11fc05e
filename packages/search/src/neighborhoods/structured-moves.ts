import { adaptiveChoice } from './adaptive-choice.js';
import { flip } from './flip.js';
import { focusedMoves } from './implicit/focused-moves.js';
import { kempeChains } from './kempe-chains.js';
import { longReversals } from './long-reversals.js';
import { dependingOn, type Neighborhood } from './neighborhood.js';
import { fillStretch, moveStretch, reverseStretch, swapBetweenRows, swapStretches } from './stretches.js';
import { changeTogether, swapInGroups, swapTogether } from './together.js';
import { chain } from './chain.js';
import { editMoves } from './collections/edit-moves.js';
import { placeItem } from './collections/place-item.js';
import { hasScalars } from '../reductions/fixed-collections.js';

/** Every kind of move that the model's structure offers, and any `more`, each as often as it proves useful. */
export function structuredMoves(...more: Neighborhood[]): Neighborhood {
  const scalar = [
    focusedMoves(),
    flip(),
    swapInGroups(),
    changeTogether(),
    swapTogether(),
    fillStretch(),
    swapStretches(),
    swapBetweenRows(),
    swapBetweenRows(undefined, 2),
    moveStretch(),
    reverseStretch(),
    longReversals(),
    kempeChains(),
  ];
  const onScalars = adaptiveChoice([...scalar, ...more]);
  const onEdits = adaptiveChoice([...editMoves(), ...more]);
  const onBoth = adaptiveChoice([...editMoves(), ...scalar, chain(placeItem(), flip()), ...more]);
  return dependingOn((search) => (!search.problem.collections ? onScalars : hasScalars(search) ? onBoth : onEdits));
}
