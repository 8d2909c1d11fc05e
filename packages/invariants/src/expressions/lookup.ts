import type { Input, Interval } from '@oneway/core';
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

  protected apply(index: number): number {
    return this.constants[clampIndex(index, this.constants.length)];
  }
}
