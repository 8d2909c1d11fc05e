import { SOFT } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import type { Problem } from '../../problem/problem.js';
import type { RankScale } from './rank-scale.js';

/** A weighted sum of consecutive ranks, without their constants. A rank that has a step is counted in steps. */
export interface Blend {
  readonly scales: readonly RankScale[];
  readonly weights: readonly number[];
  /** No value of the sum is further from 0, if the ranks keep within the widths that the weights allow for. */
  readonly magnitude: number;
  /** Whether no gain in the lower ranks can make up for a step of a higher one. */
  readonly keepsOrder: boolean;
}

/**
 * The sum in which a step of each rank outweighs all that the lower ones can vary by. `widest` limits how far each
 * is taken to vary. Nothing if a rank other than the last has no step.
 */
export function blendOf(scales: readonly RankScale[], widest: readonly number[] = []): Blend | undefined {
  if (scales.slice(0, -1).some(({ step }) => step === 0)) return undefined;
  const weights = scales.map(() => 1);
  let [below, magnitude, keepsOrder] = [0, 0, true];
  for (let at = scales.length - 1; at >= 0; at--) {
    const scale = scales[at];
    const [width, limit] = [scale.most - scale.least, widest[at] ?? Infinity];
    // A fractional rank of a tiny range would be lost in the rounding of the others.
    const isTiny = scale.step === 0 && width > 0 && width < 1 && scales.length > 1;
    weights[at] = isTiny ? 1 / width : Math.ceil(below) + 1;
    below += weights[at] * scale.inSteps(Math.min(width, limit));
    magnitude += weights[at] * scale.inSteps(Math.min(limit, Math.max(width, -scale.least, scale.most)));
    keepsOrder &&= at === 0 || (width <= limit && width < Infinity);
  }
  return { scales, weights, magnitude, keepsOrder };
}

/** The problem with a blend as its one objective, and without the soft rows of other ranks. */
export function withBlend(problem: Problem, { scales, weights }: Blend): Problem {
  const { rows } = problem;
  const cost = new Float64Array(problem.domains.lower.length);
  const prices = new Map<number, number>();
  scales.forEach((scale, place) => {
    const { nodes, costs, softRows } = scale.rank;
    nodes.forEach((node, at) => (cost[node] += weights[place] * scale.inSteps(costs[at])));
    for (const row of softRows) prices.set(row, weights[place] * scale.inSteps(rows.price[row]));
  });
  const priced = rows.with({ price: rows.price.map((price, row) => prices.get(row) ?? price) });
  const kept = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) if (rows.level[row] !== SOFT || prices.has(row)) kept.copyRow(priced, row);
  return { ...problem, rows: kept.build(), objective: { cost, offset: 0 }, ranks: undefined };
}
