import { SOFT } from '@oneway/core';
import type { Problem } from '../problem/problem.js';

/** Stands in for the width of a wider domain when a level's range is estimated. */
const WIDEST_COUNTED = 1000;
/** Prices stay below this multiple of a cost, so that the lowest level is not lost to rounding. */
const STEEPEST_PRICE = 1e12;

/**
 * The problem with the constraints up to `level` made soft, each level priced above all that the lower ones can add
 * up to. Where those levels cannot all be met, this lets a search minimise their violation as it would an objective.
 */
export function concede(problem: Problem, level: number): Problem {
  const { rows, domains, objective } = problem;
  const width = (node: number): number => Math.min(WIDEST_COUNTED, domains.upper[node] - domains.lower[node]);
  const range = new Float64Array(problem.levelCount);
  objective.cost.forEach((cost, node) => (range[SOFT] += Math.abs(cost) * width(node)));
  for (let row = 0; row < rows.count; row++) {
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      range[rows.level[row]] += rows.price[row] * Math.abs(rows.coefficient[entry]) * width(rows.target[entry]);
    }
  }
  const price = [1];
  for (let lower = 0; lower < level; lower++) {
    price.push(Math.min(STEEPEST_PRICE, price[lower] * Math.ceil(range[lower] + 1)));
  }
  return {
    ...problem,
    rows: rows.with({
      level: rows.level.map((own) => (own <= level ? SOFT : own)),
      price: rows.price.map((own, row) => own * (price[rows.level[row]] ?? 1)),
    }),
  };
}
