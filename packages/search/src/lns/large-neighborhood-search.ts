import { IndexSet, InputError } from '@oneway/core';
import { checkFinite, checkList, nonlinearInvariant, show, sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { fixByReducedCosts, rememberElite } from '../lp/guidance.js';
import { timeForHighs, WORK_PER_MILLISECOND } from '../lp/highs.js';
import { withSumsAsRows } from '../lp/on-linear.js';
import { limitsOf, type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { type Rebuild, rebuilds } from './rebuilds.js';
import type { Region } from './regions.js';
import { fixOutside, solveWithin } from './sub-problem.js';

/** What `largeNeighborhoodSearch` takes beside the limits. */
export interface LargeNeighborhoodOptions extends PartOptions {
  /** What solves each sub-problem. By default HiGHS, or the propagation engine under `lp: false` and with invariants. */
  readonly rebuild?: 'highs' | 'propagation';
  /** Multiplies the work of the first rounds, which is about 70 ms with HiGHS and 5 ms with propagation. */
  readonly effort?: number;
}

/** A region grows by this factor when its sub-problem is searched to the end, and shrinks when effort runs out. */
const GROWTH = 1.6;
const SHRINKAGE = 1.4;
const SMALLEST_REGION = 8;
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

/** A round that improves counts for this share of its work when it is decided which region goes next. */
const SUCCESS_DISCOUNT = 0.2;

interface Tally {
  readonly region: Region;
  size: number;
  /** The work that it has had, discounted while it finds improvements. The least goes next. */
  used: number;
}

class LargeNeighborhoodSearch {
  private readonly tallies: Tally[];
  private readonly free: IndexSet;
  private readonly base: Float64Array;
  private effort: number;
  private wholeWork = 0;

  constructor(
    private readonly search: Search,
    regions: readonly Region[],
    private readonly rebuild: Rebuild,
    private readonly firstEffort: number,
  ) {
    this.tallies = regions.map((region) => ({ region, size: rebuild.size, used: 0 }));
    this.free = new IndexSet(search.best.values.length);
    this.base = search.best.values.slice();
    this.effort = firstEffort;
  }

  *run(): Run {
    const { search } = this;
    for (;;) {
      yield* beforeHeavyWork(search);
      if (this.rebuild === rebuilds.highs && timeForHighs(search.clock, search.problem) <= 0) return;
      if (search.best.feasible) rememberElite(search, search.best.values);
      const tally = this.tallies.sort((a, b) => a.used - b.used).find((each) => this.chooses(each));
      if (!tally) return;
      yield* this.round(tally);
      search.pass();
    }
  }

  private chooses({ region, size }: Tally): boolean {
    this.free.clear();
    this.base.set(this.search.best.values);
    return region.choose(this.search, Math.ceil(size), this.free, this.base);
  }

  private *round(tally: Tally): Run {
    const { search } = this;
    const { clock, best, cutoff } = search;
    const [workBefore, improvementsBefore] = [clock.work, best.improvements];
    const domains = fixByReducedCosts(search);
    const isWhole = fixOutside(domains, this.free, this.base) === 0;
    const { bound, isComplete } = yield* solveWithin(search, domains, this.rebuild, this.workFor(isWhole));
    if (isWhole) search.proveBeyond(cutoff, bound);
    const hasImproved = best.improvements > improvementsBefore;
    if (hasImproved) search.load(best.values);
    this.adapt(tally, clock.work - workBefore, isComplete, hasImproved);
  }

  private workFor(isWhole: boolean): number {
    const { clock, problem } = this.search;
    const usual = this.effort * this.rebuild.work + PASSES_PER_ROUND * sizeOf(problem);
    if (!isWhole) return usual;
    this.wholeWork = Math.min(MOST_WHOLE_WORK, Math.max(usual, Math.min(2 * this.wholeWork, WHOLE_SHARE * clock.work)));
    return this.wholeWork;
  }

  private adapt(tally: Tally, work: number, isComplete: boolean, hasImproved: boolean): void {
    const nodeCount = this.base.length;
    if (!hasImproved) this.effort = Math.min(MOST_EFFORT * this.firstEffort, this.effort * EFFORT_GROWTH);
    if (isComplete) {
      const growth = work < EASY_SHARE * this.rebuild.work ? GROWTH ** 2 : GROWTH;
      tally.size = Math.min(2 * nodeCount, tally.size * growth);
    } else {
      const shrinkage = hasImproved ? Math.sqrt(SHRINKAGE) : SHRINKAGE;
      tally.size = Math.max(SMALLEST_REGION, Math.min(tally.size, nodeCount) / shrinkage);
    }
    for (const other of this.tallies) other.used = Math.max(other.used, tally.used);
    tally.used += hasImproved ? SUCCESS_DISCOUNT * work : work;
  }
}

/**
 * Again and again, fixes all but a region of the best assignment and solves what is left (Shaw, 1998). Each round is
 * a step. A region's size follows what the rebuild can finish; one that grows to the whole model proves its optimum.
 */
export function largeNeighborhoodSearch(regions: readonly Region[], options: LargeNeighborhoodOptions = {}): Procedure {
  const limits = limitsOf('largeNeighborhoodSearch', options, { rebuild: true, effort: true });
  checkList(regions, 'largeNeighborhoodSearch: the first argument');
  if (options.rebuild !== undefined && !Object.hasOwn(rebuilds, options.rebuild)) {
    throw new InputError(
      `largeNeighborhoodSearch: rebuild is ${show(options.rebuild)}, but must be "highs" or "propagation"`,
    );
  }
  const effort = checkFinite(options.effort ?? 1, 'largeNeighborhoodSearch: the effort');
  const run = (search: Search): Run => {
    const allowsHighs = search.session.lp && search.problem.definitions.length === 0;
    const rebuild = rebuilds[allowsHighs ? (options.rebuild ?? 'highs') : 'propagation'];
    return search.once(run, () => new LargeNeighborhoodSearch(search, regions, rebuild, effort)).run();
  };
  return procedure(
    'largeNeighborhoodSearch',
    (search) => (nonlinearInvariant(search.problem) ? run(search) : withSumsAsRows(search, run)),
    limits,
  );
}
