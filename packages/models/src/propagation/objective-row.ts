import { SOFT } from '@oneway/core';
import { type Rows, RowsBuilder, toleranceOf } from '@oneway/invariants';
import type { Problem } from '../problem/problem.js';

const extendedRows = new WeakMap<Problem, Rows>();

/** The problem's rows, followed by one without limits that sums the objective's terms. */
export function withObjectiveRow(problem: Problem): Rows {
  const known = extendedRows.get(problem);
  if (known) return known;
  const { rows, objective, domains } = problem;
  const extended = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) extended.copyRow(rows, row);
  let isExact = true;
  objective.cost.forEach((cost, node) => {
    if (cost === 0) return;
    extended.addTerm(node, cost);
    isExact &&= domains.integer[node] === 1 && Number.isInteger(cost);
  });
  extended.finish(-Infinity, Infinity, isExact ? 0 : toleranceOf(0.01, 0, 0), SOFT, 0);
  const built = extended.build();
  extendedRows.set(problem, built);
  return built;
}
