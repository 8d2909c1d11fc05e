import { CELL_NODES, type CollectionDomain, type Definition, Domains, type Pool, SOFT } from '@oneway/core';
import type { Problem } from './problem.js';

type Declared = Pick<CollectionDomain, 'isOrdered' | 'universe'> & { readonly index: number };

/** The items that any of some collections may hold, in ascending order. */
export function unionOf(collections: readonly Pick<Declared, 'universe'>[]): Int32Array {
  const universes = [...new Set(collections.map(({ universe }) => universe))];
  return universes.length === 1 ? universes[0] : Int32Array.from(new Set(universes.flatMap((own) => [...own]))).sort();
}

/** The invariants that a hard row holds at 0, and that then let no item be in two of their inputs. Partitions come first. */
function requiredSharing({ definitions, rows }: Problem): Definition[] {
  const required = new Set<number>();
  for (let row = 0; row < rows.count; row++) {
    const entry = rows.start[row];
    if (rows.level[row] !== SOFT && rows.length(row) === 1 && rows.coefficient[entry] > 0 && rows.upper[row] === 0)
      required.add(rows.target[entry]);
  }
  return ['partition', 'disjoint'].flatMap((kind) =>
    definitions.filter(({ node, invariant }) => invariant.sharing === kind && required.has(node)),
  );
}

/** The problem with its lists and sets, and with nodes after all others for the cells of their items. */
export function withCollections(problem: Problem, declared: readonly Declared[]): Problem {
  if (declared.length === 0) return problem;
  const byNode = new Map(declared.map((own) => [own.index, own]));
  const pools = new Map<number, Pool>();
  let nodeCount = problem.domains.lower.length;
  const addPool = (members: readonly Declared[], isPartition: boolean): void => {
    const pool = { items: unionOf(members), isPartition, firstCell: nodeCount };
    nodeCount += CELL_NODES * pool.items.length;
    for (const { index } of members) pools.set(index, pool);
  };
  for (const { inputs, invariant } of requiredSharing(problem))
    if (inputs.every(({ node }) => byNode.has(node) && !pools.has(node)))
      addPool(
        inputs.flatMap(({ node }) => byNode.get(node) ?? []),
        invariant.sharing === 'partition',
      );
  for (const own of declared) if (!pools.has(own.index)) addPool([own], false);
  const { lower, upper, integer, listed, horizon } = problem.domains;
  const padded = <Data extends Float64Array | Uint8Array>(data: Data, longer: Data): Data => (longer.set(data), longer);
  return {
    ...problem,
    domains: new Domains(
      padded(lower, new Float64Array(nodeCount)),
      padded(upper, new Float64Array(nodeCount).fill(Infinity)),
      padded(integer, new Uint8Array(nodeCount).fill(1)),
      listed,
      horizon,
    ),
    objective: { ...problem.objective, cost: padded(problem.objective.cost, new Float64Array(nodeCount)) },
    collections: declared.map(({ index, isOrdered, universe }) => ({
      node: index,
      isOrdered,
      universe,
      pool: pools.get(index) as Pool,
    })),
  };
}
