import type { Expander, Expression, Input, Interval, Random } from '@oneway/core';
import { clampIndex, spanOf } from '../base/intervals.js';
import { Tracked } from '../base/tracked.js';

/** The expression at an index, from 0; the nearest one when the index is out of range. The index is the first input. */
export class Element extends Tracked {
  constructor(index: Input | number, options: readonly (Input | number)[]) {
    super([index, ...options]);
  }

  evaluate(values: ArrayLike<number>): number {
    return values[1 + clampIndex(values[0], values.length - 1)];
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    return expander.tabulate(inputs, this.evaluate);
  }

  override bounds([index, ...options]: readonly Interval[]): Interval {
    const reachable = options.slice(
      clampIndex(index.lower, options.length),
      clampIndex(index.upper, options.length) + 1,
    );
    return spanOf(reachable.flatMap(({ lower, upper }) => [lower, upper]));
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }

  /** The index, or the expression that it picks. */
  override suspect(random: Random): number {
    return random.chance(0.5) ? 0 : 1 + clampIndex(this.values[0], this.values.length - 1);
  }

  protected rebuild(): void {
    // The inputs' values are all the state that there is.
  }

  protected follow(): void {
    // Likewise.
  }

  protected read(): number {
    return this.evaluate(this.values);
  }
}
