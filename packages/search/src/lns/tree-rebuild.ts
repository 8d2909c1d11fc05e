import { type IndexSet, SOFT } from '@oneway/core';
import { qualityOf, viewOf } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Learner, type LearningDescent } from '../tree/learning/learner.js';
import { valueRules } from '../tree/rules.js';
import { type Rebuilder, type Round, variablesOf } from './relax-and-rebuild.js';

/** The dead ends that a round may meet at first. It grows by this factor with each round in vain, up to a limit. */
const FIRST_FAILURES = 30;
const FAILURE_GROWTH = 1.005;
const MOST_FAILURES = 1000;
/** The share of rounds that settle for an equally good solution, which moves the search across plateaus. */
const SIDEWAYS_SHARE = 0.25;
/** The shares of rounds that follow the order that the model advises, and that try the old values first. */
const ADVISED_SHARE = 0.4;
const GUIDED_SHARE = 0.5;

type Goal = Pick<LearningDescent, 'limit' | 'onLeaf'>;

/**
 * A rebuilder that searches a region with propagation and learns from its dead ends, up to a number of those. It needs a
 * feasible assignment, and ends the search without one.
 */
export function treeRebuild(): Rebuilder {
  const memoryOf = (search: Search): { failures: number } =>
    search.once(memoryOf, () => ({ failures: FIRST_FAILURES }));
  return {
    *beforeRound(search): Run<boolean> {
      return search.best.feasible && (yield* (yield* Learner.of(search)).reset());
    },
    *rebuild(search, free, round = { base: search.current, ranges: [] }): Run<boolean> {
      const { best, random, problem } = search;
      const memory = memoryOf(search);
      const learner = yield* Learner.of(search);
      if (!(yield* learner.reset())) return false;
      const [known, isSideways] = [best.improvements, random.chance(SIDEWAYS_SHARE)];
      const isGuided = !isSideways && random.chance(GUIDED_SHARE);
      confine(search, learner, free, round);
      learner.aimAt(isGuided ? round.base : freshValues(search, learner, round.base, isSideways));
      const phases = random.chance(ADVISED_SHARE) ? (problem.phases ?? []) : [];
      const deciders = learner.advised(phases, isSideways ? 0.3 : 0.05, isGuided ? round.base : undefined);
      const descent = { ...(isSideways ? sideways(search) : improving(search)), deciders };
      const until = learner.conflicts + memory.failures;
      let outcome = yield* learner.descend({ ...descent, maxFailures: memory.failures });
      while (outcome === 'stopped' && !isSideways)
        outcome = yield* learner.descend({ ...descent, maxFailures: until - learner.conflicts });
      const hasImproved = best.improvements > known;
      if (hasImproved) search.load(best.values);
      round.ease = isSideways ? 0 : outcome === 'limit' ? -1 : 1;
      memory.failures = hasImproved
        ? Math.max(FIRST_FAILURES, 0.9 * memory.failures)
        : Math.min(MOST_FAILURES, memory.failures * FAILURE_GROWTH);
      return outcome === 'exhausted';
    },
  };
}

function confine(search: Search, { store }: Learner, free: IndexSet, { base, ranges }: Round): void {
  const { clock, problem } = search;
  const variables = search.shared(confine, () => variablesOf(problem).toArray());
  const isLinear = problem.definitions.length === 0;
  for (const { view, lower, upper } of ranges)
    if (store.domains.integer[view.node] === 1) store.narrow(view, lower, upper);
  for (const node of variables) {
    const isInteger = store.domains.integer[node] === 1;
    if (free.has(node) || (!isInteger && isLinear)) continue;
    // Propagation may have moved a real's bound past its value, within the tolerance of a row.
    const value = isInteger ? base[node] : store.nearest(node, base[node]);
    if (!store.restrict(node, value, value)) store.fail();
  }
  clock.work += 20 * (ranges.length + variables.length - free.size);
}

/** Values to go towards that lead away from the old ones: the cheapest for what has a cost, and some at random. */
function freshValues(
  { random, problem }: Search,
  { tree, store }: Learner,
  base: Float64Array,
  isRandom: boolean,
): Float64Array {
  return base.map((value, node) => {
    if (store.isAssigned(node)) return value;
    if (problem.objective.cost[node] !== 0) return valueRules.cheapest(viewOf(node), tree);
    return isRandom && random.chance(0.5) ? store.domains.random(node, random) : value;
  });
}

function improving(search: Search): Goal {
  return { limit: () => search.cutoff, onLeaf: (values) => search.offer(values) };
}

/** Moves to the first assignment that is as good as the best, but for rounding. */
function sideways(search: Search): Goal {
  const objective = search.best.quality[SOFT];
  const limit = objective + 1e-9 + 1e-13 * Math.abs(objective);
  return {
    limit: () => limit,
    onLeaf: (values) => {
      const quality = qualityOf(search.problem, values);
      if (quality.some((cost, level) => cost > (level === SOFT ? limit : 0))) return false;
      search.load(values);
      return true;
    },
  };
}
