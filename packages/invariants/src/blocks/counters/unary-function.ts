import { remember } from '@oneway/core';
import { ArrayPool } from '../tables/array-pool.js';
import { leastOf, mostOf } from '../tables/grid.js';

/** A function of one integer. It is `base` everywhere but in `cells`, which begin at the argument `first`. */
export class UnaryFunction {
  readonly least: number;
  readonly most: number;
  readonly isInteger: boolean;
  /** The arguments at which it differs from `base`. */
  readonly exceptions: number[] = [];

  constructor(
    readonly id: number,
    readonly base: number,
    readonly first: number,
    readonly cells: Float64Array,
  ) {
    this.least = Math.min(base, leastOf(cells));
    this.most = Math.max(base, mostOf(cells));
    this.isInteger = Number.isInteger(base) && cells.every(Number.isInteger);
    cells.forEach((cell, at) => cell !== base && this.exceptions.push(first + at));
  }

  at(argument: number): number {
    const cell = argument - this.first;
    return cell >= 0 && cell < this.cells.length ? this.cells[cell] : this.base;
  }
}

/** Keeps one copy of each function. */
export class UnaryFunctions {
  readonly all: UnaryFunction[] = [];
  private readonly pool = new ArrayPool();
  private readonly byKey = new Map<Float64Array, UnaryFunction>();
  private readonly indicators = new Map<number, UnaryFunction>();

  /** The function with these results for the arguments from `first` on. A result of NaN is for an argument that never comes. */
  of(first: number, results: Float64Array): UnaryFunction {
    const base = majorityOf(results);
    const isException = (result: number): boolean => result !== base && !Number.isNaN(result);
    const from = Math.max(0, results.findIndex(isException));
    const key = new Float64Array(2 + results.findLastIndex(isException) + 1 - from);
    key[0] = base;
    key[1] = first + from;
    for (let at = 2; at < key.length; at++)
      key[at] = isException(results[from + at - 2]) ? results[from + at - 2] : base;
    const kept = this.pool.intern(key);
    let known = this.byKey.get(kept);
    if (known) return known;
    this.all.push((known = new UnaryFunction(this.all.length, base, first + from, kept.subarray(2))));
    this.byKey.set(kept, known);
    return known;
  }

  /** 1 at one argument, and 0 elsewhere. */
  indicator(argument: number): UnaryFunction {
    return remember(this.indicators, argument, () => this.of(argument - 1, Float64Array.of(0, 1, 0)));
  }
}

/** The result that more than half of them have, if there is one, and else any (Boyer and Moore, 1991). */
function majorityOf(results: Float64Array): number {
  let [candidate, lead] = [0, 0];
  for (let at = 0; at < results.length; at++) {
    if (Number.isNaN(results[at])) continue;
    if (lead === 0) candidate = results[at];
    lead += results[at] === candidate ? 1 : -1;
  }
  return candidate + 0;
}
