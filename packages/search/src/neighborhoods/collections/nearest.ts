import type { Family, Legs, PathCosts } from '@oneway/core';
import type { Search } from '../../framework/search.js';

/** How many neighbors each item has. More find better moves on clustered data, and cost more to look through. */
const NEIGHBORS = 40;

/** By item: the others of its family, nearest first. */
export type NearestNeighbors = readonly Int32Array[];

/** By the node of a list: what going along it costs, if the model says so. */
export function pathCostsOf({ problem }: Search): Map<number, PathCosts> {
  const costs = new Map<number, PathCosts>();
  for (const { invariant, inputs } of problem.definitions) {
    const own = invariant.pathCosts?.();
    if (own && !costs.has(inputs[0].node)) costs.set(inputs[0].node, own);
  }
  return costs;
}

/** The near neighbors of a family's items, or nothing if its lists have no path costs. It pauses now and then. */
export function* nearestNeighbors(search: Search, family: Family): Generator<void, NearestNeighbors | undefined> {
  const costs = pathCostsOf(search);
  const legs = family.collections.map(({ index }) => costs.get(index)?.legs).find(Boolean);
  if (!legs) return undefined;
  const known = search.shared(nearestNeighbors, () => new Map<Int32Array, NearestNeighbors>());
  if (!known.has(family.items)) known.set(family.items, yield* compareAll(legs, family.items));
  return known.get(family.items);
}

function* compareAll(legs: Legs, items: Int32Array): Generator<void, NearestNeighbors> {
  const neighbors: Int32Array[] = [];
  for (const item of items) {
    const others = items.filter((other) => other !== item);
    const distance = (other: number): number => legs.between(item, other) + legs.between(other, item);
    neighbors[item] = others.sort((a, b) => distance(a) - distance(b)).slice(0, NEIGHBORS);
    yield;
  }
  return neighbors;
}
