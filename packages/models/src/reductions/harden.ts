import { Domains, SOFT } from '@oneway/core';
import { activityOf, RowsBuilder } from '@oneway/invariants';
import type { Problem, Reduction } from '../problem/problem.js';
import { RowRanges } from '../propagation/row-ranges.js';

/** By how much a soft row is missed on one side: `side` is 1 above its upper limit, and −1 below its lower. */
interface Excess {
  readonly row: number;
  readonly side: number;
  readonly limit: number;
  readonly most: number;
}

/**
 * A linear problem with soft rows as a plain integer program (Walser, 1999, proposition 3.1.2). Each side on which
 * such a row can be missed gets a priced variable for the excess, and the row becomes hard.
 */
export function harden(problem: Problem): Reduction {
  const { rows, domains, objective } = problem;
  const nodeCount = domains.lower.length;
  const { least, most, leastInfinite, mostInfinite } = new RowRanges(rows, domains);
  const excesses: Excess[] = [];
  const hard = new RowsBuilder();
  const addExcess = (row: number, side: number, limit: number, reach: number): void => {
    const most = side * (reach - limit);
    if (most > 0) hard.addTerm(nodeCount + excesses.push({ row, side, limit, most }) - 1, -side);
  };
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT) {
      addExcess(row, 1, rows.upper[row], mostInfinite[row] > 0 ? Infinity : most[row]);
      addExcess(row, -1, rows.lower[row], leastInfinite[row] > 0 ? -Infinity : least[row]);
    }
    hard.copyRow(rows, row);
  }
  const extended = (own: ArrayLike<number>, of: (excess: Excess) => number): Float64Array => {
    const all = new Float64Array(nodeCount + excesses.length);
    all.set(own);
    all.set(excesses.map(of), nodeCount);
    return all;
  };
  const built = hard.build();
  return {
    problem: {
      ...problem,
      domains: new Domains(
        extended(domains.lower, () => 0),
        extended(domains.upper, (excess) => excess.most),
        Uint8Array.from(extended(domains.integer, ({ row }) => +(rows.tolerance[row] === 0))),
        domains.listed,
        domains.horizon,
      ),
      rows: built.with({ level: built.level.map((level) => level || 1), price: built.price.map(() => 1) }),
      objective: { ...objective, cost: extended(objective.cost, ({ row }) => rows.price[row]) },
      levelCount: Math.max(2, problem.levelCount),
    },
    project: (values) =>
      extended(values, ({ row, side, limit }) => Math.max(0, side * (activityOf(rows, row, values) - limit))),
    restore: (values) => values.slice(0, nodeCount),
    nodeOf: (node) => node,
  };
}
