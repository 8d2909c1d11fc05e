import { warnOfUnknownOptions } from '@oneway/core';
import type { Model } from '@oneway/models';
import { SparseMatrix } from '../reading/sparse-matrix.js';
import { type PlainColumn, type PlainRow, split, toPlainProgram, type WriteOptions } from '../writing/plain-program.js';
import { renameSafely } from '../writing/safe-names.js';

/** What readers take for a comment, a marker or a section, and the names of the sets that this writes. */
const RESERVED =
  /^([*$]|$|'?marker'?$|(name|objsense|objname|rows|columns|rhs|ranges|bounds|endata|indicators|sos|sets|bnd|rng)$)/i;
const spell = (name: string): string =>
  name
    .normalize()
    .replace(/[\s\p{C}]/gu, '_')
    .replace(RESERVED, '_$&');

/** Short names fall in the fixed form's columns, so that readers of either form take them. */
const record = (type: string, first: string, second = '', value: number | string = ''): string =>
  `${` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd()}\n`;

/** Whether a range gives the upper limit back exactly. */
const isExactRange = ({ lower, upper }: PlainRow): boolean => lower + (upper - lower) === upper;

/** The text of a model in free MPS form, in pieces. */
export function* mpsPieces(model: Model, options: WriteOptions = {}): Generator<string, void> {
  const { columns, rows: given, sense, constant } = toPlainProgram(model, 'MPS', options);
  const rows = given.flatMap((row) => (isExactRange(row) && !row.trigger ? row : split(row)));
  const objective = { name: 'obj' };
  renameSafely(columns, spell, 'variable', options);
  renameSafely([...rows, objective], spell, 'constraint', options);
  const matrix = new SparseMatrix();
  rows.forEach((row, at) => row.columns.forEach((column, term) => matrix.add(column, at, row.factors[term])));
  const { start, columns: rowAt, values } = matrix.takeRows(columns.length);

  yield `NAME          model\n${sense === 'maximize' ? 'OBJSENSE\n    MAX\n' : ''}ROWS\n${record('N', objective.name)}`;
  for (const { name, lower, upper } of rows) yield record(lower === upper ? 'E' : lower > -Infinity ? 'G' : 'L', name);
  yield 'COLUMNS\n';
  for (const [at, { name, cost, integer }] of columns.entries()) {
    if (integer && !columns[at - 1]?.integer) yield record('', 'MARKER', "'MARKER'", "               'INTORG'");
    if (cost !== 0 || start[at] === start[at + 1]) yield record('', name, objective.name, cost);
    for (let entry = start[at]; entry < start[at + 1]; entry++)
      yield record('', name, rows[rowAt[entry]].name, values[entry]);
    if (integer && !columns[at + 1]?.integer) yield record('', 'MARKER', "'MARKER'", "               'INTEND'");
  }
  yield `RHS\n${constant === 0 ? '' : record('', 'RHS', objective.name, -constant)}`;
  for (const { name, lower, upper } of rows) yield record('', 'RHS', name, lower > -Infinity ? lower : upper);
  const ranged = rows.filter(({ lower, upper }) => lower < upper && upper - lower < Infinity);
  if (ranged.length > 0) yield 'RANGES\n';
  for (const { name, lower, upper } of ranged) yield record('', 'RNG', name, upper - lower);
  yield 'BOUNDS\n';
  for (const column of columns) yield boundsOf(column);
  if (rows.some(({ trigger }) => trigger)) yield 'INDICATORS\n';
  for (const { name, trigger } of rows)
    if (trigger) yield record('IF', name, columns[trigger.column].name, trigger.value);
  yield 'ENDATA\n';
}

/** Both bounds are stated, since readers differ in their defaults. */
function boundsOf({ name, lower, upper, integer, isSemi }: PlainColumn): string {
  const bound = (type: string, value?: number): string => record(type, 'BND', name, value);
  if (lower === -Infinity && upper === Infinity) return bound('FR');
  if (lower === upper && !isSemi) return bound('FX', lower);
  const below = lower === -Infinity ? bound('MI') : bound('LO', lower);
  return (
    below +
    (isSemi
      ? bound(integer ? 'SI' : 'SC', Math.min(upper, 1e30))
      : upper === Infinity
        ? bound('PL')
        : bound('UP', upper))
  );
}

/**
 * A model in free MPS form, with its invariants as linear rows. A name that MPS cannot spell is replaced by a safe one.
 *
 * @throws InputError when the model has an invariant that cannot be written so.
 */
export function formatMps(model: Model, options?: WriteOptions): string {
  warnOfUnknownOptions('formatMps', options, { onWarning: true });
  return [...mpsPieces(model, options)].join('');
}
