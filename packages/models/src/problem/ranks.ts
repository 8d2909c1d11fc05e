import { violationOf } from '@oneway/invariants';
import type { Problem, Rank } from './problem.js';

/** What the soft rows of a rank cost together. */
export function penaltyOf({ rows }: Problem, { softRows }: Rank, values: Float64Array): number {
  return softRows.reduce((total, row) => total + rows.price[row] * violationOf(rows, row, values), 0);
}

/** The minimised objective of a rank, from the values of all nodes. The constant comes last, so that it rounds once. */
export function valueOfRank(problem: Problem, rank: Rank, values: Float64Array): number {
  const terms = rank.nodes.reduce((total, node, at) => total + rank.costs[at] * values[node], 0);
  return terms + penaltyOf(problem, rank, values) + rank.offset;
}
