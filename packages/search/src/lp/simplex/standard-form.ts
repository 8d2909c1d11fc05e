import { type Rows, type SparseMatrix, toColumns } from '@oneway/invariants';
import { type Magnitude, rescale, scaled, type Scaling, scalingOf } from '../scaling.js';

/** A line's least entry counts as at least this share of its greatest, so that one stray tiny entry does not rule it. */
const LEAST_SHARE = 1e-6;

const nearestPowerOfTwo = (size: number): number => 2 ** Math.round(Math.log2(size));
const geometric: Magnitude = (least, greatest) =>
  nearestPowerOfTwo(Math.sqrt(Math.max(least, LEAST_SHARE * greatest) * greatest));

/**
 * Rows as the equations `A x + s = 0`, scaled by powers of two. The variables are the `count` nodes and then a slack for
 * each row, whose bounds are the row's limits, negated.
 */
export interface StandardForm {
  readonly count: number;
  /** Only of `A`. */
  readonly rows: SparseMatrix;
  /** With the slacks' unit vectors. */
  readonly columns: SparseMatrix;
  readonly scaling: Scaling;
}

/** With an earlier scaling, the columns keep theirs, and so do the first rows, which were the `kept` ones there. */
export function standardForm(rows: Rows, count: number, earlier?: Scaling, kept: readonly number[] = []): StandardForm {
  const byColumn = toColumns(rows, count);
  const scaling = earlier ? continued(earlier, rows, kept) : scalingOf(rows, byColumn, [geometric, geometric]);
  const own = scaled(byColumn, scaling.columns, scaling.rows);
  const entries = own.target.length;
  const columns = {
    start: new Int32Array(count + rows.count + 1),
    target: new Int32Array(entries + rows.count),
    coefficient: new Float64Array(entries + rows.count).fill(1),
  };
  columns.start.set(own.start);
  columns.target.set(own.target);
  columns.coefficient.set(own.coefficient);
  for (let row = 0; row < rows.count; row++) {
    columns.target[entries + row] = row;
    columns.start[count + row + 1] = entries + row + 1;
  }
  return { count, rows: scaled(rows, scaling.rows, scaling.columns), columns, scaling };
}

function continued({ rows: old, columns }: Scaling, rows: Rows, kept: readonly number[]): Scaling {
  const own = new Float64Array(rows.count).fill(1);
  rescale(rows, own, columns, (_, greatest) => nearestPowerOfTwo(greatest));
  for (let row = 0; row < kept.length; row++) own[row] = old[kept[row]];
  return { rows: own, columns };
}
