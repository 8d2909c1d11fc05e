import { SOFT } from '@oneway/core';
import type { Rows } from '@oneway/invariants';
import { greatestCommonDivisor } from '../../problem/objective-bounds.js';
import { RowRanges } from '../../propagation/row-ranges.js';
import type { Draft } from './draft.js';

/** The part of a row's tolerance that presolve may use up. The search needs the rest. */
const TOLERANCE_SHARE = 0.01;

/** Turns each hard row of one variable into bounds. False when they leave it no value. */
export function absorbSingletons(draft: Draft): boolean {
  const { start, target, coefficient, lower, upper, level, tolerance, count } = draft.rows;
  for (let row = 0; row < count; row++) {
    if (draft.rows.length(row) !== 1 || level[row] === SOFT) continue;
    const factor = coefficient[start[row]];
    const [a, b] = [lower[row] / factor, upper[row] / factor];
    if (!draft.narrow(target[start[row]], Math.min(a, b), Math.max(a, b), tolerance[row] / Math.abs(factor)))
      return false;
    draft.drop(row);
  }
  return true;
}

/** Removes each limit that the domains already ensure. */
export function dropRedundantLimits({ rows, domains }: Draft): void {
  const { least, most, leastInfinite, mostInfinite } = new RowRanges(rows, domains);
  for (let row = 0; row < rows.count; row++) {
    const allowance = TOLERANCE_SHARE * rows.tolerance[row];
    // An equality stays whole, since other rules look for equalities.
    const isEquality = rows.lower[row] === rows.upper[row];
    const lowerHolds = leastInfinite[row] === 0 && least[row] >= rows.lower[row] - allowance;
    const upperHolds = mostInfinite[row] === 0 && most[row] <= rows.upper[row] + allowance;
    if (lowerHolds && (upperHolds || !isEquality)) rows.lower[row] = -Infinity;
    if (upperHolds && (lowerHolds || !isEquality)) rows.upper[row] = Infinity;
  }
}

/** Merges the limits of hard rows that are multiples of each other. False when they contradict each other. */
export function mergeDuplicateRows(draft: Draft): boolean {
  const { rows } = draft;
  const { lower, upper } = rows;
  const firstWithHash = new Map<number, number>();
  const scattered = new Float64Array(draft.domains.lower.length);
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT || draft.isDropped(row) || rows.length(row) === 0) continue;
    const hash = hashUpToScale(rows, row);
    const twin = firstWithHash.get(hash);
    if (twin === undefined) firstWithHash.set(hash, row);
    if (twin === undefined || rows.length(twin) !== rows.length(row)) continue;
    const ratio = ratioOf(rows, twin, row, scattered);
    if (ratio === 0) continue;
    // The one with the larger coefficients stays, so that no limit becomes fractional and no tolerance wider.
    const [kept, dropped] = Math.abs(ratio) >= 1 ? [twin, row] : [row, twin];
    const factor = ratioOf(rows, kept, dropped, scattered);
    if (factor === 0 || (rows.tolerance[kept] === 0 && (rows.tolerance[dropped] > 0 || !Number.isInteger(factor))))
      continue;
    const from = Math.max(lower[kept], factor * (factor > 0 ? lower : upper)[dropped]);
    const to = Math.min(upper[kept], factor * (factor > 0 ? upper : lower)[dropped]);
    if (from > to + rows.tolerance[kept] + Math.abs(factor) * rows.tolerance[dropped]) return false;
    if (from > to) continue;
    [lower[kept], upper[kept]] = [from, to];
    draft.drop(dropped);
    firstWithHash.set(hash, kept);
  }
  return true;
}

/** What `other` must be multiplied by to give `row`, of the same length; 0 when nothing does. `scattered` is all zeros. */
function ratioOf({ start, target, coefficient }: Rows, row: number, other: number, scattered: Float64Array): number {
  for (let entry = start[row]; entry < start[row + 1]; entry++) scattered[target[entry]] = coefficient[entry];
  let ratio = scattered[target[start[other]]] / coefficient[start[other]];
  for (let entry = start[other]; entry < start[other + 1]; entry++)
    if (scattered[target[entry]] !== ratio * coefficient[entry]) ratio = 0;
  for (let entry = start[row]; entry < start[row + 1]; entry++) scattered[target[entry]] = 0;
  return ratio;
}

/** The same for a row in any order of its entries, and for any multiple of it. */
function hashUpToScale({ start, target, coefficient }: Rows, row: number): number {
  let pivot = start[row];
  for (let entry = pivot; entry < start[row + 1]; entry++) if (target[entry] < target[pivot]) pivot = entry;
  let hash = 0;
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    hash = (hash + mix(target[entry], coefficient[entry] / coefficient[pivot])) | 0;
  }
  return hash >> 1;
}

/** Scrambles an index with a coefficient, for a hash that adds up its terms. */
export function mix(index: number, coefficient: number): number {
  const seed = Math.imul(index + 1, 0x9e3779b1) ^ Math.round(coefficient * 4099);
  const spread = Math.imul(seed ^ (seed >>> 15), 0x85ebca6b);
  return spread ^ (spread >>> 13);
}

/**
 * Shrinks coefficients. An integer whose first step away from its worst value already satisfies an
 * inequality needs no larger coefficient than does that (Savelsbergh, 1994), and a row of integers is divided by
 * their common divisor. False when an equality then has no solution.
 */
export function tightenCoefficients(draft: Draft): boolean {
  const rows = (draft.rows = draft.rows.with({ coefficient: draft.rows.coefficient.slice() }));
  const { start, target, coefficient, lower, upper } = rows;
  const { domains } = draft;
  const ranges = new RowRanges(rows, domains);
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT || draft.isDropped(row)) continue;
    const side = lower[row] === -Infinity ? 1 : upper[row] === Infinity ? -1 : 0;
    const isBounded = side !== 0 && (side > 0 ? ranges.mostInfinite : ranges.leastInfinite)[row] === 0;
    const excess = side > 0 ? ranges.most[row] - upper[row] : lower[row] - ranges.least[row];
    let divisor = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const node = target[entry];
      const surplus = Math.abs(coefficient[entry]) - excess;
      if (isBounded && domains.integer[node] === 1 && excess > 1e4 * rows.tolerance[row] && surplus > 1e-3 * excess) {
        const change = -Math.sign(coefficient[entry]) * surplus;
        (side > 0 ? upper : lower)[row] +=
          change * (side * coefficient[entry] > 0 ? domains.upper : domains.lower)[node];
        coefficient[entry] = Math.sign(coefficient[entry]) * excess;
      }
      if (rows.tolerance[row] === 0 && divisor !== 1)
        divisor = greatestCommonDivisor(divisor, Math.abs(coefficient[entry]));
    }
    if (divisor <= 1) continue;
    for (let entry = start[row]; entry < start[row + 1]; entry++) coefficient[entry] /= divisor;
    lower[row] = Math.ceil(lower[row] / divisor);
    upper[row] = Math.floor(upper[row] / divisor);
    if (lower[row] > upper[row]) return false;
  }
  return true;
}
