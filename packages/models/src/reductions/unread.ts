import { NO_NODE } from '@oneway/core';
import type { Problem } from '../problem/problem.js';

/** By node: how many costs, rows and inputs of invariants read it. */
export function readerCounts({ definitions, rows, objective }: Problem): Int32Array {
  const readers = new Int32Array(objective.cost.length);
  for (let node = 0; node < readers.length; node++) if (objective.cost[node] !== 0) readers[node]++;
  for (let entry = 0; entry < rows.target.length; entry++) readers[rows.target[entry]]++;
  for (const { inputs } of definitions)
    for (let at = 0; at < inputs.length; at++) if (inputs[at].node !== NO_NODE) readers[inputs[at].node]++;
  return readers;
}

/** The problem without the invariants that bear on no row and no cost. Nothing when it has none. */
export function withoutUnread(problem: Problem): Problem | undefined {
  const { rows, objective, definitions } = problem;
  const isRead = new Uint8Array(objective.cost.length).map((_, node) => +(objective.cost[node] !== 0));
  for (let entry = 0; entry < rows.target.length; entry++) isRead[rows.target[entry]] = 1;
  for (let rank = definitions.length - 1; rank >= 0; rank--) {
    const { node, inputs, invariant } = definitions[rank];
    if (invariant.mayDisallowMoves()) isRead[node] = 1;
    if (isRead[node] === 1) for (const input of inputs) if (input.node !== NO_NODE) isRead[input.node] = 1;
  }
  if (definitions.every(({ node }) => isRead[node] === 1)) return undefined;
  const domains = problem.domains.copy();
  for (const { node } of definitions) {
    if (isRead[node] === 1) continue;
    domains.lower[node] = domains.upper[node] = 0;
    domains.integer[node] = 1;
  }
  return { ...problem, domains, definitions: definitions.filter(({ node }) => isRead[node] === 1) };
}
