import { type Definition, NO_NODE, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';

/** In place of a stop, for a node that is fixed, and for one that reads more than one stop's successor. */
const NO_STOP = -1;
const SEVERAL = -2;

/**
 * What the objective charges a stop for a value of its successor's variable. Nothing, unless the objective is a sum, or a
 * sum of sums, of terms that each follow from one successor.
 */
export function arcCostsOf(
  problem: Problem,
  successors: readonly View[],
): ((stop: number, value: number) => number) | undefined {
  const { definitions, objective, domains } = problem;
  const stopOf = stopsByNode(problem, successors);
  const cost = objective.cost.slice();
  const isRead = new Uint8Array(cost.length);
  const chains = successors.map((): (Definition & { given: number[] })[] => []);
  for (const definition of definitions.toReversed()) {
    const { node, inputs, invariant } = definition;
    if (cost[node] === 0 && isRead[node] === 0) continue;
    const read = inputs.filter((input) => input.node !== NO_NODE);
    if (stopOf[node] >= 0) {
      chains[stopOf[node]].push({ ...definition, given: inputs.map(({ offset }) => offset) });
      for (const input of read) isRead[input.node] = 1;
    } else if (invariant.linearMeaning?.()?.kind === 'sum') {
      for (const input of read) cost[input.node] += cost[node] * input.scale;
      cost[node] = 0;
    }
  }
  if (cost.every((own) => own === 0) || cost.some((own, node) => own !== 0 && stopOf[node] === SEVERAL))
    return undefined;
  for (const chain of chains) chain.reverse();
  const values = domains.lower.slice();
  return (stop, value) => {
    const successor = successors[stop].node;
    if (successor === NO_NODE) return 0;
    values[successor] = value;
    let total = cost[successor] * value;
    for (const { node, inputs, invariant, given } of chains[stop]) {
      inputs.forEach(
        (input, at) => input.node !== NO_NODE && (given[at] = input.scale * values[input.node] + input.offset),
      );
      values[node] = invariant.evaluate(given);
      total += cost[node] * values[node];
    }
    return total;
  };
}

/** By node: the stop from whose successor alone it follows. */
function stopsByNode({ definitions, domains }: Problem, successors: readonly View[]): Int32Array {
  const { lower, upper } = domains;
  const stopOf = Int32Array.from(lower, (least, node) => (least === upper[node] ? NO_STOP : SEVERAL));
  successors.forEach(({ node }, stop) => node !== NO_NODE && (stopOf[node] = stop));
  for (const { node, inputs } of definitions) {
    const stops = new Set(inputs.map((input) => (input.node === NO_NODE ? NO_STOP : stopOf[input.node])));
    stops.delete(NO_STOP);
    if (stops.size === 1 && stopOf[node] !== NO_STOP) [stopOf[node]] = stops;
  }
  return stopOf;
}
