import type { PartOptions, Procedure } from '../../framework/procedure.js';
import { focusedMoves } from '../../neighborhoods/implicit/focused-moves.js';
import { weightedSearch } from './weighted-search.js';

/** The share of moves that start at a variable to blame. The rest keep a wrong blame from trapping the search. */
const FOCUS = 0.95;
/** A step takes the best of this many moves. More choose better, and take longer. */
const SAMPLE = 30;

/** `weightedSearch` over `focusedMoves`, nearly all of which start at a variable that is to blame for a violation. */
export function focusedSearch(options?: PartOptions): Procedure {
  return weightedSearch(focusedMoves({ focus: FOCUS, sample: SAMPLE }), { name: 'focusedSearch', ...options });
}
