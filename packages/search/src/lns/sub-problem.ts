import { type Domains, IndexSet, InputError, SOFT, warnOfUnknownOptions } from '@oneway/core';
import { violationOf } from '@oneway/invariants';
import { checkFinite, sameNodes, show, sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { fixByReducedCosts, rememberElite } from '../lp/guidance.js';
import { timeForHighs, WORK_PER_MILLISECOND } from '../lp/highs.js';
import type { Rebuilt } from '../lp/sub-mip.js';
import { type Rebuild, rebuilds } from './rebuilds.js';
import type { Rebuilder } from './relax-and-rebuild.js';

/** What `subProblemSearch` takes. */
export interface SubProblemOptions {
  /** What solves each sub-problem. By default HiGHS, or the propagation engine under `lp: false` and with invariants. */
  readonly rebuild?: 'highs' | 'simplex' | 'propagation';
  /** Multiplies the work of the first rounds, which is about 70 ms with HiGHS and 5 ms with propagation. */
  readonly effort?: number;
}

/** The effort grows by this factor with each round that finds nothing, since the easy gains go first. */
const EFFORT_GROWTH = 1.04;
const EFFORT_DECLINE = 0.85;
const MOST_EFFORT = 25;

/** Setting a round up takes passes over the whole problem, so a large problem's rounds get more work in proportion. */
const PASSES_PER_ROUND = 60;
/** A round that ends within this share of its work was far too easy, and its region grows twice. */
const EASY_SHARE = 0.3;

/** Each try at the whole problem gets twice the work of the last, up to this share of all the work so far. */
const WHOLE_SHARE = 0.3;
/** HiGHS cannot be aborted, so no try is longer than this. */
const MOST_WHOLE_WORK = 5000 * WORK_PER_MILLISECOND;

/** The linear program of the reals may take this many passes over the problem. */
const PASSES_FOR_REALS = 1500;

/**
 * Minimises the violation within narrower domains. Only the rows that `start` breaks may be broken, so that propagation and
 * presolve keep their grip on the others.
 */
function* repairWithin(
  search: Search,
  domains: Domains,
  start: Float64Array,
  solver: Rebuild,
  maxWork: number,
): Run<Rebuilt> {
  const { rows, objective } = search.problem;
  const isBroken = (row: number): boolean => rows.level[row] !== SOFT && violationOf(rows, row, start) > 0;
  const problem = {
    ...search.problem,
    rows: rows.with({
      level: rows.level.map((level, row) => (isBroken(row) ? SOFT : level)),
      price: rows.price.map((price, row) => (rows.level[row] === SOFT ? 0 : price)),
    }),
    objective: { cost: objective.cost.map(() => 0), offset: 0 },
  };
  const repair = new Subsearch(search, sameNodes(problem), 'heuristic', start);
  const { isComplete } = yield* solver.solve(repair.child, domains, maxWork);
  repair.report();
  return { values: repair.child.best.values, bound: -Infinity, isComplete };
}

/** Solves for the reals with the integers as they are given. Where that cannot be feasible, it lessens the violation. */
export function* settleReals(search: Search, values: Float64Array): Run<Float64Array> {
  const { problem, best, session } = search;
  search.offer(values);
  if (!session.lp || !problem.domains.integer.includes(0)) return values;
  const domains = problem.domains.copy();
  const [known, work] = [best.improvements, PASSES_FOR_REALS * sizeOf(problem)];
  fixOutside(search, domains, new IndexSet(values.length), values);
  yield* rebuilds.simplex.solve(search, domains, work);
  if (best.improvements > known) return best.values.slice();
  return best.feasible
    ? values
    : ((yield* repairWithin(search, domains, values, rebuilds.simplex, work)).values ?? values);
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
    throw new InputError(
      `${call}: rebuild is ${show(options.rebuild)}, but must be "highs", "simplex" or "propagation"`,
    );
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
      for (const { view, lower, upper } of isWhole ? [] : round.ranges)
        if (view.scale === 1 && view.offset === 0)
          [domains.lower[view.node], domains.upper[view.node]] = [lower, upper];
      const isRepair =
        !best.feasible &&
        !isWhole &&
        solver !== rebuilds.propagation &&
        round.base.every((value, node) => value === best.values[node]);
      const { bound, isComplete } = yield* isRepair
        ? repairWithin(search, domains, round.base, solver, work)
        : solver.solve(search, domains, work, isWhole ? MOST_WHOLE_WORK : work);
      if (isWhole) search.proveBeyond(cutoff, bound);
      const hasImproved = best.improvements > improvementsBefore;
      if (hasImproved) search.load(best.values);
      const factor =
        effort.factor * (hasImproved ? EFFORT_DECLINE : EFFORT_GROWTH ** Math.min(1, (clock.work - workBefore) / work));
      effort.factor = Math.max(first, Math.min(MOST_EFFORT * first, factor));
      if (isComplete) round.ease = clock.work - workBefore < EASY_SHARE * solver.work ? 2 : 1;
      else round.ease = hasImproved ? -0.5 : -1;
      // A solver that ends has not always proved anything, so only its checked bound counts.
      return false;
    },
  };
  return rebuilder;
}
