import { CELL_NODES, type Definition, Invariant, type Items, NO_NODE, readItems } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { evaluateAll } from '../problem/evaluate.js';
import type { Problem, Reduction } from '../problem/problem.js';

/** An invariant of numbers and collections, as a function of the numbers alone. */
class WithHeldItems extends Invariant {
  /** `held` has the items for each input that is a collection, and nothing for a number. */
  constructor(
    private readonly whole: Invariant<unknown>,
    private readonly held: readonly (Items | undefined)[],
  ) {
    super([]);
  }

  evaluate(values: ArrayLike<number>): number {
    let next = 0;
    return this.whole.evaluate(this.held.map((items) => items ?? values[next++]));
  }
}

/** The integers and reals that have a choice of values, and that no invariant defines. */
export function freeScalarsOf(problem: Problem): number[] {
  const { lower, upper } = problem.domains;
  const isTaken = collectionNodesOf(problem);
  for (const { node } of problem.definitions) isTaken[node] = 1;
  const free: number[] = [];
  for (let node = 0; node < lower.length; node++) if (isTaken[node] === 0 && lower[node] < upper[node]) free.push(node);
  return free;
}

/** By node: 1 for those of the lists and sets, and for their cells. */
function collectionNodesOf({ domains, collections = [] }: Problem): Uint8Array {
  const flags = new Uint8Array(domains.lower.length);
  for (const { node } of collections) flags[node] = 1;
  for (const { firstCell, items } of new Set(collections.map(({ pool }) => pool)))
    flags.fill(1, firstCell, firstCell + CELL_NODES * items.length);
  return flags;
}

/**
 * The problem of the integers and reals that remains when the lists and sets stay as an assignment has them. Nodes keep their
 * numbers, and those that depend on the collections alone become constants. A row of constants is left out even if it is
 * violated, since nothing that remains can mend it.
 */
export function holdCollections(problem: Problem, assignment: Float64Array): Reduction {
  const held = assignment.slice();
  evaluateAll(problem.definitions, held);
  const isChain = collectionNodesOf(problem);
  const isHeld = isChain.slice();
  const definitions: Definition[] = [];
  for (const definition of problem.definitions) {
    if (definition.inputs.every(({ node }) => node === NO_NODE || isHeld[node] === 1)) isHeld[definition.node] = 1;
    else definitions.push(overNumbers(definition, held));
  }
  const project = (values: Float64Array): Float64Array =>
    values.map((value, node) => (isHeld[node] === 0 ? value : isChain[node] === 1 ? 0 : held[node]));
  const domains = problem.domains.copy();
  project(held).forEach((value, node) => isHeld[node] === 1 && (domains.lower[node] = domains.upper[node] = value));
  const { rows } = problem;
  const kept = new RowsBuilder();
  for (let row = 0; row < rows.count; row++)
    if (rows.target.subarray(rows.start[row], rows.start[row + 1]).some((node) => isHeld[node] === 0))
      kept.copyRow(rows, row);
  return {
    problem: { ...problem, domains, definitions, rows: kept.build(), collections: undefined },
    project,
    restore: (values) => values.map((value, node) => (isHeld[node] === 1 ? held[node] : value)),
    nodeOf: (node) => node,
  };
}

function overNumbers(definition: Definition, values: Float64Array): Definition {
  const { kinds, inputs, invariant } = definition;
  if (!kinds) return definition;
  const held = kinds.map((kind, at) =>
    kind === 'number' ? undefined : readItems(values, inputs[at].node, kind === 'list'),
  );
  return {
    ...definition,
    kinds: undefined,
    inputs: inputs.filter((_, at) => kinds[at] === 'number'),
    invariant: new WithHeldItems(invariant, held),
  };
}
