import { InputError, remember } from '@oneway/core';
import { LegCosts } from '@oneway/invariants';
import { checkFinite, checkList, checkWhole, show } from './checks.js';
import type { NodeStore } from './expression.js';

/** Items index arrays, which a search keeps for each group of collections. */
const GREATEST_ITEM = 2 ** 22 - 1;

/** The cost of going from one place to another: a square matrix, or a function that depends on its arguments alone. */
export type LegCost = readonly ArrayLike<number>[] | ((from: number, to: number) => number);

/** The items that a count or a list stands for, in ascending order. */
export function universeOf(items: number | ArrayLike<number>, name: string): Int32Array {
  const check = (item: number, what: string, most: number): number => {
    if (checkWhole(item, what, 0) <= most) return item;
    throw new InputError(`${what} is ${item}, but must be at most ${most}; number the items from 0`);
  };
  if (typeof items === 'number')
    return new Int32Array(check(items, `the number of items of "${name}"`, GREATEST_ITEM + 1)).map((_, at) => at);
  checkList(items, `the items of "${name}"`);
  const universe = Int32Array.from(items, (item, at) => check(item, `item ${at} of "${name}"`, GREATEST_ITEM)).sort();
  const repeated = universe.find((item, at) => item === universe[at - 1]);
  if (repeated !== undefined) throw new InputError(`"${name}" lists the item ${repeated} twice`);
  return universe;
}

/** A copy of an amount per item, which collections with the same amounts share. It has 0 for what is not an item. */
export function amountsByItem(
  store: NodeStore,
  amounts: ArrayLike<number>,
  universe: Int32Array,
  what: string,
): Float64Array {
  checkList(amounts, what);
  const copy = new Float64Array((universe.at(-1) ?? -1) + 1);
  if (amounts.length < copy.length)
    throw new InputError(`${what} has ${amounts.length} numbers, but there is an item ${copy.length - 1}`);
  for (let at = 0; at < universe.length; at++) {
    const item = universe[at];
    copy[item] = Number.isFinite(amounts[item])
      ? amounts[item]
      : checkFinite(amounts[item], `${what}: that of item ${item}`);
  }
  return store.grids.intern(copy);
}

const legsByStore = new WeakMap<NodeStore, WeakMap<LegCost, LegCosts>>();

/** The costs between the places from 0 to `places − 1`. A model reads each matrix once, when it first meets it. */
export function legCostsOf(store: NodeStore, cost: LegCost, places: number, what: string): LegCosts {
  if (typeof cost !== 'function' && !Array.isArray(cost))
    throw new InputError(`${what} is ${show(cost)}, but must be a matrix or a function`);
  if (typeof cost !== 'function' && cost.length < places)
    throw new InputError(`${what} has ${cost.length} rows, but there is a place ${places - 1}`);
  return remember(
    remember(legsByStore, store, () => new WeakMap()),
    cost,
    () => (typeof cost === 'function' ? new LegCosts(new Float64Array(0), cost) : new LegCosts(cellsOf(cost, what))),
  );
}

function cellsOf(matrix: readonly ArrayLike<number>[], what: string): Float64Array {
  const side = matrix.length;
  const cells = new Float64Array(side * side);
  for (let from = 0; from < side; from++) {
    const row = matrix[from];
    checkList(row, `${what}: row ${from}`);
    if (row.length !== side)
      throw new InputError(`${what}: row ${from} has ${row.length} numbers, but the matrix has ${side} rows`);
    for (let to = 0; to < side; to++)
      cells[from * side + to] = Number.isFinite(row[to])
        ? row[to]
        : checkFinite(row[to], `${what} from ${from} to ${to}`);
  }
  return cells;
}
