import { Move, type Random } from '@oneway/core';
import type { SparseMatrix } from '@oneway/invariants';
import { beforeHeavyWork } from '../framework/heavy.js';
import { onLinear } from '../lp/on-linear.js';
import type { PartOptions, Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { sidesOf, Slacks } from './slacks.js';

/** The odds of a flip that breaks `count` rows: the polynomial that Balint and Schöning found best for 3-SAT. */
const SHORT_ROW_ODDS = Float64Array.from({ length: 64 }, (_, count) => (0.9 + count) ** -2.06);
/** Longer rows offer more choice, and do better with an exponential. */
const LONG_ROW_ODDS = Float64Array.from({ length: 64 }, (_, count) => 3.7 ** -count);

/** A nudge that helps a random violated side, or −1 if that has none. */
function choose(slacks: Slacks, { start, target }: SparseMatrix, random: Random): number {
  const side = slacks.violated.pick(random);
  const odds = start[side + 1] - start[side] <= 3 ? SHORT_ROW_ODDS : LONG_ROW_ODDS;
  let chosen = -1;
  let total = 0;
  for (let entry = start[side], end = start[side + 1]; entry < end; entry++) {
    const nudge = target[entry];
    if (slacks.isOpen[nudge] === 0) continue;
    const own = odds[Math.min(odds.length - 1, slacks.countBroken(nudge))];
    total += own;
    if (total === own || random.float() * total < own) chosen = nudge;
  }
  return chosen;
}

/** Walks on a copy of the assignment. The state catches up whenever fewer sides are violated than before, and at the end. */
function* walk(search: Search): Run {
  const sides = search.shared(sidesOf, () => sidesOf(search.problem.rows));
  const slacks = new Slacks(sides, search.block, search.state.domains);
  const move = new Move();
  let fewest = slacks.violated.size;
  const walkUntilDue = (): void => {
    do {
      const nudge = choose(slacks, sides, search.random);
      if (nudge >= 0) slacks.apply(nudge);
      if (slacks.violated.size < fewest) {
        fewest = slacks.violated.size;
        search.commit(slacks.takeChanges(move));
      } else search.pass();
    } while (fewest > 0 && !search.shouldYield());
  };
  try {
    while (fewest > 0) yield walkUntilDue();
  } finally {
    search.load(slacks.values);
  }
}

/**
 * Moves a variable of a random violated row by one, with odds that fall with the rows that it would break (Balint and
 * Schöning, 2012). It is made for clauses: it counts violated rows, whatever their priority, ignores the objective, and
 * ends when the assignment is feasible.
 */
export function probSat(options?: PartOptions): Procedure {
  return onLinear('probSat', options, function* (search) {
    yield* beforeHeavyWork(search);
    // Fractional slacks can drift, so the state has the last word.
    while (!search.state.feasible) yield* walk(search);
  });
}
