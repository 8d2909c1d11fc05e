import { InputError } from '@oneway/core';
import { ArrayPool, costsOf, CostTable, Element, Lookup } from '@oneway/invariants';
import { checkFinite, checkList } from '../model/checks.js';
import { Constraint, describe, type Expr, type Operand } from '../model/expression.js';
import { attach, expressionsOf, guardRange, integersOf, numbersOf, rangeOf } from './operands.js';

/** The item of a list at an index, from 0. An index out of range is a violation. */
export function element(list: readonly Operand[], index: Operand): Expr;
/** The item of a list of equally long rows. An index out of range is a violation. */
export function element(rows: readonly (readonly Operand[])[], row: Operand, column: Operand): Expr;
export function element(
  list: readonly Operand[] | readonly (readonly Operand[])[],
  first: Operand,
  second?: Operand,
): Expr {
  checkList(list, 'element: the first argument');
  if (second === undefined) return pick([list as readonly Operand[]], guardedIndex(first, list.length));
  const rows = list as readonly (readonly Operand[])[];
  rows.forEach((row, at) => {
    checkList(row, `element: row ${at}`);
    if (row.length !== rows[0].length)
      throw new InputError(`element: row ${at} has ${row.length} items, but row 0 has ${rows[0].length}`);
  });
  const index = guardedIndex(first, rows.length).times(rows[0].length).plus(guardedIndex(second, rows[0].length));
  return pick(rows, index);
}

function guardedIndex(operand: Operand, length: number): Expr {
  if (length === 0) throw new InputError('element: the list is empty');
  const [index] = integersOf([operand], 'element: the index');
  const { lower, upper } = rangeOf(index);
  if (lower >= 0 && upper < length) return index;
  guardRange(index, 0, length - 1, `element: the index, ${describe(index)}, must stay from 0 to ${length - 1}`);
  return index;
}

/** The copy that was last made of each table, by its first row. Checking it is much faster than making another. */
const copies = new WeakMap<object, Float64Array>();

function isCopyOf(rows: readonly (readonly Operand[])[], constants: Float64Array): boolean {
  let seen = 0;
  for (const row of rows) for (let at = 0; at < row.length; at++) if (row[at] !== constants[seen++]) return false;
  return seen === constants.length;
}

/** The item at an index into the rows laid end to end. Equal tables of constants are stored once. */
function pick(rows: readonly (readonly Operand[])[], index: Expr): Expr {
  const known = copies.get(rows[0]);
  const copy = known && isCopyOf(rows, known) ? known : constantsOf(rows);
  if (copy) {
    const constants = index.store?.grids.intern(copy) ?? copy;
    copies.set(rows[0], constants);
    return attach(new Lookup(index, constants), 'element');
  }
  const list = rows.flatMap((row) => Array.from(row));
  if (list.every((item) => typeof item === 'number')) numbersOf(list, 'element: the list');
  return attach(new Element(index, expressionsOf(list, 'element')), 'element');
}

/** The rows' items, if all are finite numbers. */
function constantsOf(rows: readonly (readonly Operand[])[]): Float64Array | undefined {
  const constants = new Float64Array(rows.length * rows[0].length);
  let filled = 0;
  for (const row of rows) {
    for (let at = 0; at < row.length; at++) {
      if (!Number.isFinite(row[at])) return undefined;
      constants[filled++] = row[at] as number;
    }
  }
  return constants;
}

/** `then` when the condition holds or is not 0, and `otherwise` when not. */
export function ifThenElse(condition: Operand, then: Operand, otherwise: Operand): Expr {
  const [test, ...branches] = expressionsOf([condition, otherwise, then], 'ifThenElse');
  return attach(new Element(condition instanceof Constraint ? test : test.ne(0).toExpr(), branches), 'ifThenElse');
}

/** Checks that each tuple has a finite number per expression, and copies them. */
export function tuplesOf(tuples: readonly (readonly number[])[], length: number, call: string): number[][] {
  checkList(tuples, `${call}: the second argument`);
  return tuples.map((tuple, at) => {
    const values = numbersOf(tuple, `${call}: tuple ${at}`);
    if (values.length === length) return Array.from(values);
    throw new InputError(`${call}: tuple ${at} has ${values.length} values for ${length} expressions`);
  });
}

/** The cost that is listed for the expressions' values, or else `defaultCost`. */
export function costTable(
  xs: readonly Operand[],
  entries: readonly (readonly [tuple: readonly number[], cost: number])[],
  defaultCost = 0,
): Expr {
  const inputs = integersOf(xs, 'costTable', 1);
  checkList(entries, 'costTable: the second argument');
  const tuples = tuplesOf(
    entries.map((entry) => entry?.[0]),
    inputs.length,
    'costTable',
  );
  const costs = numbersOf(
    entries.map(([, cost]) => cost),
    'costTable: the costs',
  );
  checkFinite(defaultCost, 'costTable: the default cost');
  const pool = inputs.find(({ store }) => store)?.store?.grids ?? new ArrayPool();
  const listing = { arity: inputs.length, values: tuples.flat(), costs, defaultCost };
  return attach(new CostTable(inputs, costsOf(listing, pool)), 'costTable');
}
