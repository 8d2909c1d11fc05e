import { firstAtLeast } from './domains.js';

/** The items of a list in their order, or those of a set in ascending order. */
export type Items = readonly number[];

/** What there is no item, position or holder for. */
export const NONE = -1;

/** What a list or set variable may hold, and where an assignment keeps that. */
export interface CollectionDomain {
  readonly node: number;
  /** True for a list, and false for a set. */
  readonly isOrdered: boolean;
  /** The items that it may hold, in ascending order. */
  readonly universe: Int32Array;
  /** Collections that must not share an item have one pool. */
  readonly pool: Pool;
  /** Items that it has to start with, or as a set to hold. If `isWhole`, it has no others. */
  readonly pinned?: { readonly items: Items; readonly isWhole: boolean };
}

/** The items of some collections, each of which is in at most one of them. */
export interface Pool {
  /** In ascending order. */
  readonly items: Int32Array;
  /** Whether a hard constraint asks for each to be in one. */
  readonly isPartition: boolean;
  /** The node of the first item's cell. */
  readonly firstCell: number;
}

/**
 * An assignment is an array of numbers by node, whatever the model, so that it can be copied and sent in one way. It keeps
 * a collection as a chain of *cells*, each of two nodes: an item, and the next cell. The collection's own node names the first.
 */
export const CELL_NODES = 2;
export const END_OF_CHAIN = 0;

/** The items of the collection at a node. */
export function readItems(values: ArrayLike<number>, node: number, isOrdered: boolean): number[] {
  const items: number[] = [];
  for (let cell = values[node]; cell > END_OF_CHAIN; cell = values[cell + 1]) items.push(values[cell]);
  return isOrdered ? items : items.sort((a, b) => a - b);
}

/** Makes these the items of a collection. They must be of its pool, and no other collection of the pool may keep one. */
export function writeItems(values: Float64Array, { node, pool }: CollectionDomain, items: ArrayLike<number>): void {
  let link = node;
  for (let at = 0; at < items.length; at++) {
    const cell = (values[link] = pool.firstCell + CELL_NODES * firstAtLeast(pool.items, items[at]));
    values[cell] = items[at];
    link = cell + 1;
  }
  values[link] = END_OF_CHAIN;
}
