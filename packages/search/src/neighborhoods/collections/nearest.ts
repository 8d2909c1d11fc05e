import { type Family, type Legs, type Meter, type PathCosts, remember } from '@oneway/core';
import type { Search } from '../../framework/search.js';
import { NearestTable } from './nearest-table.js';

/** How many neighbors each item has. More find better moves on clustered data, and cost more to look through. */
const NEIGHBORS = 40;

/** By item: the others of its family, nearest first. */
export type NearestNeighbors = readonly Int32Array[];

/** The neighbors that are being found. Several searches may wait for them, and whichever is running works on. */
interface Finding {
  readonly steps: Generator<void, NearestNeighbors>;
  found?: NearestNeighbors;
}

/** By the node of a list: what going along it costs, if the model says so. */
export function pathCostsOf(search: Search): Map<number, PathCosts> {
  return search.shared(pathCostsOf, () => {
    const costs = new Map<number, PathCosts>();
    for (const { invariant, inputs } of search.problem.definitions) {
      const own = invariant.pathCosts?.();
      if (own && !costs.has(inputs[0].node)) costs.set(inputs[0].node, own);
    }
    return costs;
  });
}

/**
 * The near neighbors of a family's items, by the cost of going there and back, or nothing if its lists have no path costs.
 * Among thousands of items it may miss a few. It pauses now and then.
 */
export function* nearestNeighbors(search: Search, family: Family): Generator<void, NearestNeighbors | undefined> {
  const costs = pathCostsOf(search);
  const legs = family.collections.map(({ index }) => costs.get(index)?.legs).find(Boolean);
  if (!legs) return undefined;
  const known = search.shared(nearestNeighbors, () => new Map<Legs, Map<Int32Array, Finding>>());
  const finding = remember(
    remember(known, legs, () => new Map<Int32Array, Finding>()),
    family.items,
    (): Finding => ({ steps: find(legs, family.items, search.clock) }),
  );
  while (!finding.found) {
    const { done, value } = finding.steps.next();
    if (done) return (finding.found = value);
    if (search.shouldYield()) yield;
  }
  return finding.found;
}

function* find(legs: Legs, items: Int32Array, meter: Meter): Generator<void, NearestNeighbors> {
  const roundTrip = (a: number, b: number): number =>
    legs.between(items[a], items[b]) + legs.between(items[b], items[a]);
  const table = yield* new NearestTable(items.length, NEIGHBORS, roundTrip, true, meter).fill();
  table.points.forEach((point, cell) => (table.points[cell] = items[point]));
  const neighbors = new Array<Int32Array>((items.at(-1) ?? -1) + 1);
  items.forEach((item, point) => (neighbors[item] = table.rowOf(point)));
  return neighbors;
}
