import { compareValues, Move, SOFT, totalViolation } from '@oneway/core';
import { qualityOf, sizeOf } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { structuredMoves } from '../neighborhoods/structured-moves.js';
import type { Find } from '../runtime/job.js';
import type { SolutionPool } from './solution-pool.js';

/** The moves that are drawn from each solution, and the work after which fewer have to do. More find better runners-up, later. */
const DRAWS = 2000;
const WORK_PER_SOLUTION = 3_000_000;
/** Better solutions displace those that have been visited, so there may be this many visits for each place in the pool. */
const VISITS_PER_PLACE = 3;

/** Offers a pool the feasible assignments that are one move away from its members, from the best member on. */
export function* offerNeighbors(search: Search, pool: SolutionPool): Generator<void, void> {
  const { problem, state, clock } = search;
  const neighborhood = structuredMoves();
  yield* neighborhood.prepare?.(search) ?? [];
  const [moves, move, visited] = [neighborhood.open(search), new Move(), new WeakSet<Find>()];
  const isPromising = (): boolean => {
    if (state.delta.some((change, level) => level !== SOFT && compareValues(change, 0) > 0)) return false;
    const order = pool.worst ? compareValues(state.quality[SOFT] + state.delta[SOFT], pool.worst.quality[SOFT]) : -1;
    // A state knows the first rank alone, so a tie may hide a gain in the others.
    return order < 0 || (order === 0 && problem.ranks !== undefined);
  };
  for (let visits = 0; visits < VISITS_PER_PLACE * pool.capacity; visits++) {
    const centre = pool.members.find((member) => !visited.has(member));
    if (!centre) return;
    visited.add(centre);
    state.reset(centre.values);
    const lastWork = clock.work + WORK_PER_SOLUTION;
    for (let draws = 0; draws < DRAWS && (clock.work < lastWork || !pool.worst) && moves.random(move); draws++) {
      if (state.probe(move) && isPromising() && state.commit(move)) {
        const values = state.values.slice();
        const quality = qualityOf(problem, values);
        if (totalViolation(quality) === 0) pool.offer({ values, quality });
        state.reset(centre.values);
        clock.work += 2 * sizeOf(problem);
      }
      yield;
    }
  }
}
