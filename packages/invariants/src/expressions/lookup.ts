import type { DomainStore, Expander, Expression, Filtering, Input, Interval, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { clampIndex } from '../base/intervals.js';
import { leastOf, mostOf } from '../blocks/tables/grid.js';
import { Unary } from '../base/unary.js';
import { FEW_RESULTS, MOST_INDICES, SMALL_DOMAIN } from '../base/filtering.js';
import { areWhole, LIST } from '../base/settings.js';

/** Many look-ups share one large table, which is scanned once. */
const summaries = new WeakMap<Float64Array, { range: Interval; isInteger: boolean }>();

function summaryOf(constants: Float64Array): { range: Interval; isInteger: boolean } {
  const summary = summaries.get(constants) ?? { range: rangeOf(constants), isInteger: areIntegers(constants) };
  summaries.set(constants, summary);
  return summary;
}

/** `every` would make an object of each number, and a distance matrix has millions. */
function areIntegers(constants: Float64Array): boolean {
  for (let at = 0; at < constants.length; at++) if (!Number.isInteger(constants[at])) return false;
  return true;
}

const rangeOf = (constants: Float64Array): Interval => ({ lower: leastOf(constants), upper: mostOf(constants) });

/** One function per table, so that look-ups share their expansion too. */
const readers = new WeakMap<Float64Array, (index: number) => number>();

/** The constant at an index, from 0; the nearest one when the index is out of range. */
export class Lookup extends Unary {
  static readonly codec = libraryCodec({
    name: 'lookup',
    sample: { constants: LIST },
    encode: ({ constants }: Lookup) => ({ constants }),
    decode: ([index], { constants }, { pool }) => new Lookup(index, pool.intern(constants)),
    accepts: (inputs, { constants }) => inputs.length === 1 && areWhole(inputs) && constants.length > 0,
  });

  constructor(
    index: Input | number,
    readonly constants: Float64Array,
  ) {
    super(index);
  }

  override bounds([{ lower, upper }]: readonly Interval[]): Interval {
    const { constants } = this;
    const reachable = constants.subarray(clampIndex(lower, constants.length), clampIndex(upper, constants.length) + 1);
    return reachable.length === constants.length ? summaryOf(constants).range : rangeOf(reachable);
  }

  override isInteger(): boolean {
    return summaryOf(this.constants).isInteger;
  }

  override addFilters(store: DomainStore, [index]: readonly View[], result: View): Filtering {
    const { constants } = this;
    const reached = new Set<number>();
    const run = (): void => {
      if (store.size(index) > MOST_INDICES) return;
      const isFew = store.size(result) > 2 && store.size(result) <= FEW_RESULTS;
      let least = Infinity;
      let most = -Infinity;
      reached.clear();
      store.keep(index, (at) => {
        const value = constants[clampIndex(at, constants.length)];
        if (!store.has(result, value)) return false;
        if (value < least) least = value;
        if (value > most) most = value;
        if (isFew) reached.add(value);
        return true;
      });
      if (store.hasFailed || least > most) return store.fail();
      store.narrow(result, least, most);
      if (isFew) store.keep(result, (value) => reached.has(value));
    };
    store.addFilter({ watches: { values: [result, index] }, isSlow: store.size(index) > SMALL_DOMAIN / 10, run });
    return 'exact';
  }

  protected override expandPlain(index: Expression, expander: Expander): Expression {
    const { constants } = this;
    const read = readers.get(constants) ?? ((at: number): number => constants[clampIndex(at, constants.length)]);
    readers.set(constants, read);
    return expander.map(index, read);
  }

  protected apply(index: number): number {
    return this.constants[clampIndex(index, this.constants.length)];
  }
}
