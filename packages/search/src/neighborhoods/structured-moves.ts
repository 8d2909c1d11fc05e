import { adaptiveChoice } from './adaptive-choice.js';
import { flip } from './flip.js';
import { focusedMoves } from './implicit/focused-moves.js';
import { kempeChains } from './kempe-chains.js';
import { longReversals } from './long-reversals.js';
import type { Neighborhood } from './neighborhood.js';
import { fillStretch, moveStretch, reverseStretch, swapBetweenRows, swapStretches } from './stretches.js';
import { changeTogether, swapInGroups, swapTogether } from './together.js';

/** Every kind of move that the model's structure offers, and any `more`, each as often as it proves useful. */
export function structuredMoves(...more: Neighborhood[]): Neighborhood {
  return adaptiveChoice([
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
    ...more,
  ]);
}
