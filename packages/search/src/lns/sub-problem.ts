import { type Domains, type IndexSet, InputError, warnOfUnknownOptions } from '@oneway/core';
import {
  checkFinite,
  compose,
  objectiveOf,
  presolve,
  qualityOf,
  type Reduction,
  restrict,
  show,
  sizeOf,
  withinDomains,
} from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { fixByReducedCosts, rememberElite, rounded } from '../lp/guidance.js';
import { timeForHighs, WORK_PER_MILLISECOND } from '../lp/highs.js';
import type { Rebuilt } from '../lp/sub-mip.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { type Rebuild, rebuilds } from './rebuilds.js';
import type { Rebuilder } from './relax-and-rebuild.js';

/** What `subProblemSearch` takes. */
export interface SubProblemOptions {
  /** What solves each sub-problem. By default HiGHS, or the propagation engine under `lp: false` and with invariants. */
  readonly rebuild?: 'highs' | 'propagation';
  /** Multiplies the work of the first rounds, which is about 70 ms with HiGHS and 5 ms with propagation. */
  readonly effort?: number;
}

/** The effort grows by this factor with each round that finds nothing, since the easy gains go first. */
const EFFORT_GROWTH = 1.04;
const MOST_EFFORT = 25;

/** Setting a round up takes passes over the whole problem, so a large problem's rounds get more work in proportion. */
const PASSES_PER_ROUND = 60;
/** A round that ends within this share of its work was far too easy, and its region grows twice. */
const EASY_SHARE = 0.3;

/** Each try at the whole problem gets twice the work of the last, up to this share of all the work so far. */
const WHOLE_SHARE = 0.3;
/** HiGHS cannot be aborted, so no try is longer than this. */
const MOST_WHOLE_WORK = 3000 * WORK_PER_MILLISECOND;

const NO_BETTER: Rebuilt = { bound: Infinity, isComplete: true };

/** The problem within narrower domains, presolved if it is linear. Nothing when that proves it infeasible. */
function* subProblem({ problem, clock }: Search, domains: Domains): Run<Reduction | undefined> {
  clock.work += 4 * problem.rows.target.length + 20 * domains.lower.length;
  if (problem.definitions.length > 0) return withinDomains(problem, domains);
  const restricted = restrict(problem, domains);
  const presolved = restricted && (yield* presolve(restricted.problem, clock));
  return restricted && presolved && compose(restricted, presolved);
}

/** Solves the problem within narrower domains, and offers the search what that finds. */
export function* solveWithin(search: Search, domains: Domains, rebuild: Rebuild, maxWork: number): Run<Rebuilt> {
  const sub = yield* subProblem(search, domains);
  if (!sub) return NO_BETTER;
  const { cost } = sub.problem.objective;
  const rebuilt =
    cost.length === 0
      ? { values: cost, bound: qualityOf(sub.problem, cost)[0], isComplete: true }
      : yield* rebuild.solve(search, sub, maxWork);
  if (!rebuilt.values) return rebuilt;
  const values = rounded(
    search,
    sub.restore(rebuilt.values.map((value, node) => sub.problem.domains.nearest(node, value))),
  );
  search.offer(values);
  return { ...rebuilt, values, bound: search.resolution.reconcile(rebuilt.bound, objectiveOf(search.problem, values)) };
}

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

export function solverFor(search: Search, { rebuild = 'highs' }: SubProblemOptions): Rebuild {
  const { session, problem } = search;
  return rebuilds[session.lp && problem.definitions.length === 0 ? rebuild : 'propagation'];
}

/**
 * A rebuilder that fixes the integers outside the region, presolves what is left, and solves that for an assignment
 * better than the best. Reals are always free. Its effort grows while it finds nothing.
 */
export function subProblemSearch(options: SubProblemOptions = {}): Rebuilder {
  warnOfUnknownOptions('subProblemSearch', options, { rebuild: true, effort: true });
  return subProblemRebuilder('subProblemSearch', options);
}

/** `subProblemSearch`, for a part of the given name. */
export function subProblemRebuilder(call: string, options: SubProblemOptions): Rebuilder {
  if (options.rebuild !== undefined && !Object.hasOwn(rebuilds, options.rebuild))
    throw new InputError(`${call}: rebuild is ${show(options.rebuild)}, but must be "highs" or "propagation"`);
  const first = checkFinite(options.effort ?? 1, `${call}: the effort`);
  const rebuilder: Rebuilder = {
    *beforeRound(search): Run<boolean> {
      yield* beforeHeavyWork(search);
      if (search.best.feasible) rememberElite(search, search.best.values);
      return solverFor(search, options) !== rebuilds.highs || timeForHighs(search.clock, search.problem) > 0;
    },
    *rebuild(search, free, round = { base: search.current, ranges: [] }): Run<boolean> {
      const { clock, best, cutoff, problem } = search;
      const solver = solverFor(search, options);
      const effort = search.once(rebuilder, () => ({ factor: first, onWhole: 0 }));
      const [workBefore, improvementsBefore] = [clock.work, best.improvements];
      const domains = fixByReducedCosts(search);
      const isWhole = fixOutside(search, domains, free, round.base) === 0;
      let work = effort.factor * solver.work + PASSES_PER_ROUND * sizeOf(problem);
      if (isWhole) {
        work = Math.max(work, Math.min(2 * effort.onWhole, WHOLE_SHARE * clock.work));
        work = effort.onWhole = Math.min(MOST_WHOLE_WORK, work);
      }
      const { bound, isComplete } = yield* solveWithin(search, domains, solver, work);
      if (isWhole) search.proveBeyond(cutoff, bound);
      const hasImproved = best.improvements > improvementsBefore;
      if (hasImproved) search.load(best.values);
      else effort.factor = Math.min(MOST_EFFORT * first, effort.factor * EFFORT_GROWTH);
      if (isComplete) round.ease = clock.work - workBefore < EASY_SHARE * solver.work ? 2 : 1;
      else round.ease = hasImproved ? -0.5 : -1;
      // A solver that ends has not always proved anything, so only its checked bound counts.
      return false;
    },
  };
  return rebuilder;
}
