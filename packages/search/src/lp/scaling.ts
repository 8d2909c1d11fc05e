import type { SparseMatrix } from '@oneway/invariants';

/** What each row and each column of a matrix is multiplied by. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** How large a line's entries are together, from their least and greatest magnitude. */
export type Magnitude = (least: number, greatest: number) => number;

/** Divides the rows and then the columns by their magnitudes, once for each way to measure those. */
export function scalingOf(rows: SparseMatrix, columns: SparseMatrix, passes: readonly Magnitude[]): Scaling {
  const [ofRows, ofColumns] = [rows, columns].map(({ start }) => new Float64Array(start.length - 1).fill(1));
  for (const magnitude of passes) {
    rescale(rows, ofRows, ofColumns, magnitude);
    rescale(columns, ofColumns, ofRows, magnitude);
  }
  return { rows: ofRows, columns: ofColumns };
}

/** Divides each line's own factor by the line's magnitude. */
export function rescale(
  { start, target, coefficient }: SparseMatrix,
  own: Float64Array,
  crossing: Float64Array,
  magnitude: Magnitude,
): void {
  for (let line = 0; line < own.length; line++) {
    let least = Infinity;
    let greatest = 0;
    for (let entry = start[line]; entry < start[line + 1]; entry++) {
      const size = Math.abs(coefficient[entry]) * own[line] * crossing[target[entry]];
      if (size < least) least = size;
      if (size > greatest) greatest = size;
    }
    if (greatest > 0) own[line] /= magnitude(least, greatest);
  }
}

/** The matrix with its lines multiplied by `own`, and the lines across them by `crossing`. */
export function scaled(
  { start, target, coefficient }: SparseMatrix,
  own: Float64Array,
  crossing: Float64Array,
): SparseMatrix {
  const values = new Float64Array(coefficient.length);
  for (let line = 0; line < own.length; line++)
    for (let entry = start[line]; entry < start[line + 1]; entry++)
      values[entry] = coefficient[entry] * own[line] * crossing[target[entry]];
  return { start, target, coefficient: values };
}
