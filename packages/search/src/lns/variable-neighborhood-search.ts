import { compareQuality, IndexSet, InputError } from '@oneway/core';
import { checkFinite, checkWhole, show } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { Region } from './regions.js';
import { limitsOf, type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { limitedDiscrepancy } from './limited-discrepancy.js';
import { conflictVariables } from './relaxing.js';

/** A way to give the relaxed variables new values. */
export interface Rebuilder {
  /**
   * Changes the current assignment, in the variables of `free` alone, to a better one if it finds any. It returns true
   * only if it has proved that no better one is left among them.
   */
  rebuild(search: Search, free: IndexSet): Run<boolean>;
}

/** How many of `count` variables a round relaxes, given the size of the last round, which is 0 at first, and its success. */
export type SizeRule = (count: number, last: number, hasImproved: boolean) => number;

/** What `variableNeighborhoodSearch` takes beside the limits. */
export interface VariableNeighborhoodOptions extends PartOptions {
  /** Which variables are relaxed. `conflictVariables()` by default. */
  readonly relax?: Region;
  /** How they are given new values. `limitedDiscrepancy()` by default. */
  readonly rebuild?: Rebuilder;
  /** How many are relaxed. `growingSize()` by default. */
  readonly size?: SizeRule;
}

/** One more variable after each failure, and `least` again after a success or after `most` have failed. */
export function growingSize(least = 4, most = Infinity): SizeRule {
  checkWhole(least, 'growingSize: the least size', 1);
  if (most !== Infinity) checkWhole(most, 'growingSize: the largest size', least);
  return (count, last, hasImproved) => (last === 0 || hasImproved || last >= Math.min(count, most) ? least : last + 1);
}

/** The same share of the variables in each round, as in a plain large neighborhood search. */
export function fixedShare(share: number): SizeRule {
  if (checkFinite(share, 'fixedShare: the share') <= 0 || share > 1) {
    throw new InputError(`fixedShare: the share is ${share}, but must be above 0 and at most 1`);
  }
  return (count) => Math.ceil(share * count);
}

/**
 * VNS/LDS+CP (Loudni and Boizumault, 2003): again and again, relaxes some variables of the current assignment and
 * rebuilds them. Each round is a step. A complete rebuild of all the variables proves the result the best.
 */
export function variableNeighborhoodSearch(options: VariableNeighborhoodOptions = {}): Procedure {
  const limits = limitsOf('variableNeighborhoodSearch', options, { relax: true, rebuild: true, size: true });
  const { relax = conflictVariables(), rebuild = limitedDiscrepancy(), size: sizeRule = growingSize() } = options;
  const expect = (name: string, given: unknown, isRight: boolean, example: string): void => {
    if (!isRight)
      throw new InputError(`variableNeighborhoodSearch: ${name} is ${show(given)}, not one such as ${example}`);
  };
  expect('relax', relax, typeof relax?.choose === 'function', 'conflictVariables()');
  expect('rebuild', rebuild, typeof rebuild?.rebuild === 'function', 'limitedDiscrepancy()');
  expect('size', sizeRule, typeof sizeRule === 'function', 'growingSize()');
  return procedure(
    'variableNeighborhoodSearch',
    function* (search) {
      yield* beforeHeavyWork(search);
      const { state } = search;
      const count = state.variables.length;
      const free = new IndexSet(state.values.length);
      const [base, before] = [state.values.slice(), state.quality.slice()];
      for (let size = 0, hasImproved = false; count > 0;) {
        size = Math.min(count, checkWhole(sizeRule(count, size, hasImproved), 'variableNeighborhoodSearch: a size', 1));
        free.clear();
        base.set(state.values);
        before.set(state.quality);
        if (!relax.choose(search, size, free, base)) return;
        for (let i = free.size - 1; i >= 0; i--) if (!state.isMovable(free.items[i])) free.delete(free.items[i]);
        const isComplete = yield* rebuild.rebuild(search, free);
        hasImproved = compareQuality(state.quality, before) < 0;
        search.clock.work += 50 + (base.length >> 3);
        search.pass();
        if (isComplete && free.size === count) return search.markExhausted();
        if (search.shouldYield()) yield;
      }
    },
    limits,
  );
}
