import { type CollectionDomain, type Definition, type Invariant, NONE, type Pool, remember } from '@oneway/core';
import { ChangedItems } from '@oneway/invariants';
import type { Plan } from './plan.js';
import { repaired } from './repair-plan.js';

const NO_ORDER = new Float64Array();

/**
 * Gives the definition, but for its node, of how many items a list or set has changed since `start`. Under a partition, an
 * item that `start` places nowhere has to go somewhere, so placing it is no change.
 */
export function changeCounter(
  collections: readonly CollectionDomain[],
  start: Plan,
): (node: number) => Omit<Definition, 'node'> {
  const plan = repaired(collections, start);
  const byPool = new Map<Pool, { holders: Float64Array; predecessors: Float64Array }>();
  const placesIn = (pool: Pool): { holders: Float64Array; predecessors: Float64Array } =>
    remember(byPool, pool, () => {
      const holders = new Float64Array((pool.items.at(-1) ?? NONE) + 1).fill(NONE);
      return { holders, predecessors: holders.slice() };
    });
  for (const { node, pool } of collections) {
    const { holders, predecessors } = placesIn(pool);
    plan.get(node)?.forEach((item, at, items) => {
      holders[item] = node;
      predecessors[item] = items[at - 1] ?? NONE;
    });
  }
  const byNode = new Map(collections.map((collection) => [collection.node, collection]));
  return (node) => {
    const { pool, isOrdered } = byNode.get(node) as CollectionDomain;
    const { holders, predecessors } = placesIn(pool);
    const invariant: Invariant<unknown> = new ChangedItems(
      { integer: true },
      {
        holders,
        predecessors: isOrdered ? predecessors : NO_ORDER,
        holder: node,
        size: plan.get(node)?.length ?? 0,
        countsNew: !pool.isPartition,
      },
    );
    return {
      name: 'changed items',
      invariant: invariant as Invariant,
      inputs: [{ node, scale: 1, offset: 0 }],
      kinds: [isOrdered ? 'list' : 'set'],
      passive: false,
    };
  };
}
