import { InputError, SOFT } from '@oneway/core';
import { priorityWeight, RowWeights } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import type { WsatSettings } from './options.js';

/** The fixed weights under which a feasible assignment's score is its objective. */
export function scoreWeights(search: Search, { score, hardWeight, weights }: WsatSettings): RowWeights {
  const { rows } = search.problem;
  const isEuclidean = score === 'euclidean';
  const factor = hardWeight ?? (isEuclidean ? objectiveLength(search.problem) : heaviestSoftWeight(search.problem));
  const named = namedWeights(search.naming.constraintNames, weights);
  const scoring = new RowWeights(search.block);
  scoring.objectiveWeight = 1;
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT) continue;
    const length = isEuclidean ? lengthOf(rows.coefficient.subarray(rows.start[row], rows.start[row + 1])) : 1;
    const weight = (factor * priorityWeight(rows.level[row]) * (named[rows.origin[row]] ?? 1)) / length;
    scoring.under[row] = scoring.over[row] = weight;
  }
  return scoring;
}

/** The weight that the user has given to each constraint of the model, if any. */
function namedWeights(
  names: readonly (string | undefined)[],
  weights: WsatSettings['weights'],
): (number | undefined)[] {
  const given = new Map(Object.entries(weights));
  if (given.size === 0) return [];
  const unused = new Set(given.keys());
  const byConstraint = names.map((own, row) => {
    const name = own ?? `c${row}`;
    const family = name.split('[')[0];
    unused.delete(name);
    unused.delete(family);
    return given.get(name) ?? given.get(family);
  });
  for (const name of unused) throw new InputError(`wsat: there is a weight for "${name}", but no such constraint`);
  return byConstraint;
}

/** Walser's soft rows all weigh 1, as his hard rows do. Where they weigh more, a hard row should not weigh less. */
function heaviestSoftWeight({ rows, objective }: Problem): number {
  const price = rows.price.reduce((most, own, row) => (rows.level[row] === SOFT ? Math.max(most, own) : most), 0);
  return objective.cost.reduce((most, cost) => Math.max(most, Math.abs(cost)), price) || 1;
}

/** The length of the cost vector that the objective and the soft rows add up to while all of those are violated. */
function objectiveLength({ rows, objective }: Problem): number {
  const cost = objective.cost.slice();
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] !== SOFT) continue;
    const price = rows.upper[row] < Infinity ? rows.price[row] : -rows.price[row];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      cost[rows.target[entry]] += price * rows.coefficient[entry];
    }
  }
  return lengthOf(cost);
}

/** A vector's Euclidean length; 1 for the zero vector. */
function lengthOf(vector: Float64Array): number {
  return Math.sqrt(vector.reduce((total, entry) => total + entry * entry, 0)) || 1;
}
