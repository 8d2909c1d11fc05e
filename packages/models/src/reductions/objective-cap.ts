import { SOFT } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import type { Problem } from '../problem/problem.js';

/**
 * The problem without any row that only says that the objective must be good enough; nothing when it has none. Such a
 * row makes feasibility as hard as optimising, and hides the way there. The optimum without it is the optimum with
 * it, unless the problem is infeasible.
 */
export function withoutObjectiveCap(problem: Problem): Problem | undefined {
  const { rows } = problem;
  const { cost } = problem.objective;
  const costCount = cost.reduce((count, own) => count + +(own !== 0), 0);
  const isCap = (row: number): boolean => {
    if (rows.length(row) !== costCount || costCount < 2 || rows.level[row] === SOFT) return false;
    const ratio = cost[rows.target[rows.start[row]]] / rows.coefficient[rows.start[row]];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      if (Math.abs(cost[rows.target[entry]] / rows.coefficient[entry] - ratio) > 1e-12 * Math.abs(ratio)) return false;
    }
    return ratio > 0 ? rows.lower[row] === -Infinity : ratio < 0 && rows.upper[row] === Infinity;
  };
  if (rows.level.includes(SOFT) || !rows.level.some((_, row) => isCap(row))) return undefined;
  const kept = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) if (!isCap(row)) kept.copyRow(rows, row);
  return { ...problem, rows: kept.build() };
}
