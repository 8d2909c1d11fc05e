import { compareQuality, IndexSet, InputError, type OptionNames, SOFT, type View } from '@oneway/core';
import { checkFinite, checkList, type Problem, show } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { growingSize, type SizeRule } from './sizes.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** What a region and a rebuilder share for one round. */
export interface Round {
  /** The values that the variables keep unless they are free. */
  readonly base: Float64Array;
  /** Further ranges to which the region confines variables or invariants. A rebuilder may ignore them. */
  readonly ranges: { readonly view: View; readonly lower: number; readonly upper: number }[];
  /** What the size rule is told: above 0 if the region could have been larger. Unless set, 1 after a proof, else −1. */
  ease?: number;
}

/** Chooses the part of an assignment that is rebuilt. */
export interface Region {
  /** What statistics call it. */
  readonly name: string;
  /**
   * Adds to `free` the `index` of about `size` variables. The others keep their value in `base`, which comes filled
   * with the assignment that the round starts from and may be changed. False when it has nothing to go on.
   */
  choose(search: Search, size: number, free: IndexSet, base: Float64Array, round?: Round): boolean;
  /** The size at which it frees all that it can. By default, the number of variables. */
  largestSize?(search: Search): number;
}

/** A way to give the relaxed variables new values. */
export interface Rebuilder {
  /**
   * Changes the current assignment, in the variables of `free` alone, to a better one if it finds any. It returns true
   * only if it has proved that no better one is left among them.
   */
  rebuild(search: Search, free: IndexSet, round?: Round): Run<boolean>;
  /** Runs before each region is chosen, and ends the search by returning false. */
  beforeRound?(search: Search): Run<boolean>;
}

/** What `relaxAndRebuild` takes beside the limits. */
export interface RelaxAndRebuildOptions extends PartOptions {
  /** The regions, which share the work evenly, or a function that finds them for a search, such as `fragments`. */
  readonly regions: readonly Region[] | ((search: Search) => readonly Region[]);
  /** How the variables of a region get new values. */
  readonly rebuild: Rebuilder;
  /** How large each region is next time. `growingSize()` by default. */
  readonly size?: SizeRule;
  /** The multiple of its work that a region gets back for a round that improves by as much as usual. 0.8 by default. */
  readonly reward?: number;
  /**
   * With `current`, the default, each run starts afresh from the current assignment. With `best`, the search moves to
   * each new best assignment, whoever finds it, and keeps the regions' sizes from one run to the next.
   */
  readonly from?: 'current' | 'best';
}

const ownOptions: OptionNames<Omit<RelaxAndRebuildOptions, keyof PartOptions>> = {
  regions: true,
  rebuild: true,
  size: true,
  reward: true,
  from: true,
};

/** The weight of the last gain in the mean of recent ones. */
const GAIN_RECENCY = 0.3;

/** A region with its next size, and the work that it has had less its rewards. The one with the least goes next. */
interface Tally {
  readonly region: Region;
  size: number;
  used: number;
}

/**
 * Again and again, frees a region of an assignment and rebuilds it. Each round is a step. It ends when no region has
 * anything to go on, or with a proof, when a rebuild of all the variables is complete.
 */
export function relaxAndRebuild(options: RelaxAndRebuildOptions): Procedure {
  const limits = limitsOf('relaxAndRebuild', options, ownOptions);
  return scalarProcedure('relaxAndRebuild', rounds('relaxAndRebuild', options), limits);
}

/** The loop itself, for a part of the given name. */
export function rounds(call: string, options: RelaxAndRebuildOptions): (search: Search) => Run {
  const { regions, rebuild, size = growingSize(), reward = 0.8, from = 'current' } = options ?? {};
  if (typeof regions !== 'function') checkRegions(call, regions);
  checkPart(call, 'rebuild', rebuild, typeof rebuild?.rebuild === 'function', 'limitedDiscrepancy()');
  checkPart(call, 'size', size, typeof size === 'function', 'growingSize()');
  checkPart(call, 'from', from, from === 'current' || from === 'best', '"current" or "best"');
  checkFinite(reward, `${call}: the reward`);
  return function* run(search): Run {
    yield* beforeHeavyWork(search);
    const { best, clock } = search;
    const variables = variablesOf(search.problem);
    const nextSize = (region: Region, last: number, hasImproved: boolean, ease: number): number => {
      const count = region.largestSize?.(search) ?? variables.size;
      const next = count === 0 ? 1 : size(count, last, hasImproved, ease);
      checkPart(call, 'a size', next, next >= 1, '4');
      return Math.min(count, next);
    };
    const start = (): Tally[] =>
      (typeof regions === 'function' ? checkRegions(call, regions(search)) : regions).map((region) => ({
        region,
        size: nextSize(region, 0, false, 0),
        used: 0,
      }));
    let tallies: Tally[] | undefined;
    const free = new IndexSet(best.values.length);
    const round: Round = { base: best.values.slice(), ranges: [] };
    const chooses = (tally: Tally): boolean => {
      free.clear();
      round.base.set(search.current);
      round.ranges.length = 0;
      round.ease = undefined;
      return tally.region.choose(search, Math.ceil(tally.size), free, round.base, round);
    };
    let [known, usualGain] = [-1, 0];
    /** Between 0 and 2, by how a gain in the best objective compares with recent ones. Any other improvement counts as 1. */
    const meritOf = (gain: number): number => {
      if (!(gain > 0)) return 1;
      const merit = (2 * gain) / (gain + (usualGain || gain));
      usualGain += (usualGain ? GAIN_RECENCY : 1) * (gain - usualGain);
      return merit;
    };
    const followBest = (): void => {
      if (from === 'best' && best.improvements > known) search.load(best.values);
      known = best.improvements;
    };
    while (variables.size > 0 && (!rebuild.beforeRound || (yield* rebuild.beforeRound(search)))) {
      followBest();
      tallies ??= from === 'best' ? search.once(run, start) : start();
      const workBefore = clock.work;
      const tally = tallies.sort((a, b) => a.used - b.used).find(chooses);
      if (!tally) return;
      for (let i = free.size - 1; i >= 0; i--) if (!variables.has(free.items[i])) free.delete(free.items[i]);
      const before = from === 'best' ? undefined : search.state.quality.slice();
      const objective = best.feasible ? best.quality[SOFT] : NaN;
      const isComplete = yield* rebuild.rebuild(search, free, round);
      const hasImproved = before ? compareQuality(search.state.quality, before) < 0 : best.improvements > known;
      clock.work += 50 + (round.base.length >> 3);
      // A region that had nothing to go on saves up no work meanwhile.
      for (const other of tallies) other.used = Math.max(other.used, tally.used);
      tally.used +=
        (clock.work - workBefore) * (1 - (hasImproved ? reward * meritOf(objective - best.quality[SOFT]) : 0));
      tally.size = nextSize(tally.region, tally.size, hasImproved, round.ease ?? (isComplete ? 1 : -1));
      followBest();
      search.pass();
      if (isComplete && free.size === variables.size && round.ranges.length === 0) return search.markExhausted();
      if (search.shouldYield()) yield;
    }
  };
}

/** The nodes that have a choice of values, and that no invariant defines. */
export function variablesOf({ domains, definitions }: Problem): IndexSet {
  const defined = new Set(definitions.map(({ node }) => node));
  const variables = new IndexSet(domains.lower.length);
  domains.lower.forEach((lower, node) => lower < domains.upper[node] && !defined.has(node) && variables.add(node));
  return variables;
}

/** Returns `regions` if it is a list of regions. */
export function checkRegions(call: string, regions: readonly Region[], name = 'a region'): readonly Region[] {
  checkList(regions, `${call}: the list of regions`);
  for (const region of regions)
    checkPart(call, name, region, typeof region?.choose === 'function', 'conflictVariables()');
  return regions;
}

function checkPart(call: string, name: string, given: unknown, isRight: boolean, example: string): void {
  if (!isRight) throw new InputError(`${call}: ${name} is ${show(given)}, not one such as ${example}`);
}
