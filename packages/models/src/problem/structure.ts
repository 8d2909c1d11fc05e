import { SOFT } from '@oneway/core';
import type { Problem } from './problem.js';

/** What a hard row says. A *literal* is a binary variable or its negation, so `x − y ≤ 0` counts as `x + ¬y ≤ 1`. */
export const RowKind = {
  other: 0,
  /** Exactly one of its literals is true. */
  exactlyOne: 1,
  /** At most one of three or more literals is true. */
  atMostOne: 2,
  /** Any other limits on how many of its literals are true. */
  cardinality: 3,
  /** One literal implies another. */
  implication: 4,
  /** At least one of three or more literals is true. */
  clause: 5,
  /** One integer switches a limit on one other variable, as in `flow ≤ 40 × open`. */
  variableBound: 6,
} as const;

/** The `RowKind` of each row. */
export function classifyRows(problem: Problem): Uint8Array {
  return new Uint8Array(problem.rows.count).map((_, row) => kindOf(problem, row));
}

function kindOf({ rows, domains }: Problem, row: number): number {
  const { start, target, coefficient } = rows;
  const length = rows.length(row);
  if (rows.level[row] === SOFT || length < 2) return RowKind.other;
  const size = Math.abs(coefficient[start[row]]);
  let least = 0;
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    if (!domains.isBinary(target[entry]) || Math.abs(coefficient[entry]) !== size) {
      const hasSwitch = domains.integer[target[start[row]]] + domains.integer[target[start[row] + 1]] > 0;
      return length === 2 && hasSwitch && rows.lower[row] < rows.upper[row] ? RowKind.variableBound : RowKind.other;
    }
    least += coefficient[entry] * (coefficient[entry] > 0 ? domains.lower : domains.upper)[target[entry]];
  }
  const fewest = Math.max(0, Math.ceil((rows.lower[row] - rows.tolerance[row] - least) / size));
  const most = Math.min(length, Math.floor((rows.upper[row] + rows.tolerance[row] - least) / size));
  if (fewest === most && (most === 1 || most === length - 1)) return RowKind.exactlyOne;
  const isClause = (fewest === 1 && most === length) || (fewest === 0 && most === length - 1);
  if (isClause) return length === 2 ? RowKind.implication : RowKind.clause;
  if ((fewest === 0 && most === 1) || (fewest === length - 1 && most === length)) return RowKind.atMostOne;
  return RowKind.cardinality;
}
