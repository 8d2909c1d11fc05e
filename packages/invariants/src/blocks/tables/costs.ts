import { firstAtLeast, type Interval } from '@oneway/core';
import { spanOf } from '../../base/intervals.js';
import type { ArrayPool } from './array-pool.js';
import { type Axes, cellCount, fillGrid, leastOf, mostOf, stridesOf } from './grid.js';

/** Listed tuples become a grid when that has no more than this many cells for each of them. */
const CELLS_PER_TUPLE = 50;
/** A power of two. */
const RECENT = 64;

export type CostEntry = readonly [tuple: readonly number[], cost: number];

/** A cost for each tuple of integers. Any number of tables can share one. */
export interface Costs {
  /** The cost of each tuple that `entries` leaves out. */
  readonly defaultCost: number;
  readonly isInteger: boolean;
  at(tuple: ArrayLike<number>): number;
  /** The costs of a grid's cells. */
  over(axes: Axes): Float64Array;
  /** A range that holds the costs of all the tuples within the given ranges. */
  within(ranges: readonly Interval[]): Interval;
  entries(): readonly CostEntry[];
}

/** Costs in a grid. A tuple that is off the grid has the default. */
export class GridCosts implements Costs {
  readonly isInteger: boolean;

  constructor(
    readonly axes: Axes,
    readonly cells: Float64Array,
    readonly defaultCost: number,
  ) {
    let isInteger = Number.isInteger(defaultCost);
    for (let at = 0; isInteger && at < cells.length; at++) isInteger = Number.isInteger(cells[at]);
    this.isInteger = isInteger;
  }

  at(tuple: ArrayLike<number>): number {
    const cell = this.cellOf(tuple, 0);
    return cell < 0 ? this.defaultCost : this.cells[cell];
  }

  over(axes: Axes): Float64Array {
    const isOwn = axes.every((axis, at) => axis.join() === this.axes[at].join());
    return isOwn ? this.cells : fillGrid(axes, (tuple) => this.at(tuple));
  }

  /** The cell of the tuple that starts at `first` in a list; −1 when it is off the grid. */
  cellOf(list: ArrayLike<number>, first: number): number {
    const { axes } = this;
    let cell = 0;
    for (let axis = 0; axis < axes.length; axis++) {
      const values = axes[axis];
      const value = list[first + axis];
      const guess = value - values[0];
      const position =
        guess >= 0 && guess < values.length && values[guess] === value ? guess : firstAtLeast(values, value);
      if (position === values.length || values[position] !== value) return -1;
      cell = cell * values.length + position;
    }
    return cell;
  }

  within(ranges: readonly Interval[]): Interval {
    const box = this.axes.map((values, axis) =>
      values.subarray(firstAtLeast(values, ranges[axis].lower), firstAtLeast(values, ranges[axis].upper + 0.5)),
    );
    const cells = cellCount(box) === this.cells.length ? this.cells : fillGrid(box, (tuple) => this.at(tuple));
    const isOnGrid = box.every(({ length }, axis) => length > ranges[axis].upper - ranges[axis].lower);
    const others = isOnGrid && cells.length > 0 ? [] : [this.defaultCost];
    return { lower: Math.min(leastOf(cells), ...others), upper: Math.max(mostOf(cells), ...others) };
  }

  entries(): CostEntry[] {
    const { axes, cells } = this;
    const strides = stridesOf(axes);
    const tupleOf = (cell: number): number[] =>
      axes.map((values, axis) => values[Math.floor(cell / strides[axis]) % values.length]);
    return Array.from(cells.keys()).flatMap((cell) =>
      cells[cell] === this.defaultCost ? [] : [[tupleOf(cell), cells[cell]] as const],
    );
  }
}

/** By the first value: the same for the other values, or the cost when there is no other. */
type Trie = Map<number, Trie | number>;

/** The costs of a few tuples among very many. */
class ListedCosts implements Costs {
  readonly isInteger: boolean;
  private readonly trie: Trie = new Map();

  constructor(
    private readonly listed: readonly CostEntry[],
    readonly defaultCost: number,
  ) {
    this.isInteger = Number.isInteger(defaultCost) && listed.every(([, cost]) => Number.isInteger(cost));
    for (const [tuple, cost] of listed) {
      let level = this.trie;
      for (const value of tuple.slice(0, -1))
        level = (level.get(value) ?? level.set(value, new Map()).get(value)) as Trie;
      level.set(tuple[tuple.length - 1], cost);
    }
  }

  at(tuple: ArrayLike<number>): number {
    let found: Trie | number | undefined = this.trie;
    for (let axis = 0; typeof found === 'object'; axis++) found = found.get(tuple[axis]);
    return found ?? this.defaultCost;
  }

  over(axes: Axes): Float64Array {
    return fillGrid(axes, (tuple) => this.at(tuple));
  }

  within(ranges: readonly Interval[]): Interval {
    const fits = (value: number, axis: number): boolean => value >= ranges[axis].lower && value <= ranges[axis].upper;
    return spanOf([this.defaultCost, ...this.listed.filter(([tuple]) => tuple.every(fits)).map(([, cost]) => cost)]);
  }

  entries(): readonly CostEntry[] {
    return this.listed;
  }
}

/** Tuples, one after another in `values`, and the cost of each. Of a tuple that is listed twice, the later cost counts. */
export interface Listing {
  readonly arity: number;
  readonly values: ArrayLike<number>;
  readonly costs: ArrayLike<number>;
  readonly defaultCost: number;
}

/** The distinct values among every `stride`th from `first`, in order. */
function distinctValues(values: ArrayLike<number>, first: number, stride: number): Float64Array {
  const seen = new Set<number>();
  // Asking the set is slow, so a value is first compared with the last one that had the same low bits.
  const recent = new Float64Array(values.length > 4 * RECENT ? RECENT : 1).fill(NaN);
  for (let at = first; at < values.length; at += stride) {
    const slot = values[at] & (recent.length - 1);
    if (recent[slot] !== values[at]) seen.add((recent[slot] = values[at]));
  }
  return Float64Array.from(seen).sort();
}

/** The listed costs, in whichever form suits them. */
export function costsOf({ arity, values, costs, defaultCost }: Listing, pool: Pick<ArrayPool, 'intern'>): Costs {
  const axes = Array.from({ length: arity }, (_, axis) => pool.intern(distinctValues(values, axis, arity)));
  if (cellCount(axes) > CELLS_PER_TUPLE * costs.length + 1) {
    const tupleAt = (at: number): number[] => axes.map((_, axis) => values[at * arity + axis]);
    return new ListedCosts(
      Array.from(costs, (cost, at) => [tupleAt(at), cost]),
      defaultCost,
    );
  }
  const cells = new Float64Array(cellCount(axes)).fill(defaultCost);
  const grid = new GridCosts(axes, cells.subarray(0, 0), defaultCost);
  for (let at = 0; at < costs.length; at++) cells[grid.cellOf(values, at * arity)] = costs[at];
  return new GridCosts(axes, pool.intern(cells), defaultCost);
}
