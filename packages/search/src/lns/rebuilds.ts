import type { Domains, IndexSet } from '@oneway/core';
import { toColumns } from '@oneway/invariants';
import {
  compose,
  objectiveOf,
  presolve,
  qualityOf,
  type Reduction,
  restrict,
  sizeOf,
  withinDomains,
} from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { guidanceOf, rounded } from '../lp/guidance.js';
import { WORK_PER_MILLISECOND } from '../lp/highs/highs.js';
import { NOTHING, type Rebuilt, solveWithHighs } from '../lp/highs/sub-mip.js';
import type { Basis } from '../lp/simplex/dual-simplex.js';
import { divingRules } from '../lp/tree/rules.js';
import { type SearchTree, treeOn, wholeTreeOf } from '../lp/tree/trees.js';
import { exhaustFeasible } from '../tree/branch-and-bound.js';

/** A way to solve the sub-problem that a region leaves, and the effort and size with which it starts. */
export interface Rebuild {
  readonly work: number;
  readonly size: number;
  /** Searches within narrower domains, and offers the search what it finds. With a proof in sight, it may go on up to `mostWork`. */
  solve(search: Search, domains: Domains, work: number, mostWork?: number): Run<Rebuilt>;
}

/** A sub-problem that keeps this share of the entries is searched in place, from a basis that is nearly right. */
const IN_PLACE_SHARE = 0.6;
/** The dive that opens a tree gets this share of its work, and its first linear program this multiple. */
const DIVE_SHARE = 0.4;
const ROOT_FACTOR = 3;

/** Cuts may take this share of a tree's work on top. Every tree gets them while they close this share of the gap. */
const CUT_SHARE = 0.5;
const SURE_CUTS = 0.5;
/** The share of trees that try cuts all the same, and the weight of the last try in the record of what they close. */
const CUT_TRIALS = 0.05;
const CUT_RECENCY = 0.3;

const NO_BETTER: Rebuilt = { bound: Infinity, isComplete: true };

/** The problem within narrower domains, presolved if it is linear. Nothing when that proves it infeasible. */
function* subProblem({ problem, clock }: Search, domains: Domains): Run<Reduction | undefined> {
  clock.work += 4 * problem.rows.target.length + 20 * domains.lower.length;
  if (problem.definitions.length > 0) return withinDomains(problem, domains);
  const restricted = restrict(problem, domains);
  const presolved = restricted && (yield* presolve(restricted.problem, clock));
  return restricted && presolved && compose(restricted, presolved);
}

function onSubProblem(
  solve: (search: Search, sub: Reduction, work: number, mostWork?: number) => Run<Rebuilt>,
): Rebuild['solve'] {
  return function* (search, domains, work, mostWork) {
    const sub = yield* subProblem(search, domains);
    if (!sub) return NO_BETTER;
    const { cost } = sub.problem.objective;
    const rebuilt =
      cost.length === 0
        ? { values: cost, bound: qualityOf(sub.problem, cost)[0], isComplete: true }
        : yield* solve(search, sub, work, mostWork);
    if (!rebuilt.values) return rebuilt;
    const values = rounded(
      search,
      sub.restore(rebuilt.values.map((value, node) => sub.problem.domains.nearest(node, value))),
    );
    search.offer(values);
    return {
      ...rebuilt,
      values,
      bound: search.resolution.reconcile(rebuilt.bound, objectiveOf(search.problem, values)),
    };
  };
}

/** Cuts at the root of a sub-problem, where they have lately closed much of the gap, and now and then to find that out. */
function* cutIfUseful(search: Search, { tree, goal }: SearchTree, maxWork: number): Run {
  const record = search.shared(cutIfUseful, () => ({ closed: 1 }));
  if (goal.cutoff === Infinity || !search.random.chance((record.closed / SURE_CUTS) ** 3 + CUT_TRIALS)) return;
  const closed = yield* tree.cut(goal, search.clock.work + CUT_SHARE * maxWork);
  record.closed += CUT_RECENCY * (closed - record.closed);
}

/** A dive by a random rule, and then branch and bound. Cuts hold only within the domains, so a shared tree gets none. */
function* growTree(search: Search, own: SearchTree, domains: Domains, maxWork: number, basis?: Basis): Run<Rebuilt> {
  const { clock, random } = search;
  const { tree, goal } = own;
  const outcome = yield* tree.enter(domains, goal, clock.work + ROOT_FACTOR * maxWork, basis);
  if (outcome !== 'optimal') return { ...NOTHING, isComplete: outcome === 'infeasible' || outcome === 'cutOff' };
  if (!own.isShared) yield* cutIfUseful(search, own, maxWork);
  const [rules, until] = [Object.values(divingRules), clock.work + maxWork];
  const isComplete =
    (yield* tree.dive(goal, rules[random.below(rules.length)], clock.work + DIVE_SHARE * maxWork)) ||
    (yield* tree.explore(goal, until));
  return { ...NOTHING, isComplete };
}

/** Whether the domains leave the reals as they are, and most of the matrix free. */
function suitsWholeTree({ problem }: Search, { lower, upper, integer }: Domains): boolean {
  const { start, target } = toColumns(problem.rows, lower.length);
  let free = 0;
  for (let node = 0; node < lower.length; node++) {
    if (lower[node] < upper[node]) free += start[node + 1] - start[node];
    else if (integer[node] === 0 && problem.domains.lower[node] < problem.domains.upper[node]) return false;
  }
  return free >= IN_PLACE_SHARE * target.length;
}

const onOwnTree = onSubProblem((search, sub, maxWork) => {
  const own = treeOn(search, sub);
  return growTree(search, own, own.tree.problem.domains, maxWork);
});

export const rebuilds = {
  highs: {
    work: 70 * WORK_PER_MILLISECOND,
    size: 120,
    solve: onSubProblem((search, sub, work, mostWork) =>
      solveWithHighs(search, sub.problem, search.cutoff, work, mostWork),
    ),
  },
  simplex: {
    work: 15 * WORK_PER_MILLISECOND,
    size: 40,
    solve(search, domains, maxWork): Run<Rebuilt> {
      const { basis } = guidanceOf(search);
      if (!basis || !suitsWholeTree(search, domains)) return onOwnTree(search, domains, maxWork);
      // The basis that the last round has left is mostly nearer than the root's.
      const whole = wholeTreeOf(search);
      return growTree(search, whole, domains, maxWork, whole.tree.simplex.iterations === 0 ? basis : undefined);
    },
  },
  propagation: {
    work: 5 * WORK_PER_MILLISECOND,
    size: 40,
    solve: onSubProblem(function* (search, sub, maxWork) {
      const { child } = new Subsearch(search, sub, 'heuristic', search.best.values);
      const isComplete = yield* exhaustFeasible(child, maxWork + 20 * sizeOf(sub.problem));
      const bound = child.bound === Infinity ? Infinity : isComplete ? child.best.quality[0] : -Infinity;
      return { values: child.best.feasible ? child.best.values : undefined, bound, isComplete };
    }),
  },
} satisfies Record<string, Rebuild>;

/** Fixes each integer that is not free. Returns how many of them could have had another value in a better assignment. */
export function fixOutside(search: Search, domains: Domains, free: IndexSet, base: Float64Array): number {
  const { problem } = search;
  const defined = new Set(problem.definitions.map(({ node }) => node));
  let fixed = 0;
  base.forEach((value, node) => {
    if (domains.integer[node] === 0 || free.has(node) || domains.lower[node] === domains.upper[node]) return;
    if (defined.has(node)) return;
    domains.lower[node] = domains.upper[node] = domains.nearest(node, value);
    fixed++;
  });
  return fixed;
}
