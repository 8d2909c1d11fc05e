import { Domains, NO_NODE } from '@oneway/core';
import type { Reduction } from '../problem/problem.js';

/**
 * The same reduction with every node of the original under its own number, so that a variable's `index` still holds.
 * A node that the reduction removes is fixed at its value in `start`, and the reduction's own nodes come last.
 */
export function keepNumbers(reduction: Reduction, start: Float64Array): Reduction {
  const { domains, definitions, rows, objective } = reduction.problem;
  const placeOf = new Int32Array(objective.cost.length).fill(NO_NODE);
  start.forEach((_, node) => reduction.nodeOf(node) >= 0 && (placeOf[reduction.nodeOf(node)] = node));
  let length = start.length;
  placeOf.forEach((place, node) => place === NO_NODE && (placeOf[node] = length++));

  const spread = (own: ArrayLike<number>, others: ArrayLike<number> = []): Float64Array => {
    const all = new Float64Array(length);
    all.set(others);
    placeOf.forEach((place, node) => (all[place] = own[node]));
    return all;
  };
  const fixed = reduction.restore(reduction.project(start.slice()));
  const areWhole = fixed.map((value) => +Number.isInteger(value));
  return {
    problem: {
      ...reduction.problem,
      domains: new Domains(
        spread(domains.lower, fixed),
        spread(domains.upper, fixed),
        Uint8Array.from(spread(domains.integer, areWhole)),
        new Map(Array.from(domains.listed, ([node, values]) => [placeOf[node], values])),
        domains.horizon,
      ),
      definitions: definitions.map((definition) => ({
        ...definition,
        node: placeOf[definition.node],
        inputs: definition.inputs.map((view) => (view.node === NO_NODE ? view : { ...view, node: placeOf[view.node] })),
      })),
      // The columns of a matrix are remembered under its array of coefficients, so this one needs its own.
      rows: rows.with({ target: rows.target.map((node) => placeOf[node]), coefficient: rows.coefficient.slice() }),
      objective: { ...objective, cost: spread(objective.cost) },
      phases: undefined,
    },
    project: (values) => spread(reduction.project(values), fixed),
    restore: (values) => reduction.restore(Float64Array.from(placeOf, (place) => values[place])),
    nodeOf: (node) => (reduction.nodeOf(node) < 0 ? NO_NODE : node),
  };
}
