import { InputError, NONE, remember } from '@oneway/core';
import { type Distances, LegCosts, NO_DEADLINE } from '@oneway/invariants';
import { checkFinite, checkList, checkWhole, show } from './checks.js';
import type { NodeStore } from './expression.js';

/** Items index arrays, which a search keeps for each group of collections. */
const GREATEST_ITEM = 2 ** 22 - 1;
/** How much of a matrix is compared with its copy when it is given again. All of it, for each list, would take too long. */
const COMPARED_CELLS = 1024;

/** The cost of going from one place to another: a square matrix, or a function that depends on its arguments alone. */
export type LegCost = readonly ArrayLike<number>[] | ((from: number, to: number) => number);

/** The functions that `distances` has made, whose costs are plain data. */
export const distancesByFunction = new WeakMap<LegCost, Distances>();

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

/** A place that may be left out, or −1. */
export function placeOf(place: number | undefined, what: string): number {
  return place === undefined ? NONE : checkWhole(place, what, 0);
}

/** What a model has last made of an array, and for which items. */
interface Copy<Data> {
  readonly universe: Int32Array;
  readonly data: Data;
}

type Windows = readonly [earliest: Float64Array, latest: Float64Array];

/** What a model has read so far. An array may have changed since, so it is compared with its copy, which allocates nothing. */
class Copies {
  readonly amounts = new WeakMap<object, Copy<Float64Array>>();
  readonly windows = new WeakMap<object, Copy<Windows>>();
  readonly constants = new WeakMap<Int32Array, Map<number, Float64Array>>();
  readonly legs = new WeakMap<LegCost, LegCosts>();
}

const copiesByStore = new WeakMap<NodeStore, Copies>();
const copiesOf = (store: NodeStore): Copies => remember(copiesByStore, store, () => new Copies());
const spanOf = (universe: Int32Array): number => (universe.at(-1) ?? NONE) + 1;

/** A copy of an amount per item, which collections with the same amounts share. It has 0 for what is not an item. */
export function amountsByItem(
  store: NodeStore,
  amounts: ArrayLike<number>,
  universe: Int32Array,
  what: string,
): Float64Array {
  checkList(amounts, what);
  const known = copiesOf(store).amounts.get(amounts);
  if (known?.universe === universe && hasAmounts(amounts, known)) return known.data;
  const copy = new Float64Array(spanOf(universe));
  if (amounts.length < copy.length)
    throw new InputError(`${what} has ${amounts.length} numbers, but there is an item ${copy.length - 1}`);
  for (let at = 0; at < universe.length; at++) {
    const item = universe[at];
    copy[item] = Number.isFinite(amounts[item])
      ? amounts[item]
      : checkFinite(amounts[item], `${what}: that of item ${item}`);
  }
  const data = store.grids.intern(copy);
  copiesOf(store).amounts.set(amounts, { universe, data });
  return data;
}

function hasAmounts(amounts: ArrayLike<number>, { universe, data }: Copy<Float64Array>): boolean {
  for (let at = 0; at < universe.length; at++) if (amounts[universe[at]] !== data[universe[at]]) return false;
  return true;
}

/** The same amount for each item. */
export function sameForAll(store: NodeStore, amount: number, universe: Int32Array): Float64Array {
  const known = remember(copiesOf(store).constants, universe, () => new Map());
  return remember(known, amount, () => store.grids.intern(new Float64Array(spanOf(universe)).fill(amount)));
}

/** Copies of the earliest and the latest time of each item, which lists with the same windows share. */
export function windowsByItem(
  store: NodeStore,
  windows: readonly ArrayLike<number>[],
  universe: Int32Array,
  what: string,
): Windows {
  checkList(windows, what);
  const known = copiesOf(store).windows.get(windows);
  if (known?.universe === universe && hasWindows(windows, known)) return known.data;
  const [earliest, latest] = [0, NO_DEADLINE].map((time) => new Float64Array(spanOf(universe)).fill(time));
  for (const item of universe) [earliest[item], latest[item]] = windowOf(windows, item, what);
  const data = [store.grids.intern(earliest), store.grids.intern(latest)] as const;
  copiesOf(store).windows.set(windows, { universe, data });
  return data;
}

function hasWindows(windows: readonly ArrayLike<number>[], { universe, data }: Copy<Windows>): boolean {
  const [earliest, latest] = data;
  for (let at = 0; at < universe.length; at++) {
    const item = universe[at];
    const window = windows[item];
    if (window?.[0] !== earliest[item] || Math.min(window[1], NO_DEADLINE) !== latest[item]) return false;
  }
  return true;
}

/** The earliest and the latest time of a place. */
export function windowOf(windows: readonly ArrayLike<number>[], place: number, what: string): [number, number] {
  const window = windows[place];
  if (window?.length === 2 && Number.isFinite(window[0]) && typeof window[1] === 'number' && window[0] <= window[1])
    return [window[0], Math.min(window[1], NO_DEADLINE)];
  const shown = Array.isArray(window) ? `[${window.slice(0, 4).map(show).join(', ')}]` : show(window);
  throw new InputError(
    `${what}: that of place ${place} is ${shown}, but must be [earliest, latest] in that order, such as [0, Infinity]`,
  );
}

/** The costs between the places from 0 to `places − 1`, for the argument `role` of the invariant that is called `name`. */
export function legCostsOf(store: NodeStore, cost: LegCost, places: number, name: string, role: string): LegCosts {
  const what = `${name}: ${role}`;
  const { legs } = copiesOf(store);
  const distances = distancesByFunction.get(cost);
  if (distances && distances.count < places)
    throw new InputError(`${what} has ${distances.count} points, but there is a place ${places - 1}`);
  if (distances)
    return remember(legs, cost, () => LegCosts.ofPoints(store.grids.intern(distances.coordinates), distances));
  if (typeof cost === 'function') return remember(legs, cost, () => LegCosts.ofFunction(cost, name));
  if (!Array.isArray(cost)) throw new InputError(`${what} is ${show(cost)}, but must be a matrix or a function`);
  if (cost.length < places) throw new InputError(`${what} has ${cost.length} rows, but there is a place ${places - 1}`);
  const known = legs.get(cost);
  if (known && seemsUnchanged(cost, known)) return known;
  const own = LegCosts.ofMatrix(store.grids.intern(cellsOf(cost, what)));
  legs.set(cost, own);
  return own;
}

function seemsUnchanged(matrix: readonly ArrayLike<number>[], { cells, side }: LegCosts): boolean {
  if (matrix.length !== side) return false;
  const stride = Math.ceil(cells.length / COMPARED_CELLS);
  for (let at = 0; at < cells.length; at += stride)
    if (matrix[Math.floor(at / side)]?.[at % side] !== cells[at]) return false;
  return true;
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
