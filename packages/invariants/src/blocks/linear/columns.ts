import { transpose } from '@oneway/core';
import type { SparseMatrix } from './rows.js';

const columnsByCoefficients = new WeakMap<Float64Array, SparseMatrix>();

/** The same matrix, column by column. It is built once, and shared by all who ask. */
export function toColumns(rows: SparseMatrix, nodeCount: number): SparseMatrix {
  const known = columnsByCoefficients.get(rows.coefficient);
  if (known) return known;
  const { start, target, origin } = transpose(rows, nodeCount);
  const coefficient = new Float64Array(target.length);
  for (let entry = 0; entry < target.length; entry++) coefficient[entry] = rows.coefficient[origin[entry]];
  const columns = { start, target, coefficient };
  columnsByCoefficients.set(rows.coefficient, columns);
  return columns;
}
