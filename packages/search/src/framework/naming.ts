import { type Items, readItems } from '@oneway/core';
import type { Model, ModelStore, Reduction } from '@oneway/models';

/** How a search's nodes relate to the user's model. */
export interface Naming {
  /** A worker has none, unless it has built the model from its module. */
  readonly store: ModelStore | undefined;
  /** The names that the user gave to the model's constraints, by a row's `origin`. */
  readonly constraintNames: readonly (string | undefined)[];
  /** The search's node for one of the model's, or −1 when it has none. */
  nodeOf(node: number): number;
  nameOf(node: number): string;
  /** An assignment of the search, as one of the model. */
  restore(values: Float64Array): Float64Array;
  /** The items that an assignment of the search gives one of the model's lists or sets. */
  itemsOf(values: Float64Array, node: number, isOrdered: boolean): Items;
}

/** The naming of a search on a model as it is written, which has `nodeCount` nodes so far. */
export function namingOf(model: Model, nodeCount = model.store.nodes.length): Naming {
  const { store } = model;
  return {
    store,
    constraintNames: store.rowNames,
    nodeOf: (node) => (node < nodeCount ? node : -1),
    nameOf: (node) => store.nodes[node]?.name ?? `node ${node}`,
    restore: (values) => values.subarray(0, nodeCount),
    itemsOf: readItems,
  };
}

/** The naming of a search on a reduction of a problem that has `nodeCount` nodes. */
export function namingUnder(outer: Naming, reduction: Reduction, nodeCount: number): Naming {
  return {
    ...outer,
    nodeOf: (node) => (outer.nodeOf(node) < 0 ? -1 : reduction.nodeOf(outer.nodeOf(node))),
    nameOf(node): string {
      let original = 0;
      while (original < nodeCount && reduction.nodeOf(original) !== node) original++;
      return outer.nameOf(original < nodeCount ? original : node);
    },
    restore: (values) => outer.restore(reduction.restore(values)),
    itemsOf: (values, node, isOrdered) => outer.itemsOf(reduction.restore(values), node, isOrdered),
  };
}
