import { InputError, warnOfUnknownOptions } from '@oneway/core';
import { checkFinite, checkWhole } from '@oneway/models';

/**
 * How many of `count` variables a region frees next, given its last size, which is 0 at first, that round's success, and
 * its `Round.ease`. A fraction is rounded up.
 */
export type SizeRule = (count: number, last: number, hasImproved: boolean, ease?: number) => number;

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

/** What `adaptiveSize` takes. */
export interface AdaptiveSizeOptions {
  /** The size of the first round. 10 by default. */
  readonly first?: number;
  /** No round is smaller. 2 by default. */
  readonly least?: number;
  /** The factor by which a region grows after it was searched to the end. 1.1 by default. */
  readonly growth?: number;
  /** The factor by which it shrinks otherwise. The same as `growth` by default. */
  readonly shrinkage?: number;
}

/** A size that follows what the rebuilder can finish. */
export function adaptiveSize(options: AdaptiveSizeOptions = {}): SizeRule {
  warnOfUnknownOptions('adaptiveSize', options, { first: true, least: true, growth: true, shrinkage: true });
  const { first = 10, least = 2, growth = 1.1, shrinkage = growth } = options;
  for (const [name, value] of Object.entries({ first, least, growth, shrinkage })) {
    if (checkFinite(value, `adaptiveSize: ${name}`) < 1)
      throw new InputError(`adaptiveSize: ${name} is ${value}, but must be at least 1`);
  }
  return (_count, last, _hasImproved, ease = 0) =>
    last === 0 ? first : Math.max(least, last * (ease > 0 ? growth : shrinkage) ** ease);
}
