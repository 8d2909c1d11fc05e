import { SOFT } from '@oneway/core';
import type { Store } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';

/**
 * One pass in the manner of Gauss and Seidel: each row that is violated now, the limit on the objective among them, is
 * just met by a random one of its variables, as far as the store's bounds allow. New violations are left alone.
 */
export function* perturb(search: Search, { rows, domains, objectiveRow }: Store): Run {
  const { state, block, random, problem } = search;
  const order = Array.from(state.violated.toArray());
  if (search.cutoff < Infinity) order.push(objectiveRow);
  for (const row of random.shuffle(order)) {
    const activity = row === objectiveRow ? state.quality[SOFT] - problem.objective.offset : block.activity[row];
    const needed = Math.min(Math.max(activity, rows.lower[row]), rows.upper[row]) - activity;
    if (needed === 0 || rows.length(row) === 0) continue;
    const entry = rows.start[row] + random.below(rows.length(row));
    const variable = rows.target[entry];
    const change = needed / rows.coefficient[entry];
    const wanted = state.values[variable] + change;
    const value = change > 0 ? domains.atLeast(variable, wanted) : domains.atMost(variable, wanted);
    if (value !== state.values[variable]) search.commitOne(variable, value);
    if (search.shouldYield()) yield;
  }
}
