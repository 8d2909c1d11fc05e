import { compareQuality, type Move, type Quality } from '@oneway/core';
import { checkWhole } from '@oneway/models';
import type { Moves, Neighborhood } from '../neighborhoods/neighborhood.js';
import { limitsOf, type PartOptions, type Procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { BestMove } from './best-move.js';
import { overNeighborhood } from './over-neighborhood.js';
import { decisionCount, MoveSubjects } from './move-subjects.js';

/** What `tabuSearch` takes beside the limits. */
export interface TabuOptions extends PartOptions {
  /**
   * For how many steps a changed variable or a moved item is tabu; a function is asked before each step. By default, a random 0 to 10
   * plus the lesser of twice the neighborhood's size and one per 200 variables.
   */
  readonly tenure?: number | ((search: Search, moves: Moves) => number);
  /**
   * Whether a tabu move is admitted after all, given the quality that it leads to and the best so far. By default,
   * when it is better. `false` admits none.
   */
  readonly aspiration?: boolean | ((after: Quality, best: Quality) => boolean);
}

/** The rule of Stentebjerg-Hansen (2015), algorithm 8. */
function defaultTenure({ random, state }: Search, moves: Moves): number {
  const share = Math.floor(decisionCount(state) / 200);
  return random.below(11) + (share === 0 ? 0 : Math.min(2 * moves.size(), share));
}

function beatsBest(after: Quality, best: Quality): boolean {
  return compareQuality(after, best) < 0;
}

/**
 * Makes the best move that changes no recently changed variable or item, even if it is for the worse (Glover, 1989). All the
 * tabu searches of a strategy share one memory. A step in which every move is tabu makes none.
 */
export function tabuSearch(neighborhood: Neighborhood, options: TabuOptions = {}): Procedure {
  const limits = limitsOf('tabuSearch', options, { tenure: true, aspiration: true });
  const { tenure = defaultTenure, aspiration = true } = options;
  if (typeof tenure !== 'function') checkWhole(tenure, 'tabuSearch: the tenure', 0);
  const aspires = aspiration === true ? beatsBest : aspiration;
  return overNeighborhood('tabuSearch', neighborhood, limits, function* (search, moves) {
    const { state } = search;
    const changedAt = search.once(tabuSearch, () => new Float64Array(state.values.length).fill(-Infinity));
    const after = new Float64Array(state.quality.length);
    const subjects = new MoveSubjects();
    let tabuAfter = 0;
    const best = new BestMove(search, moves, (move: Move): boolean => {
      const isTabu = subjects.exceeds(move, changedAt, tabuAfter);
      if (!isTabu || !aspires) return !isTabu;
      for (let level = 0; level < after.length; level++) after[level] = state.quality[level] + state.delta[level];
      return aspires(after, search.best.quality);
    });
    for (;;) {
      moves.restart();
      tabuAfter = search.steps - (typeof tenure === 'function' ? tenure(search, moves) : tenure);
      yield* best.scan();
      if (!best.isAnyAllowed) return;
      const changed = subjects.of(best.isFound ? best.move : best.move.clear());
      if (best.isFound && search.commit(best.move)) {
        for (const node of changed) changedAt[node] = search.steps;
      } else {
        search.pass();
      }
      if (search.shouldYield()) yield;
    }
  });
}
