import type { DomainStore, Expander, Expression, Filtering, Input, Interval, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { clampIndex } from '../base/intervals.js';
import { leastOf, mostOf } from '../blocks/tables/grid.js';
import { Unary } from '../base/unary.js';
import { areWhole, LIST } from '../base/settings.js';
import { lookupFilter } from './lookup-filter.js';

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
    store.addFilter(lookupFilter(store, index, this.constants, result));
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
