import { type Meter, SOFT } from '@oneway/core';
import { toColumns } from '@oneway/invariants';
import { type Problem, type Reduction, sameNodes } from '../../problem/problem.js';
import { RowRanges } from '../../propagation/row-ranges.js';

/** A sum beyond this is too coarse to show that one row implies another. */
const LARGEST_ACTIVITY = 1e7;

/**
 * Removes each limit that one other row and the domains ensure, as `x + y + z ≤ 1` does for `x + y ≤ 1`. A row is
 * compared with those that have its rarest variable. It stops at the work `until`.
 */
export function dropImpliedLimits(problem: Problem, meter: Meter, until: number): Reduction {
  const { domains } = problem;
  const rows = problem.rows.with({ lower: problem.rows.lower.slice(), upper: problem.rows.upper.slice() });
  const { start, target, coefficient, lower, upper, tolerance } = rows;
  const ranges = new RowRanges(rows, domains);
  const { first, next, factor } = listByRarestNode(problem);
  /** The coefficients of the row that may imply others. */
  const scattered = new Float64Array(domains.lower.length);

  /** The most that `side × row` can be, given the limit on `strongSide × strong`, which is scattered. */
  const mostOf = (row: number, side: number, strong: number, strongSide: number): number => {
    const least = strongSide > 0 ? ranges.least[strong] : -ranges.most[strong];
    let infiniteTerms = (strongSide > 0 ? ranges.leastInfinite : ranges.mostInfinite)[strong];
    let most = (strongSide > 0 ? upper[strong] : -lower[strong]) - least;
    if (most === Infinity || Math.abs(least) > LARGEST_ACTIVITY) return Infinity;
    meter.work += 4 * rows.length(row);
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const node = target[entry];
      const shared = strongSide * scattered[node];
      const rest = side * coefficient[entry] - shared;
      if (rest !== 0) most += rest * (rest > 0 ? domains.upperOrNone(node) : domains.lowerOrNone(node));
      if (shared === 0) continue;
      const term = shared * (shared > 0 ? domains.lowerOrNone(node) : domains.upperOrNone(node));
      if (term === -Infinity) infiniteTerms--;
      else most += term;
    }
    return infiniteTerms > 0 ? Infinity : most;
  };

  let dropped = 0;
  for (let strong = 0; strong < rows.count && meter.work < until; strong++) {
    if (rows.level[strong] === SOFT) continue;
    for (let entry = start[strong]; entry < start[strong + 1]; entry++) scattered[target[entry]] = coefficient[entry];
    for (let entry = start[strong]; entry < start[strong + 1] && meter.work < until; entry++) {
      for (let row = first[target[entry]]; row >= 0; row = next[row]) {
        meter.work += 4;
        if (row === strong || tolerance[strong] > tolerance[row]) continue;
        const alike = Math.sign(factor[row] * coefficient[entry]);
        if (upper[row] < Infinity && mostOf(row, 1, strong, alike) <= upper[row]) {
          upper[row] = Infinity;
          dropped++;
        }
        if (lower[row] > -Infinity && mostOf(row, -1, strong, -alike) <= -lower[row]) {
          lower[row] = -Infinity;
          dropped++;
        }
      }
    }
    for (let entry = start[strong]; entry < start[strong + 1]; entry++) scattered[target[entry]] = 0;
  }
  return sameNodes(dropped > 0 ? { ...problem, rows } : problem);
}

/** The hard inequalities as linked lists, one for each node, with the coefficient that the node has in each row. */
function listByRarestNode({ rows, domains }: Problem): { first: Int32Array; next: Int32Array; factor: Float64Array } {
  const { start } = toColumns(rows, domains.lower.length);
  const countAt = (entry: number): number => start[rows.target[entry] + 1] - start[rows.target[entry]];
  const first = new Int32Array(domains.lower.length).fill(-1);
  const [next, factor] = [new Int32Array(rows.count), new Float64Array(rows.count)];
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT || rows.lower[row] === rows.upper[row] || rows.length(row) === 0) continue;
    let rarest = rows.start[row];
    for (let entry = rarest; entry < rows.start[row + 1]; entry++) if (countAt(entry) < countAt(rarest)) rarest = entry;
    next[row] = first[rows.target[rarest]];
    first[rows.target[rarest]] = row;
    factor[row] = rows.coefficient[rarest];
  }
  return { first, next, factor };
}
