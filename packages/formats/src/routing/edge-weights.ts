import type { DistanceOptions } from '@oneway/models';
import type { FileRounding, Instance, Point } from './instance.js';
import { byNumber } from '../reading/rows.js';
import type { TsplibFile } from './tsplib-parts.js';

/** By `EDGE_WEIGHT_TYPE`. */
const TYPES: Readonly<Record<string, readonly [DistanceOptions['metric'], FileRounding, axes: number]>> = {
  EUC_2D: ['euclidean', 'nearest', 2],
  EUC_3D: ['euclidean', 'nearest', 3],
  CEIL_2D: ['euclidean', 'up', 2],
  CEIL_3D: ['euclidean', 'up', 3],
  FLOOR_2D: ['euclidean', 'down', 2],
  FLOOR_3D: ['euclidean', 'down', 3],
  EXACT_2D: ['euclidean', 'none', 2],
  EXACT_3D: ['euclidean', 'none', 3],
  MAN_2D: ['manhattan', 'nearest', 2],
  MAN_3D: ['manhattan', 'nearest', 3],
  MAX_2D: ['maximum', 'nearest', 2],
  MAX_3D: ['maximum', 'nearest', 3],
  ATT: ['att', 'up', 2],
  GEO: ['geo', 'down', 2],
};

type Span = (row: number, size: number) => readonly [from: number, end: number];

const above: Span = (row, size) => [row + 1, size];
const below: Span = (row) => [0, row];
const fromDiagonal: Span = (row, size) => [row, size];
const toDiagonal: Span = (row) => [0, row + 1];

/** By `EDGE_WEIGHT_FORMAT`, the columns that each row lists. A triangle by columns is the other triangle by rows. */
const LAYOUTS: Readonly<Record<string, Span>> = {
  FULL_MATRIX: (_, size) => [0, size],
  UPPER_ROW: above,
  LOWER_ROW: below,
  UPPER_DIAG_ROW: fromDiagonal,
  LOWER_DIAG_ROW: toDiagonal,
  UPPER_COL: below,
  LOWER_COL: above,
  UPPER_DIAG_COL: toDiagonal,
  LOWER_DIAG_COL: fromDiagonal,
};

/** How far apart the places of a TSPLIB file are, and where to draw them. */
export function readEdgeWeights(file: TsplibFile, count: number, first: number): Pick<Instance, 'travel' | 'drawn'> {
  const pointsIn = (name: string, widths: number[]): Point[] =>
    byNumber(file.cursor, file.need(name), { first, count, widths }, (point) => point);
  const shown = file.parts.has('DISPLAY_DATA_SECTION') ? pointsIn('DISPLAY_DATA_SECTION', [3]) : undefined;
  file.need('EDGE_WEIGHT_TYPE');
  const type = file.choice('EDGE_WEIGHT_TYPE', ['EXPLICIT', ...Object.keys(TYPES)]) as string;
  if (type === 'EXPLICIT') {
    const points = file.parts.has('NODE_COORD_SECTION') ? pointsIn('NODE_COORD_SECTION', [3, 4]) : undefined;
    return { travel: { matrix: readMatrix(file, count) }, drawn: shown ?? points };
  }
  file.choice('EDGE_WEIGHT_FORMAT', ['FUNCTION']);
  const [metric, usual, axes] = TYPES[type];
  const points = pointsIn('NODE_COORD_SECTION', [1 + axes]);
  // The benchmarks with time windows have followed the 12th DIMACS challenge since 2022.
  const rounding = type === 'EUC_2D' && file.parts.has('TIME_WINDOW_SECTION') ? 'tenths' : usual;
  const drawn = shown ?? (type === 'GEO' ? points.map(([north, east]) => [east, north]) : points);
  return { travel: { points, metric, rounding }, drawn };
}

function readMatrix(file: TsplibFile, size: number): Float64Array[] {
  file.need('EDGE_WEIGHT_FORMAT');
  const layout = file.choice('EDGE_WEIGHT_FORMAT', Object.keys(LAYOUTS)) as string;
  const { line } = file.need('EDGE_WEIGHT_SECTION');
  const { weights } = file.parts;
  const isFull = layout === 'FULL_MATRIX';
  const expected = isFull ? size * size : (size * (layout.includes('DIAG') ? size + 1 : size - 1)) / 2;
  if (weights.length !== expected) {
    const cause = `EDGE_WEIGHT_SECTION has ${weights.length} numbers, but ${layout} for ${size} nodes has ${expected}`;
    throw file.cursor.error(cause, line);
  }
  const matrix = Array.from({ length: size }, () => new Float64Array(size));
  for (let row = 0, at = 0; row < size; row++) {
    const [from, end] = LAYOUTS[layout](row, size);
    for (let column = from; column < end; column++, at++) {
      // Files put any large number on the diagonal, which no route uses.
      if (column === row) continue;
      matrix[row][column] = weights[at];
      if (!isFull) matrix[column][row] = weights[at];
    }
  }
  return matrix;
}
