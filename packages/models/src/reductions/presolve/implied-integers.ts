import { type Domains, SOFT } from '@oneway/core';
import { FEASIBILITY_TOLERANCE, type Rows, type SparseMatrix, toColumns } from '@oneway/invariants';
import { type Problem, type Reduction, sameNodes, withinDomains } from '../../problem/problem.js';
import { Aliases } from './aliases.js';

/** A real with a finite bound beyond this stays a real, since such a bound is written to mean none. */
const LARGEST_BOUND = 1e9;
/** Where more than this share of the variables are reals, a search does better to leave them to the LP. */
const MOST_REAL_SHARE = 1 / 3;

/**
 * Makes integers of the reals, if some optimum has all of them whole. A program in which other reals would remain is
 * left as it is: it needs the LP anyway, which settles a real for nothing, while an integer is branched on and held fixed.
 */
export function markImpliedIntegers(problem: Problem): Reduction {
  const { rows } = problem;
  const realCount = problem.domains.integer.reduce((count, isWhole) => count + 1 - isWhole, 0);
  if (realCount === 0 || realCount > MOST_REAL_SHARE * problem.domains.integer.length) return sameNodes(problem);
  const domains = problem.domains.copy();
  const columns = toColumns(rows, domains.lower.length);
  markByEqualities(rows, columns, domains);
  if (!hasWholeVertices(rows, columns, domains)) return sameNodes(problem);
  domains.integer.fill(1);
  const tolerance = rows.tolerance.map((own, row) => (isExact(rows, row, domains) ? 0 : own));
  return withinDomains({ ...problem, rows: rows.with({ tolerance }) }, domains);
}

/** Marks each real that is the only one in an equality whose other numbers are multiples of its coefficient. */
function markByEqualities(rows: Rows, columns: SparseMatrix, domains: Domains): void {
  const { integer, lower, upper } = domains;
  const realCounts = new Int32Array(rows.count);
  integer.forEach((isWhole, node) => {
    if (isWhole === 0) for (const row of lineOf(columns, node)) realCounts[row]++;
  });
  const pending = Array.from(realCounts.keys());
  for (let row = pending.pop(); row !== undefined; row = pending.pop()) {
    if (realCounts[row] !== 1 || rows.lower[row] !== rows.upper[row] || rows.level[row] === SOFT) continue;
    const entry = rows.start[row] + lineOf(rows, row).findIndex((node) => integer[node] === 0);
    const node = rows.target[entry];
    const [from, to] = [
      Math.ceil(lower[node] - FEASIBILITY_TOLERANCE),
      Math.floor(upper[node] + FEASIBILITY_TOLERANCE),
    ];
    if (from > to || !isWholeBound(from) || !isWholeBound(to) || !isMultiple(rows, row, rows.coefficient[entry]))
      continue;
    [integer[node], lower[node], upper[node]] = [1, from + 0, to];
    for (const other of lineOf(columns, node)) if (--realCounts[other] === 1) pending.push(other);
  }
}

/**
 * Whether the linear program over the reals has whole vertices, whatever values the integers take. Its data must be
 * whole once each row is scaled to coefficients of ±1, and its matrix that of potentials or of flows in a network.
 */
function hasWholeVertices(rows: Rows, columns: SparseMatrix, { integer, lower, upper }: Domains): boolean {
  if (integer.some((isWhole, node) => isWhole === 0 && !(isWholeBound(lower[node]) && isWholeBound(upper[node]))))
    return false;
  for (let row = 0; row < rows.count; row++) {
    let unit = 0;
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      if (integer[rows.target[entry]] === 1) continue;
      unit ||= Math.abs(rows.coefficient[entry]);
      if (Math.abs(rows.coefficient[entry]) !== unit) return false;
    }
    if (unit > 0 && !isMultiple(rows, row, unit)) return false;
  }
  return (
    isIncidence(rows, integer.length, (_, node) => integer[node] === 0) ||
    isIncidence(columns, rows.count, (node) => integer[node] === 0)
  );
}

/**
 * Whether each line has at most two entries that count, and the targets can be given signs under which those two are
 * opposite. Such a matrix of ±1 is totally unimodular (Heller and Tompkins, 1956).
 */
function isIncidence(
  matrix: SparseMatrix,
  targetCount: number,
  counts: (line: number, to: number) => boolean,
): boolean {
  const { start, target, coefficient } = matrix;
  const signs = new Aliases(targetCount);
  for (let line = 0; line + 1 < start.length; line++) {
    const ends: number[] = [];
    for (let entry = start[line]; entry < start[line + 1]; entry++) if (counts(line, target[entry])) ends.push(entry);
    if (ends.length > 2) return false;
    if (ends.length < 2) continue;
    const [a, b] = ends.map((entry) => signs.find(target[entry]));
    const relation = ends.reduce(
      (sign, entry) => sign * Math.sign(coefficient[entry]) * signs.scale[target[entry]],
      -1,
    );
    if (a !== b) signs.link(a, b, relation, 0);
    else if (relation < 0) return false;
  }
  return true;
}

function lineOf({ start, target }: SparseMatrix, line: number): Int32Array {
  return target.subarray(start[line], start[line + 1]);
}

function isWholeBound(bound: number): boolean {
  return !Number.isFinite(bound) || (Number.isInteger(bound) && Math.abs(bound) <= LARGEST_BOUND);
}

/** Whether a row's coefficients and limits are all whole multiples of a unit. */
function isMultiple({ start, coefficient, lower, upper }: Rows, row: number, unit: number): boolean {
  for (let entry = start[row]; entry < start[row + 1]; entry++)
    if (!Number.isInteger(coefficient[entry] / unit)) return false;
  return [lower[row], upper[row]].every((limit) => !Number.isFinite(limit) || Number.isInteger(limit / unit));
}

/** Whether a row over integers is summed without any rounding. */
function isExact(rows: Rows, row: number, { lower, upper, horizon }: Domains): boolean {
  let reach = 0;
  for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
    const farthest = Math.max(-lower[rows.target[entry]], upper[rows.target[entry]]);
    reach += Math.abs(rows.coefficient[entry]) * (farthest < Infinity ? farthest : horizon);
  }
  return reach <= Number.MAX_SAFE_INTEGER && isMultiple(rows, row, 1);
}
