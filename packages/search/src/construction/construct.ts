import { SOFT } from '@oneway/core';
import { checkWhole, qualityOf, sizeOf } from '@oneway/models';
import { limitsOf, type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { establishAround } from '../neighborhoods/implicit/find.js';
import { hasResources } from '../scheduling/has-resources.js';
import { greedily } from '../tree/branching.js';
import { depthFirst, type Outcome } from '../tree/depth-first.js';
import { beforeTree, freshTree, type Tree } from '../tree/tree.js';
import { withFixedCollections } from '../reductions/fixed-collections.js';
import { deferred } from '../combinators/deferred.js';
import { withDefinitions, withExtremes } from '../reductions/reduced.js';

/** What `construct` takes beside the limits. */
export interface ConstructOptions extends PartOptions {
  /** How many dead ends each attempt may meet. 100 by default. */
  readonly maxFailures?: number;
}

/** The share of the hard constraints that each attempt keeps. */
const KEPT_SHARES = [1, 0.5, 0.25];
/** An attempt may take this many passes' worth of work. One without dead ends takes about fifteen. */
const PASSES_PER_ATTEMPT = 60;
/** With invariants it may take this much more, about 10 ms, since a problem's size does not tell what their filters cost. */
const FILTER_WORK = 1_500_000;

/** Variables that rows define follow the items as they go in, or else those rows would decide where they go. */
const insertion = deferred('construct', async () =>
  withExtremes(withDefinitions((await import('../routing/construction.js')).cheapestInsertion())),
);

/** Each schedule after the first has its priorities shaken by up to this share, so that restarts differ. */
const RESTART_NOISE = 0.5;

const dispatching: Procedure = deferred('construct', async () => {
  const { loadFirstSchedule } = await import('../scheduling/serial/first-schedule.js');
  return {
    name: 'construct',
    run(search): Run {
      const runs = search.once(dispatching, () => ({ count: 0 }));
      return loadFirstSchedule(search, { noise: runs.count++ > 0 ? RESTART_NOISE : 0, keepsStart: true });
    },
  };
});

const isFeasible = ({ problem, current }: Search): boolean =>
  qualityOf(problem, current.slice()).every((amount, level) => level === SOFT || amount === 0);

/** Whether `start` names every list and set, and leaves out no item that a partition requires. */
function areItemsGiven({ hint, problem, state }: Search): boolean {
  if (!hint || problem.collections?.some(({ node }) => Number.isNaN(hint[node]))) return false;
  return state.families.every(({ isPartition, loose }) => !isPartition || loose.size === 0);
}

/**
 * Finds a start by propagation and depth-first search. When that fails, it drops half of the constraints and tries
 * again, twice, and then starts at random (Stentebjerg-Hansen, 2015). It then makes the implicit constraints
 * hold, such as a required `allDifferent`. The first time, variables that `start` names keep those values. Lists and
 * sets come before all that, and are completed by `cheapestInsertion`. A schedule is built as by `dispatch`, if that is
 * feasible with the values that `start` names.
 */
export function construct(options: ConstructOptions = {}): Procedure {
  const limits = limitsOf('construct', options, { maxFailures: true });
  const maxFailures = checkWhole(options.maxFailures ?? 100, 'construct: maxFailures', 0);
  const scalars = withFixedCollections({
    name: 'construct',
    *run(search): Run {
      const { hint, problem, random, clock } = search;
      const values = search.current.slice();
      if (hasResources(problem)) yield* dispatching.run(search);
      search.hint = undefined;
      if (hasResources(problem) && isFeasible(search)) return;
      const isGiven = (variable: number): boolean => hint !== undefined && !Number.isNaN(hint[variable]);
      yield* beforeTree(search);
      const tree = freshTree(search);
      const { store } = tree;
      if (hint && store.variables.every(isGiven)) return;
      const given = store.variables.filter(isGiven);
      const hasFilters = problem.definitions.length > 0;
      const maxWork = PASSES_PER_ATTEMPT * (sizeOf(problem) + 1000) + (hasFilters ? FILTER_WORK : 0);
      let keepOrder: number[] | undefined;
      for (const share of KEPT_SHARES) {
        yield* beforeTree(search);
        if (share < 1) {
          keepOrder ??= rowsByImportance(search);
          const kept = new Uint8Array(problem.rows.count);
          for (const row of keepOrder.slice(0, Math.ceil(share * keepOrder.length))) kept[row] = 1;
          store.reset((row) => kept[row] === 1);
        }
        for (const variable of given) store.restrict(variable, values[variable], values[variable]);
        const giveUpAt = clock.work + maxWork;
        const outcome = yield* attempt(tree, maxFailures, maxWork, values);
        if (outcome === 'stopped' && share < 1) establishAround(problem, values, given, random);
        if (outcome === 'stopped') return search.load(values);
        if (outcome === 'exhausted' && share === 1 && given.length === 0) search.prove(Infinity);
        // Most filters run whichever rows are kept, so the next attempt would be as slow.
        if (hasFilters && clock.work >= giveUpAt) break;
      }
      for (const variable of store.variables)
        if (!isGiven(variable)) values[variable] = problem.domains.random(variable, random);
      establishAround(problem, values, given, random);
      search.load(values);
    },
  });
  return procedure(
    'construct',
    function* (search) {
      if (search.problem.collections && !areItemsGiven(search)) yield* insertion.run(search);
      yield* scalars.run(search);
      search.hint = undefined;
    },
    limits,
  );
}

function attempt(tree: Tree, maxFailures: number, maxWork: number, into: Float64Array): Run<Outcome> {
  return depthFirst(tree, {
    branchings: [greedily(tree)],
    onLeaf: (values) => {
      for (const variable of tree.store.variables) into[variable] = values[variable];
      return true;
    },
    maxFailures,
    maxWork,
  });
}

/** The hard rows, from the last to be dropped to the first: equalities that could define a variable, then by priority. */
function rowsByImportance(search: Search): number[] {
  const { rows } = search.problem;
  const canDefine = (row: number): boolean =>
    rows.lower[row] === rows.upper[row] &&
    rows.coefficient.subarray(rows.start[row], rows.start[row + 1]).some((coefficient) => Math.abs(coefficient) === 1);
  const importance = Float64Array.from(rows.level, (level, row) =>
    canDefine(row) ? search.problem.levelCount + level : level,
  );
  const hardRows = Array.from(importance.keys()).filter((row) => rows.level[row] !== SOFT);
  return search.random.shuffle(hardRows).sort((a, b) => importance[b] - importance[a]);
}
