import { type Meter, SOFT } from '@oneway/core';
import { type Rows, RowsBuilder, toColumns } from '@oneway/invariants';
import { type Problem, type Reduction, sameNodes, withinDomains } from '../../problem/problem.js';
import { Store } from '../../propagation/store.js';

/** A longer equality leaves too many terms behind to narrow any of them. */
const LONGEST_EQUALITY = 60;
/** An equality is not multiplied by more than this, or by less than its inverse, lest its tolerance count for too much. */
const GREATEST_RATIO = 1e3;

/**
 * Narrows domains by pairs of rows (Achterberg and others, 2020). Where a row repeats two or more terms of an equality, taking
 * the equality off it cancels them, and what is left may bind where neither row does alone. Nothing if infeasible.
 */
export function narrowByRowPairs(problem: Problem, meter: Meter, until: number): Reduction | undefined {
  const { rows } = problem;
  const all = new RowsBuilder();
  addDifferences(problem, all, meter, (meter.work + until) / 2);
  if (all.count === 0) return sameNodes(problem);
  for (let row = 0; row < rows.count; row++) all.copyRow(rows, row);
  const store = new Store({ ...problem, rows: all.build() }, meter).reset();
  store.advance(Math.max(store.patience, until - meter.work));
  if (store.hasFailed) return undefined;
  return store.mark === 0 ? sameNodes(problem) : withinDomains(problem, store.domains);
}

function addDifferences({ rows, domains }: Problem, all: RowsBuilder, meter: Meter, until: number): void {
  const columns = toColumns(rows, domains.lower.length);
  /** By row: the last equality that it was seen to meet, and the ratio of their coefficients there. */
  const [met, ratios] = [new Int32Array(rows.count).fill(-1), new Float64Array(rows.count)];
  for (let equality = 0; equality < rows.count && meter.work < until; equality++) {
    if (rows.lower[equality] !== rows.upper[equality] || rows.level[equality] === SOFT) continue;
    if (rows.length(equality) > LONGEST_EQUALITY) continue;
    for (let own = rows.start[equality]; own < rows.start[equality + 1]; own++) {
      const node = rows.target[own];
      meter.work += 4 * (columns.start[node + 1] - columns.start[node]);
      for (let entry = columns.start[node]; entry < columns.start[node + 1]; entry++) {
        const row = columns.target[entry];
        const ratio = columns.coefficient[entry] / rows.coefficient[own];
        if (met[row] !== equality) [met[row], ratios[row]] = [equality, ratio];
        else if (ratios[row] === ratio && isWorthwhile(rows, row, equality, ratio)) {
          addDifference(rows, row, equality, ratio, all);
          meter.work += 20 * (rows.length(row) + rows.length(equality));
          ratios[row] = NaN;
        }
      }
    }
  }
}

/** Rows of integers mostly share terms by the thousand, and probing finds what those imply. */
const isWorthwhile = (rows: Rows, row: number, equality: number, ratio: number): boolean =>
  row !== equality &&
  rows.level[row] !== SOFT &&
  rows.tolerance[row] > 0 &&
  rows.length(row) <= LONGEST_EQUALITY &&
  Math.max(Math.abs(ratio), 1 / Math.abs(ratio)) <= GREATEST_RATIO;

function addDifference(rows: Rows, row: number, equality: number, ratio: number, all: RowsBuilder): void {
  const { start, target, coefficient, tolerance } = rows;
  const terms = new Map<number, number>();
  for (let entry = start[row]; entry < start[row + 1]; entry++) terms.set(target[entry], coefficient[entry]);
  for (let entry = start[equality]; entry < start[equality + 1]; entry++) {
    const own = terms.get(target[entry]) ?? 0;
    if (own / coefficient[entry] === ratio) terms.delete(target[entry]);
    else terms.set(target[entry], own - ratio * coefficient[entry]);
  }
  for (const [node, factor] of terms) if (factor !== 0) all.addTerm(node, factor);
  const shift = ratio * rows.upper[equality];
  const allowed = tolerance[row] + Math.abs(ratio) * tolerance[equality] + 1e-12 * Math.abs(shift);
  all.finish(rows.lower[row] - shift, rows.upper[row] - shift, allowed, rows.level[row], 1);
}
