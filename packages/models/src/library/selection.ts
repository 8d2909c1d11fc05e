import { InputError } from '@oneway/core';
import { ArrayPool, costsOf, CostTable, Element, Lookup } from '@oneway/invariants';
import { checkFinite, checkList, isList, show } from '../model/checks.js';
import {
  Constraint,
  describe,
  type EnumExpr,
  Expr,
  type LabelOf,
  NodeExpr,
  type Operand,
} from '../model/expression.js';
import { checkSameLabels, codeOf } from '../model/labels.js';
import { attach, expressionsOf, guardRange, integersOf, numbersOf, rangeOf } from './operands.js';

/** The item for a label, as in `element({ off: 0, day: 8, night: 10 }, shift)`. Every label needs one. */
export function element<Index extends EnumExpr>(byLabel: Readonly<Record<LabelOf<Index>, Operand>>, index: Index): Expr;
/** The item at an index, from 0, of a list of expressions with the same labels. It has those labels too. */
export function element<Label extends string>(list: readonly EnumExpr<Label>[], index: Operand): EnumExpr<Label>;
/** The same for a list of equally long rows. */
export function element<Label extends string>(
  rows: readonly (readonly EnumExpr<Label>[])[],
  row: Operand,
  column: Operand,
): EnumExpr<Label>;
/** The item of a list at an index, from 0. An index out of range is a violation. */
export function element(list: readonly Operand[], index: Operand): Expr;
/** The item of a list of equally long rows. An index out of range is a violation. */
export function element(rows: readonly (readonly Operand[])[], row: Operand, column: Operand): Expr;
export function element(items: object, first: Operand, second?: Operand): Expr {
  const list = inOrderOf(first, items);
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

/** Items that are given by label, as a list in the order of the index's labels. A list is returned as it is. */
function inOrderOf(index: Operand, items: object): readonly unknown[] {
  if (!(index instanceof Expr) || !index.labels || isList(items) || Object(items) !== items) return items as unknown[];
  for (const label of Object.keys(items)) codeOf(index, label, 'element');
  return index.labels.map((label) => {
    if (Object.hasOwn(items, label)) return (items as Record<string, unknown>)[label];
    throw new InputError(`element: there is no item for ${show(label)}; give one for each label of ${describe(index)}`);
  });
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
  const inputs = expressionsOf(list, 'element');
  const item = attach(new Element(index, inputs), 'element');
  const { labels } = inputs[0];
  if (labels && item instanceof NodeExpr && inputs.every((input) => input.labels)) {
    checkSameLabels(inputs, 'element');
    item.store.labels.set(item.index, labels);
  }
  return item;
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

/** The tuples with a number in place of each label. `tuplesOf` reports whatever else is wrong with them. */
export function withoutLabels(
  tuples: readonly (readonly (number | string)[])[],
  inputs: readonly Expr[],
  call: string,
): readonly (readonly number[])[] {
  if (!Array.isArray(tuples) || !inputs.some(({ labels }) => labels)) return tuples as number[][];
  return tuples.map((tuple: readonly (number | string)[], at) =>
    tuple?.length === inputs.length
      ? Array.from(tuple, (value, input) => codeOf<number>(inputs[input], value, `${call}: tuple ${at}`))
      : (tuple as number[]),
  );
}

/** Checks that each tuple has a finite number per expression, and copies them. */
export function tuplesOf(tuples: readonly (readonly number[])[], length: number, call: string): number[][] {
  checkList(tuples, `${call}: the second argument`);
  return tuples.map((tuple, at) => {
    checkList(tuple, `${call}: tuple ${at}`);
    if (tuple.length === length) return Array.from(numbersOf(tuple, `${call}: tuple ${at}`));
    throw new InputError(`${call}: tuple ${at} has ${tuple.length} values for ${length} expressions`);
  });
}

/** The cost that is listed for the expressions' values, or else `defaultCost`. */
export function costTable<Xs extends readonly Operand[]>(
  xs: Xs,
  entries: readonly (readonly [tuple: readonly (number | LabelOf<Xs[number]>)[], cost: number])[],
  defaultCost = 0,
): Expr {
  const inputs = integersOf(xs, 'costTable', 1);
  checkList(entries, 'costTable: the second argument');
  const tuples = tuplesOf(
    withoutLabels(
      entries.map((entry) => entry?.[0]),
      inputs,
      'costTable',
    ),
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
