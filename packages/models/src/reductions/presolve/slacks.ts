import { SOFT } from '@oneway/core';
import { activityOf, RowsBuilder, toColumns } from '@oneway/invariants';
import { type Problem, type Reduction, sameNodes } from '../../problem/problem.js';

/** A real slack's coefficient is at least this, so that a row's rounding errors do not grow in it. */
const SMALLEST_COEFFICIENT = 1e-3;

/**
 * Turns each equality that has a variable of its own into a range on the others, who take over that variable's cost.
 * The variable is left fixed, for the next round to remove. Nothing when there is no such equality.
 */
export function absorbSlacks(problem: Problem): Reduction | undefined {
  const { rows, objective } = problem;
  const slackEntries = findSlacks(problem);
  if (slackEntries.size === 0) return undefined;
  const domains = problem.domains.copy();
  const cost = objective.cost.slice();
  let { offset } = objective;
  const builder = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) {
    const slackEntry = slackEntries.get(row);
    if (slackEntry === undefined) {
      builder.copyRow(rows, row);
      continue;
    }
    const [slack, factor] = [rows.target[slackEntry], rows.coefficient[slackEntry]];
    const price = objective.cost[slack] / factor;
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      cost[rows.target[entry]] -= price * rows.coefficient[entry];
      if (entry !== slackEntry) builder.addTerm(rows.target[entry], rows.coefficient[entry]);
    }
    offset += price * rows.upper[row];
    const ends = [domains.lower, domains.upper].map((bounds) => rows.upper[row] - factor * bounds[slack]);
    builder.finishLike(rows, row, Math.min(...ends), Math.max(...ends));
    cost[slack] = 0;
    domains.lower[slack] = domains.upper[slack] = domains.nearest(slack, 0);
  }
  const absorbed = builder.build();
  return {
    ...sameNodes({ ...problem, domains, rows: absorbed, objective: { cost, offset } }),
    restore(values): Float64Array {
      const restored = values.slice();
      for (const [row, entry] of slackEntries) {
        const value = (rows.upper[row] - activityOf(absorbed, row, values)) / rows.coefficient[entry];
        restored[rows.target[entry]] = problem.domains.nearest(rows.target[entry], value);
      }
      return restored;
    },
  };
}

/** For each hard equality that has one, the entry of its widest variable that is in no other row. A binary one stays, since the search does better with the partitioning row than without it. */
function findSlacks({ rows, domains }: Problem): Map<number, number> {
  const { start } = toColumns(rows, domains.lower.length);
  const width = (entry: number): number => domains.upper[rows.target[entry]] - domains.lower[rows.target[entry]];
  const slackEntries = new Map<number, number>();
  for (let row = 0; row < rows.count; row++) {
    if (rows.lower[row] !== rows.upper[row] || rows.level[row] === SOFT) continue;
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      const node = rows.target[entry];
      if (start[node + 1] - start[node] > 1 || domains.listed.has(node) || domains.isBinary(node)) continue;
      const size = Math.abs(rows.coefficient[entry]);
      const fits = domains.integer[node] === 1 ? size === 1 && rows.tolerance[row] === 0 : size >= SMALLEST_COEFFICIENT;
      if (fits && width(entry) > (slackEntries.has(row) ? width(slackEntries.get(row) ?? entry) : 0))
        slackEntries.set(row, entry);
    }
  }
  return slackEntries;
}
