import { CELL_NODES, type CollectionDomain, END_OF_CHAIN, firstAtLeast, type Items } from '@oneway/core';
import type { Problem } from '../problem/problem.js';

/** By node: the items that a user has given to some lists and sets. They may repeat, or be foreign to the collection. */
export type Plan = ReadonlyMap<number, Items>;

/** Whether a list or set may hold an item. */
export function mayHold({ universe }: Pick<CollectionDomain, 'universe'>, item: number): boolean {
  return universe[firstAtLeast(universe, item)] === item;
}

/** How many of the items would have to go for the rest to be a value of the collection: foreign ones, and repeats. */
export function surplusOf(collection: Pick<CollectionDomain, 'universe'>, items: Items): number {
  return items.length - new Set(items.filter((item) => mayHold(collection, item))).size;
}

/**
 * An assignment of the problem that can be evaluated, but not searched from. The plan gets cells of its own after the
 * problem's nodes, so that an item can be in several places. Foreign items are left out, as no weight or cost is known for them.
 */
export function withPlanAppended({ collections, domains }: Problem, given: Float64Array, plan: Plan): Float64Array {
  if (!collections) return given;
  let cell = domains.lower.length;
  const values = new Float64Array([...plan.values()].reduce((end, { length }) => end + CELL_NODES * length, cell));
  values.set(given);
  for (const collection of collections) {
    let link = collection.node;
    for (const item of plan.get(collection.node) ?? []) {
      if (!mayHold(collection, item)) continue;
      values[(values[link] = cell)] = item;
      link = cell + 1;
      cell += CELL_NODES;
    }
    values[link] = END_OF_CHAIN;
  }
  return values;
}
