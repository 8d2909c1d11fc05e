import { type Collection, refuseUnknownOptions } from '@oneway/core';
import { checkWhole } from '@oneway/models';
import type { Plan } from './plan.js';

/**
 * Names the items to take out, given a random `seed` item to work around. Items that are tied to one go with it, pinned ones
 * stay, and any that no collection holds are tried as well.
 */
export type RemovalRule = (plan: Plan, seed: number) => Iterable<number>;

/** What the removal rules take. */
export interface RemovalOptions {
  /** About how many items are removed on average. 10 by default. */
  readonly count?: number;
}

const DEFAULT_COUNT = 10;
/** The chance that a string keeps a stretch in its middle, and that this stretch ends at each item. */
const SPLIT_CHANCE = 0.5;
const SPLIT_END = 0.1;
/** How many random items stand in for the neighbors that a model without path costs lacks. */
const STRANGERS = 20;

function countOf(call: string, options: RemovalOptions): number {
  refuseUnknownOptions(call, options, { count: true });
  const { count = DEFAULT_COUNT } = options;
  checkWhole(count, `${call}: count`, 1);
  return count;
}

const anyItem = ({ family: { items }, random }: Plan): number => items[random.below(items.length)];

/** Removes a stretch from each of a few lists near the seed (Christiaens and Vanden Berghe, 2020). */
export function stringRemoval(options: RemovalOptions = {}): RemovalRule {
  const count = countOf('stringRemoval', options);
  return (plan, seed) => {
    const { family, random } = plan;
    const longest = Math.min(
      count / plan.tieSize,
      Math.max(1, (family.items.length - family.loose.size) / (plan.usedCount || 1)),
    );
    const strings = 1 + Math.floor(random.float() * ((4 * count) / plan.tieSize / (1 + longest) - 1));
    const neighbors = plan.neighborsOf(seed);
    const ruined: Collection[] = [];
    const removed: number[] = [];
    for (let at = -1; at < (neighbors.length || STRANGERS) && ruined.length < strings; at++) {
      const item = at < 0 ? seed : neighbors.length > 0 ? neighbors[at] : anyItem(plan);
      const list = family.holderOf(item);
      if (!list || ruined.includes(list)) continue;
      ruined.push(list);
      const length = 1 + Math.floor(random.float() * Math.min(list.size, longest));
      let kept = length > 1 && length < list.size && random.chance(SPLIT_CHANCE) ? 1 : 0;
      while (kept > 0 && length + kept < list.size && !random.chance(SPLIT_END)) kept++;
      const earliest = Math.max(0, family.position[item] - length - kept + 1);
      const first = earliest + random.below(Math.min(family.position[item], list.size - length - kept) - earliest + 1);
      const gap = 1 + random.below(length - 1);
      for (let own = 0; own < length; own++) removed.push(list.items[first + own + (own < gap ? 0 : kept)]);
    }
    return removed;
  };
}

/** Removes the seed and random other items. */
export function randomRemoval(options: RemovalOptions = {}): RemovalRule {
  const count = countOf('randomRemoval', options);
  return (plan, seed) => {
    const removed = [seed];
    for (let left = plan.random.below(2 * Math.min(count, plan.family.items.length)); left > 0; left--)
      removed.push(anyItem(plan));
    return removed;
  };
}

/** Removes the seed and its nearest neighbors (Shaw, 1998). */
export function relatedRemoval(options: RemovalOptions = {}): RemovalRule {
  const count = countOf('relatedRemoval', options);
  return (plan, seed) => [seed, ...plan.neighborsOf(seed).subarray(0, plan.random.below(2 * count))];
}

/** Removes all of the list or set that holds the seed. */
export function routeRemoval(): RemovalRule {
  return ({ family }, seed) => family.holderOf(seed)?.toArray() ?? [seed];
}
