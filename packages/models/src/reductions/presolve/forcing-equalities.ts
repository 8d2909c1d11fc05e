import { SOFT } from '@oneway/core';
import { type Problem, type Reduction, sameNodes } from '../../problem/problem.js';
import { RowRanges } from '../../propagation/row-ranges.js';
import { Draft } from './draft.js';
import { rebuild } from './rebuild.js';
import { GREATEST_SCALE } from './substitution.js';

/**
 * Finds the equalities, such as `x + y = 2z`, in which either value of one binary variable forces all the other terms to
 * a bound, and makes these its aliases. Probing would find the same, at a far higher price. Nothing if infeasible.
 */
export function substituteForced(problem: Problem): Reduction | undefined {
  const { rows, domains } = problem;
  const { start, target, coefficient } = rows;
  const { least, most, reach } = new RowRanges(rows, domains);
  const draft = new Draft(problem, domains);
  const { aliases } = draft;
  let hasLinked = false;
  for (let row = 0; row < rows.count; row++) {
    const [total, step] = [rows.upper[row], reach[row]];
    if (rows.lower[row] !== total || rows.level[row] === SOFT || rows.tolerance[row] > 0) continue;
    if (least[row] + step !== total || most[row] - step !== total) continue;
    const leading = target
      .subarray(start[row], start[row + 1])
      .findIndex((node, at) => domains.isBinary(node) && Math.abs(coefficient[start[row] + at]) === step);
    if (leading < 0) continue;
    const [leader, leaderFactor] = [target[start[row] + leading], coefficient[start[row] + leading]];
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const node = target[entry];
      const width = domains.upper[node] - domains.lower[node];
      // The row stays, to hold whatever is not linked here.
      if (aliases.parent[node] !== node || aliases.find(leader) === node || node === leader) continue;
      if (width === 0 || width > GREATEST_SCALE) continue;
      const rises = coefficient[entry] * leaderFactor < 0;
      const scale = rises ? width : -width;
      aliases.link(node, leader, scale, (rises ? domains.lower : domains.upper)[node] - scale * domains.lower[leader]);
      hasLinked = true;
    }
  }
  return hasLinked ? rebuild(draft) : sameNodes(problem);
}
