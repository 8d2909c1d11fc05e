import {
  type DomainStore,
  type Expander,
  type Expression,
  type Filtering,
  type Input,
  type Interval,
  remember,
  type View,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { StatefulConstraint } from '../base/stateful.js';
import { areWhole, isCount, LIST } from '../base/settings.js';
import { rowsOf } from '../base/lists.js';
import { TableFilter, type Tuples } from './filters/table-filter.js';

const NONE: readonly number[] = [];
const UNBUILT = new Int32Array(0);

/** Many tables share their tuples, which are indexed once. */
const indexes = new WeakMap<Tuples, Map<number, number[]>[]>();
/** One function per list of tuples, so that tables with the same list share their expansion. */
const measures = new WeakMap<object, (values: ArrayLike<number>) => number>();

/** Tables that share their tuples share them in both forms. */
const flatTuples = new WeakMap<object, Float64Array>();
const tupleRows = new WeakMap<Float64Array, number[][]>();

function flatTuplesOf(tuples: Tuples): Float64Array {
  return remember(flatTuples, tuples, () => {
    const width = tuples[0]?.length ?? 0;
    const flat = new Float64Array(tuples.length * width);
    for (let at = 0; at < tuples.length; at++)
      for (let input = 0; input < width; input++) flat[at * width + input] = tuples[at][input];
    return flat;
  });
}

function sharedRowsOf(flat: Float64Array, width: number, count: number): number[][] {
  const known = tupleRows.get(flat);
  const rows = known?.length === count && known[0]?.length === width ? known : rowsOf(flat, width, count);
  tupleRows.set(flat, rows);
  return rows;
}

/** How many inputs would have to change to match one of the tuples; one more than all of them when there is none. */
export class Table extends StatefulConstraint {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'table',
    sample: { tuples: LIST, count: 0 },
    encode: ({ tuples }: Table) => ({
      tuples: flatTuplesOf(tuples),
      count: Math.min(tuples.length, tuples[0]?.length ? Infinity : 1),
    }),
    decode: (inputs, { tuples, count }, { pool }) =>
      new Table(inputs, sharedRowsOf(pool.intern(tuples), inputs.length, count)),
    accepts: (inputs, { tuples, count }) =>
      isCount(count, 0) && count <= tuples.length + 1 && tuples.length === count * inputs.length && areWhole(inputs),
  });

  override readonly probeWork: number;
  /** Per input and value: the tuples that have it. */
  private readonly holders: Map<number, number[]>[];
  /** Per tuple, how many inputs differ from it; and per such distance, how many tuples are at it. */
  private distance = UNBUILT;
  private tuplesAt = UNBUILT;

  constructor(
    inputs: readonly (Input | number)[],
    readonly tuples: Tuples,
  ) {
    super(inputs);
    const known = indexes.get(tuples);
    this.holders =
      known?.length === inputs.length
        ? known
        : inputs.map((_, input) => {
            const byValue = new Map<number, number[]>();
            tuples.forEach((tuple, at) => byValue.get(tuple[input])?.push(at) ?? byValue.set(tuple[input], [at]));
            return byValue;
          });
    indexes.set(tuples, this.holders);
    this.probeWork = tuples.length / Math.max(1, this.holders[0]?.size ?? 1);
  }

  evaluate(values: ArrayLike<number>): number {
    const { holders, tuples } = this;
    let least = tuples.length > 0 ? holders.length : holders.length + 1;
    // A tuple that differs in fewer than `least` inputs agrees in one of the first `least`.
    for (let shared = 0; shared < holders.length && shared < least; shared++) {
      for (const at of holders[shared].get(values[shared]) ?? NONE) {
        let distance = 0;
        for (let input = 0; input < holders.length; input++) if (tuples[at][input] !== values[input]) distance++;
        if (distance === 0) return 0;
        least = Math.min(least, distance);
      }
    }
    return least;
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    const measure = measures.get(this.tuples) ?? this.evaluate.bind(this);
    measures.set(this.tuples, measure);
    return expander.tabulate(inputs, measure);
  }

  override bounds(inputs: readonly Interval[]): Interval {
    let lower = inputs.length + 1;
    for (let at = 0; at < this.tuples.length && lower > 0; at++) {
      const outside = (count: number, value: number, input: number): number =>
        count + +(value < inputs[input].lower || value > inputs[input].upper);
      lower = Math.min(lower, this.tuples[at].reduce(outside, 0));
    }
    return { lower, upper: inputs.length + 1 };
  }

  override isInteger(): boolean {
    return true;
  }

  override addFilters(store: DomainStore, xs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    store.addFilter(new TableFilter(store, xs, this.tuples));
    return 'partial';
  }

  protected rebuild(): void {
    const { tuples, values } = this;
    this.distance = new Int32Array(tuples.length).fill(values.length);
    this.tuplesAt = new Int32Array(values.length + 2);
    this.tuplesAt[values.length] = tuples.length;
    this.tuplesAt[values.length + 1] = 1;
    values.forEach((value, input) => this.shift(input, value, -1));
  }

  protected follow(input: number, from: number): void {
    this.shift(input, from, 1);
    this.shift(input, this.values[input], -1);
  }

  protected read(): number {
    let least = 0;
    while (this.tuplesAt[least] === 0) least++;
    return least;
  }

  protected isToBlame(input: number): boolean {
    const least = this.read();
    return this.tuples.some((tuple, at) => this.distance[at] === least && tuple[input] !== this.values[input]);
  }

  private shift(input: number, value: number, change: number): void {
    for (const tuple of this.holders[input].get(value) ?? NONE) {
      this.tuplesAt[this.distance[tuple]]--;
      this.tuplesAt[(this.distance[tuple] += change)]++;
    }
  }
}
