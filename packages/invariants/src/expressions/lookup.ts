import type { Expander, Expression, Input, Interval } from '@oneway/core';
import { clampIndex } from '../base/intervals.js';
import { leastOf, mostOf } from '../blocks/tables/grid.js';
import { Unary } from '../base/unary.js';

/** Many look-ups share one large table, which is scanned once. */
const summaries = new WeakMap<Float64Array, { range: Interval; isInteger: boolean }>();

function summaryOf(constants: Float64Array): { range: Interval; isInteger: boolean } {
  const summary = summaries.get(constants) ?? {
    range: rangeOf(constants),
    isInteger: constants.every(Number.isInteger),
  };
  summaries.set(constants, summary);
  return summary;
}

const rangeOf = (constants: Float64Array): Interval => ({ lower: leastOf(constants), upper: mostOf(constants) });

/** One function per table, so that look-ups share their expansion too. */
const readers = new WeakMap<Float64Array, (index: number) => number>();

/** The constant at an index, from 0; the nearest one when the index is out of range. */
export class Lookup extends Unary {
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
