import { SOFT } from '@oneway/core';
import { type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Plan } from '../tree/brancher.js';
import { plantTree } from '../tree/complete-search.js';
import { type Fragment, fragmentsOf } from './fragments.js';
import type { Ending, Tree } from '../tree/tree.js';

/** The dead ends that a round may meet at first. It grows by this factor with each round in vain, up to a limit. */
const FIRST_FAILURES = 30;
const FAILURE_GROWTH = 1.002;
const MOST_FAILURES = 1000;
/** A fragment grows by this factor when it is searched to the end, and shrinks by it when it is not. */
const GROWTH = 1.1;
const FIRST_SIZE = 10;
/** The share of rounds that settle for an equally good solution, which moves the search across plateaus. */
const SIDEWAYS_SHARE = 0.25;
/** A round that improves earns its fragment this many times its work, as a claim on the next rounds. */
const SUCCESS_CREDIT = 4;

interface Tally {
  readonly fragment: Fragment;
  size: number;
  used: number;
}

/** Large neighborhood search with propagation: it frees a fragment of a solution, and searches that for a better one. */
export function fragmentSearch(): Procedure {
  return procedure('fragmentSearch', function* (search) {
    const { best, clock, random } = search;
    const tree = best.feasible ? yield* plantTree(search) : undefined;
    if (!tree) return;
    const tallies = fragmentsOf(search.problem, tree).map((fragment): Tally => ({
      fragment,
      size: FIRST_SIZE,
      used: 0,
    }));
    const base = best.values.slice();
    for (let [failures, known] = [FIRST_FAILURES, best.improvements]; tallies.length > 0;) {
      if (best.improvements > known) base.set(best.values);
      known = best.improvements;
      const tally = tallies.reduce((least, other) => (other.used < least.used ? other : least));
      const isSideways = random.chance(SIDEWAYS_SHARE);
      const workBefore = clock.work;
      const ending = yield* round(search, tree, tally, base, failures, isSideways);
      if (ending === 'solved') base.set(tree.solution);
      if (!isSideways)
        tally.size = Math.max(
          2,
          Math.min(tally.fragment.views.length, tally.size * GROWTH ** (ending === 'limit' ? -1 : 1)),
        );
      const hasImproved = best.improvements > known;
      tally.used += (clock.work - workBefore + 1) * (hasImproved ? -SUCCESS_CREDIT : 1);
      failures = hasImproved
        ? Math.max(FIRST_FAILURES, 0.9 * failures)
        : Math.min(MOST_FAILURES, failures * FAILURE_GROWTH);
      search.pass();
      if (search.shouldYield()) yield;
    }
  });
}

function* round(
  search: Search,
  tree: Tree,
  { fragment, size }: Tally,
  base: Float64Array,
  failures: number,
  isSideways: boolean,
): Run<Ending> {
  const { random, best } = search;
  const { store } = tree;
  const { views } = fragment;
  yield* tree.reset();
  const values = views.map(({ node, scale, offset }) => scale * (base[node] ?? 0) + offset);
  const free = new Set(fragment.choose(values, Math.ceil(size), random));
  const latest = fragment.slides ? [...free].reduce((most, at) => Math.max(most, values[at]), -Infinity) : Infinity;
  views.forEach(
    (view, at) => free.has(at) || store.narrow(view, values[at] > latest ? -Infinity : values[at], values[at]),
  );
  search.clock.work += 60 * views.length;
  return yield* tree.explore(
    planFor(search, tree, base, isSideways),
    () => (isSideways ? best.quality[SOFT] : search.cutoff),
    failures,
    isSideways,
  );
}

/** Follows the model's phases or the conflicts, and the old values or not. */
function planFor({ problem, random }: Search, tree: Tree, base: Float64Array, isSideways: boolean): Plan {
  const advised = problem.phases ?? [];
  const phases = random.chance(0.5) ? advised : advised.map((phase) => ({ ...phase, variable: 'active' as const }));
  const guide = !isSideways && random.chance(0.4) ? base : undefined;
  return { phases: [...phases, ...tree.lastPhases], guide, noise: isSideways ? 0.3 : 0.05 };
}
