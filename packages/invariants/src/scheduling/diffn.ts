import type { DomainStore, Expander, Expression, Filtering, Input, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { partsOf } from '../base/lists.js';
import { StatefulConstraint } from '../base/stateful.js';
import { filterSeparation } from './separation.js';
import { TimeTable } from './time-table.js';

/** The expansion has a term for each pair, and beyond this many rectangles no linear solver gains from it. */
const MOST_EXPANDED = 200;

/**
 * For each pair of rectangles that overlap, the least shift along one axis that would part them. The inputs are all the
 * x, all the y, all the widths and all the heights. Unless it `isStrict`, a rectangle without area overlaps nothing.
 */
export class Diffn extends StatefulConstraint {
  static override readonly isExpansionExact = true;
  static readonly codec = libraryCodec({
    name: 'diffn',
    sample: { strict: true },
    encode: ({ isStrict }: Diffn) => ({ strict: isStrict }),
    decode: (inputs, { strict }) => new Diffn(inputs, strict),
    accepts: ({ length }) => length % 4 === 0,
  });

  private readonly count = this.inputs.length / 4;
  override readonly probeWork = 8 * this.count;
  /** How many others each rectangle overlaps, and how many pairs that makes. */
  private readonly clashes = new Int32Array(this.count);
  private pairs = 0;
  private total = 0;

  constructor(
    inputs: readonly (Input | number)[],
    readonly isStrict = false,
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    let total = 0;
    for (let box = 0; box < this.count; box++)
      for (let other = 0; other < box; other++) total += this.shift(values, box, other);
    return total;
  }

  /** Only for linear rows: a probe costs less here than in a term for each pair. */
  override expand(inputs: readonly Expression[], expander: Expander): Expression | undefined {
    const { count } = this;
    if (expander.purpose === 'probing' || count > MOST_EXPANDED) return undefined;
    const [positions, sizes] = partsOf(inputs, 2);
    const mayVanish = (size: Expression): boolean => !this.isStrict && expander.rangeOf(size).lower <= 0;
    const clearance = (first: number, second: number): Expression =>
      expander.sum([positions[second], positions[first], sizes[first]], [1, -1, -1]);
    const shifts: Expression[] = [];
    for (let box = 0; box < count; box++) {
      for (let other = 0; other < box; other++) {
        const ways = [0, count].flatMap((at) => [clearance(at + box, at + other), clearance(at + other, at + box)]);
        const most = Math.min(...ways.map((way) => -expander.rangeOf(way).lower));
        if (most <= 0) continue;
        // A whole size, times the greatest shift, is the least of the terms only when the size is not positive.
        const vanishing = [box, other, count + box, count + other].map((at) => sizes[at]).filter(mayVanish);
        if (vanishing.some((size) => !size.integer || most === Infinity)) return undefined;
        const best = expander.max([...ways, ...vanishing.map((size) => size.times(-most))]);
        shifts.push(expander.excess(best.times(-1), 0));
      }
    }
    return expander.sum(shifts);
  }

  /** Each pair is apart on some axis, and the rectangles that a line crosses fit along it. */
  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    const [positions, sizes] = partsOf(inputs, 2);
    filterSeparation(store, { count: this.count, positions, sizes, isStrict: this.isStrict });
    const [[xs, ys], [widths, heights]] = [partsOf(positions, 2), partsOf(sizes, 2)];
    filterProjection(store, xs, widths, ys, heights);
    filterProjection(store, ys, heights, xs, widths);
    return 'partial';
  }

  protected rebuild(): void {
    this.clashes.fill(0);
    this.pairs = this.total = 0;
    for (let box = 0; box < this.count; box++) this.account(box, box, 1);
  }

  protected follow(input: number, from: number): void {
    const { values, count } = this;
    const to = values[input];
    values[input] = from;
    this.account(input % count, count, -1);
    // This drops what fractional shifts have left of rounding errors.
    if (this.pairs === 0) this.total = 0;
    values[input] = to;
    this.account(input % count, count, 1);
  }

  protected read(): number {
    return this.total;
  }

  protected isToBlame(input: number): boolean {
    return this.clashes[input % this.count] > 0;
  }

  /** Adds or takes away the overlaps of a rectangle with those before `end`. */
  private account(box: number, end: number, sign: number): void {
    const { values, clashes } = this;
    if (sign < 0 && clashes[box] === 0) return;
    for (let other = 0; other < end; other++) {
      const shift = this.shift(values, box, other);
      if (shift === 0 || other === box) continue;
      this.total += sign * shift;
      this.pairs += sign;
      clashes[box] += sign;
      clashes[other] += sign;
    }
  }

  private shift(values: ArrayLike<number>, box: number, other: number): number {
    const across = this.shiftAlong(values, box, other);
    return across > 0 ? Math.min(across, this.shiftAlong(values, this.count + box, this.count + other)) : 0;
  }

  private shiftAlong(values: ArrayLike<number>, one: number, other: number): number {
    const size = values[2 * this.count + one];
    const otherSize = values[2 * this.count + other];
    const shift = Math.min(values[one] + size - values[other], values[other] + otherSize - values[one]);
    return shift > 0 && (this.isStrict || (size > 0 && otherSize > 0)) ? shift : 0;
  }
}

/** Along one axis, rectangles are tasks on a resource whose capacity is the room on the other axis. */
function filterProjection(
  store: DomainStore,
  starts: readonly View[],
  lengths: readonly View[],
  levels: readonly View[],
  breadths: readonly View[],
): void {
  let [bottom, top, total] = [Infinity, -Infinity, 0];
  for (const [box, level] of levels.entries()) {
    if (store.min(breadths[box]) < 0) return;
    bottom = Math.min(bottom, store.min(level));
    top = Math.max(top, store.max(level) + store.max(breadths[box]));
    total += store.max(breadths[box]);
  }
  if (levels.length > 2 && total > top - bottom)
    store.addFilter(new TimeTable(store, starts, lengths, breadths, top - bottom));
}
