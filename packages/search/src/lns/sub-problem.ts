import { type Domains, InputError, warnOfUnknownOptions } from '@oneway/core';
import { checkFinite, show, sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { fixByReducedCosts, rememberElite } from '../lp/guidance.js';
import { timeForHighs, WORK_PER_MILLISECOND } from '../lp/highs/highs.js';
import type { Rebuilt } from '../lp/highs/sub-mip.js';
import { fixOutside, type Rebuild, rebuilds } from './rebuilds.js';
import type { Rebuilder, Round } from './relax-and-rebuild.js';
import { repairWithin } from './repair.js';

/** What `subProblemSearch` takes. */
export interface SubProblemOptions {
  /** What solves each sub-problem. By default HiGHS, or the propagation engine under `lp: false` and with invariants. */
  readonly rebuild?: 'highs' | 'simplex' | 'propagation';
  /** Multiplies the work of the first rounds, which is about 70 ms with HiGHS, 15 ms with `simplex` and 5 ms with propagation. */
  readonly effort?: number;
}

/** The effort grows by this factor with each round that finds nothing, since the easy gains go first. */
const EFFORT_GROWTH = 1.04;
/** It falls by this factor with each round that improves. */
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

/** Where the tree on the relaxation has searched everything, which proves nothing, HiGHS is likely to find a proof as easy. */
function* solveWhole(search: Search, domains: Domains, solver: Rebuild, work: number): Run<Rebuilt> {
  const { cutoff } = search;
  const rebuilt = yield* solver.solve(search, domains, work, MOST_WHOLE_WORK);
  search.proveBeyond(cutoff, rebuilt.bound);
  if (solver !== rebuilds.simplex || !rebuilt.isComplete || search.isFinished) return rebuilt;
  return yield* solveWhole(search, domains, rebuilds.highs, Math.max(work, rebuilds.highs.work));
}

function solvePart(
  search: Search,
  domains: Domains,
  solver: Rebuild,
  work: number,
  { base, ranges }: Round,
): Run<Rebuilt> {
  const { best } = search;
  if (solver === rebuilds.propagation) return solver.solve(search, domains, work);
  for (const { view, lower, upper } of ranges)
    if (domains.integer[view.node] === 0 && lower === upper)
      domains.lower[view.node] = domains.upper[view.node] = base[view.node];
  const isRepair = !best.feasible && base.every((value, node) => value === best.values[node]);
  return isRepair ? repairWithin(search, domains, base, solver, work) : solver.solve(search, domains, work);
}

export function solverFor(search: Search, { rebuild = 'highs' }: SubProblemOptions): Rebuild {
  const { session, problem } = search;
  return rebuilds[session.lp && problem.definitions.length === 0 ? rebuild : 'propagation'];
}

/**
 * A rebuilder that fixes the integers outside the region, presolves what is left, and solves that for an assignment
 * better than the best. Reals are free unless the region holds them. Its effort grows while it finds nothing.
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
      const { clock, best, problem } = search;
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
      const { isComplete } = yield* isWhole
        ? solveWhole(search, domains, solver, work)
        : solvePart(search, domains, solver, work, round);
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
