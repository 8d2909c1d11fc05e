import { type Move, NO_NODE, rangeOfView, type State, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';

/** The bin of an item that is in none. */
export const LOOSE = -1;

/** One of the things that a bin has only so much of, such as weight or volume. */
export interface Dimension {
  /** By item. None is negative. */
  readonly sizes: Float64Array;
  /** By bin, if it has one. A limit is a constant, or rises with a variable that no other bin's limit reads. */
  readonly limits: (View | undefined)[];
  /** By how much a load may exceed its limit, and still count as within it. */
  tolerance: number;
}

/** Where the items are. */
export interface Placement {
  /** By item: its bin, or `LOOSE`. */
  readonly binOf: Int32Array;
  /** By bin: its items that are not pinned. */
  readonly contents: readonly (readonly number[])[];
  /** A bin that is not in use, where a model that has no loose items can keep them. */
  readonly parking: number;
}

/** Items that must each be in one bin, however the model says that. Items and bins are numbered from 0. */
export interface Packing {
  readonly itemCount: number;
  readonly binCount: number;
  readonly dimensions: readonly Dimension[];
  /** By item: the bin that it has to be in, or `LOOSE`. */
  readonly pinnedTo: Int32Array;
  /** The hard rows that every placement of all items within the limits meets. */
  readonly rows: ReadonlySet<number>;
  /** By item: its bin, if the model has an integer for that. */
  readonly views?: readonly View[];
  /** By bin: its node, if the model has a set for it. */
  readonly sets?: readonly number[];
  allows(bin: number, item: number): boolean;
  /** By item: its bin in an assignment. */
  read(values: Float64Array): Int32Array;
  write(values: Float64Array, placement: Placement): void;
  /** Adds to a move what brings a state up to date with a placement, in which only these items and bins have changed. */
  update(move: Move, state: State, placement: Placement, items: readonly number[], bins: readonly number[]): void;
}

/** The most that a limit can be. */
export function capacityOf({ domains }: Problem, limit: View | undefined): number {
  return limit ? rangeOfView(limit, domains.lower, domains.upper).upper : Infinity;
}

/** The test of whether a search can fit a limit to the load of its bin, given all the limits and their bins. */
export function fittable(
  problem: Problem,
  all: readonly { readonly bin: number; readonly limit: View }[],
): (limit: View) => boolean {
  const ownerOf = new Map<number, number>(problem.definitions.map(({ node }) => [node, LOOSE]));
  for (const { bin, limit } of all) ownerOf.set(limit.node, (ownerOf.get(limit.node) ?? bin) === bin ? bin : LOOSE);
  return ({ node, scale }) => node === NO_NODE || (scale > 0 && ownerOf.get(node) !== LOOSE);
}
