import { type Lists, overLists } from './drawn.js';
import type { Neighborhood } from './neighborhood.js';
import { RowRebuilder } from './row-rebuilder.js';

/**
 * Gives a stretch of a row the best values that it can have while all other variables keep theirs, by dynamic programming over
 * the row's rules. Ties are broken at random. The stretch breaks no hard rule on neighboring cells and no required automaton,
 * and no sum along the row that holds. Other invariants that do not expand are left to the probe.
 */
export function rebuildRow(rows?: Lists): Neighborhood {
  const { prepare, open } = overLists('rebuildRow', 'rows', rows, ({ lists }, _, random, search) => {
    const rebuilder = RowRebuilder.of(search, lists);
    if (!rebuilder) return undefined;
    const { rows: left } = rebuilder;
    return (move) => {
      if (left.length > 0) rebuilder.rebuild(left[random.below(left.length)], Infinity, move);
    };
  });
  return {
    open,
    *prepare(search) {
      yield* search.fuse(true);
      yield* prepare?.(search) ?? [];
    },
  };
}
