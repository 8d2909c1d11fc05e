import { type CollectionDomain, type Items, type Pool, remember, writeItems } from '@oneway/core';
import type { Problem } from '../problem/problem.js';
import { mayHold, type Plan } from './plan.js';

/** The plan as a search may have it. Pinned items are where they are pinned, and any other stays in the first place that may hold it. */
export function repaired(collections: readonly CollectionDomain[], plan: Plan): Plan {
  const placed = new Map<Pool, Set<number>>();
  const placedIn = (pool: Pool): Set<number> => remember(placed, pool, () => new Set<number>());
  for (const { pool, pinned } of collections) for (const item of pinned?.items ?? []) placedIn(pool).add(item);
  const sound = new Map<number, Items>();
  for (const collection of collections) {
    const { node, pool, pinned } = collection;
    if (!pinned && !plan.has(node)) continue;
    const [items, taken] = [[...(pinned?.items ?? [])], placedIn(pool)];
    for (const item of pinned?.isWhole ? [] : (plan.get(node) ?? [])) {
      if (taken.has(item) || !mayHold(collection, item)) continue;
      taken.add(item);
      items.push(item);
    }
    sound.set(node, items);
  }
  return sound;
}

/** Values to start a search of the problem from, with the plan repaired, and with NaN for what is not given. */
export function hintOf({ collections, domains }: Problem, given: Float64Array, plan: Plan): Float64Array {
  if (!collections) return given;
  const hint = new Float64Array(domains.lower.length).fill(NaN);
  hint.set(given);
  writePlan(hint, collections, plan);
  return hint;
}

/** Repairs a plan and writes it into an assignment. Returns whether it needed no repair. */
export function writePlan(values: Float64Array, collections: readonly CollectionDomain[], plan: Plan): boolean {
  const sound = repaired(collections, plan);
  for (const collection of collections) {
    const items = sound.get(collection.node);
    if (items) writeItems(values, collection, items);
  }
  return [...sound].every(([node, items]) => {
    const given = plan.get(node);
    return given?.length === items.length && items.every((item, at) => item === given[at]);
  });
}
