import { type Input, type Interval, Invariant } from '@oneway/core';
import type { Costs } from '../blocks/tables/costs.js';

/** The cost that is listed for the inputs' values, or else a default. A change costs one look-up per input. */
export class CostTable extends Invariant {
  constructor(
    inputs: readonly (Input | number)[],
    readonly costs: Costs,
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    return this.costs.at(values);
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return this.costs.within(inputs);
  }

  override isInteger(): boolean {
    return this.costs.isInteger;
  }
}
