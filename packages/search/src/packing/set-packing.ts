import {
  type Collection,
  type CollectionDomain,
  NO_NODE,
  type Pool,
  readItems,
  remember,
  SOFT,
  type View,
  writeItems,
} from '@oneway/core';
import type { Problem } from '@oneway/models';
import { type Dimension, fittable, LOOSE, type Packing } from './packing.js';

/** Each dimension slows every step, so the limits of any more are left to probes. */
const MOST_DIMENSIONS = 16;

type Amounts = ArrayLike<number> | number;

/** A hard row that limits a total over one set. */
interface LimitRow {
  readonly row: number;
  readonly bin: number;
  readonly amounts: Amounts;
  readonly limit: View;
  readonly tolerance: number;
}

/** The first partition into sets of which some have a capacity. */
export function setPackingOf(problem: Problem): Packing | undefined {
  const byPool = new Map<Pool, CollectionDomain[]>();
  for (const own of problem.collections ?? []) remember(byPool, own.pool, () => []).push(own);
  for (const [pool, sets] of byPool) {
    if (!pool.isPartition || sets.length < 2 || sets.some(({ isOrdered }) => isOrdered)) continue;
    const packing = new SetPacking(problem, sets, pool.items);
    if (packing.dimensions.length > 0) return packing;
  }
  return undefined;
}

class SetPacking implements Packing {
  readonly itemCount: number;
  readonly binCount: number;
  readonly dimensions: Dimension[] = [];
  readonly pinnedTo: Int32Array;
  readonly rows = new Set<number>();
  readonly sets: readonly number[];
  /** By an item of the model: its number here. */
  private readonly numberOf: Int32Array;
  /** By bin, and then by item: 1 if the bin may hold it. */
  private readonly masks: Uint8Array[];

  constructor(
    problem: Problem,
    private readonly domains: readonly CollectionDomain[],
    private readonly items: Int32Array,
  ) {
    [this.itemCount, this.binCount] = [items.length, domains.length];
    this.sets = domains.map(({ node }) => node);
    this.numberOf = new Int32Array((items.at(-1) ?? 0) + 1);
    items.forEach((item, at) => (this.numberOf[item] = at));
    const masks = new Map<ArrayLike<number>, Uint8Array>();
    this.pinnedTo = new Int32Array(items.length).fill(LOOSE);
    this.masks = domains.map(({ universe, pinned }, bin) => {
      for (const item of pinned?.items ?? []) this.pinnedTo[this.numberOf[item]] = bin;
      const allowed = pinned?.isWhole ? pinned.items : universe;
      return remember(masks, allowed, () => {
        const mask = new Uint8Array(items.length);
        for (const item of allowed) mask[this.numberOf[item]] = 1;
        return mask;
      });
    });
    this.addDimensions(problem);
  }

  allows(bin: number, item: number): boolean {
    return this.masks[bin][item] === 1;
  }

  read(values: Float64Array): Int32Array {
    const binOf = new Int32Array(this.itemCount).fill(LOOSE);
    this.sets.forEach((node, bin) =>
      readItems(values, node, true).forEach((item) => (binOf[this.numberOf[item]] = bin)),
    );
    return binOf;
  }

  write: Packing['write'] = (values, { contents }) => {
    this.domains.forEach((set, bin) =>
      writeItems(values, set, [...(set.pinned?.items ?? []), ...contents[bin].map((item) => this.items[item])]),
    );
  };

  update: Packing['update'] = (move, state, { contents }, _items, bins) => {
    for (const bin of bins) {
      const set = state.collections?.at(this.sets[bin]) as Collection;
      const edit = move.edit(set).take(set, 0, Math.min(set.firstFree, set.size));
      for (const item of contents[bin]) edit.add(this.items[item]);
    }
  };

  private addDimensions(problem: Problem): void {
    const { rows } = problem;
    const found = this.limitRows(problem);
    const isFittable = fittable(problem, found);
    const known = new Map<Amounts, Map<Int32Array, Dimension | undefined>>();
    for (const { row, bin, amounts, limit, tolerance } of found.filter((own) => isFittable(own.limit))) {
      const byUniverse = remember(known, amounts, () => new Map<Int32Array, Dimension | undefined>());
      const dimension = remember(byUniverse, this.domains[bin].universe, () => this.dimensionFor(bin, amounts));
      if (!dimension || dimension.limits[bin]) continue;
      dimension.limits[bin] = limit;
      dimension.tolerance = Math.max(dimension.tolerance, tolerance);
      if (rows.lower[row] === -Infinity || rows.upper[row] === Infinity) this.rows.add(row);
    }
    for (const { sizes } of this.dimensions) sizes.forEach((size, item) => (sizes[item] = size || 0));
  }

  /** It also takes note of the row of the partition. */
  private limitRows({ definitions, rows }: Problem): LimitRow[] {
    const binAt = new Map(this.sets.map((node, bin) => [node, bin]));
    const own = definitions.filter(({ inputs }) => inputs.length > 0 && inputs.every(({ node }) => binAt.has(node)));
    const byNode = new Map(own.map((definition) => [definition.node, definition]));
    const found: LimitRow[] = [];
    for (let row = 0; row < rows.count; row++) {
      const [first, length] = [rows.start[row], rows.length(row)];
      if (rows.level[row] === SOFT || length > 2) continue;
      for (let entry = first; entry < first + length; entry++) {
        const definition = byNode.get(rows.target[entry]);
        if (!definition) continue;
        const { invariant, inputs } = definition;
        const isMetAtZero = length === 1 && rows.lower[row] <= 0 && rows.upper[row] >= 0;
        if (invariant.sharing && inputs.length === this.binCount && isMetAtZero) this.rows.add(row);
        const [amounts, rate, other] = [invariant.itemAmounts?.(), rows.coefficient[entry], 2 * first + 1 - entry];
        const offset = (rate > 0 ? rows.upper : rows.lower)[row] / rate;
        if (amounts === undefined || offset === Infinity) continue;
        const [node, scale] = length === 1 ? [NO_NODE, 0] : [rows.target[other], -rows.coefficient[other] / rate];
        const [bin, tolerance] = [binAt.get(inputs[0].node) as number, rows.tolerance[row] / Math.abs(rate)];
        found.push({ row, bin, amounts, limit: { node, scale, offset }, tolerance });
      }
    }
    return found;
  }

  /** A dimension whose sizes agree with these amounts on the items that a bin may hold. A size is NaN until some bin gives it. */
  private dimensionFor(bin: number, amounts: Amounts): Dimension | undefined {
    const { dimensions, numberOf } = this;
    const { universe } = this.domains[bin];
    const amountOf = (item: number): number => (typeof amounts === 'number' ? amounts : amounts[item]);
    if (!universe.every((item) => amountOf(item) >= 0)) return undefined;
    const agrees = ({ sizes }: Dimension): boolean =>
      universe.every((item) => Number.isNaN(sizes[numberOf[item]]) || sizes[numberOf[item]] === amountOf(item));
    if (dimensions.length < MOST_DIMENSIONS && !dimensions.some(agrees)) {
      const limits = new Array<View | undefined>(this.binCount).fill(undefined);
      dimensions.push({ sizes: new Float64Array(this.itemCount).fill(NaN), limits, tolerance: 0 });
    }
    const dimension = dimensions.find(agrees);
    if (dimension) for (const item of universe) dimension.sizes[numberOf[item]] = amountOf(item);
    return dimension;
  }
}
