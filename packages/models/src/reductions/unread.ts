import { NO_NODE } from '@oneway/core';
import type { Problem } from '../problem/problem.js';

/** The problem without the invariants that bear on no row and no cost. Nothing when it has none. */
export function withoutUnread(problem: Problem): Problem | undefined {
  const { rows, objective, definitions } = problem;
  const isRead = Uint8Array.from(objective.cost, (cost) => +(cost !== 0));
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
