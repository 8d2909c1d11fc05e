import type { Input, Interval } from '@oneway/core';
import { Unary } from '../base/unary.js';

/** How far an input is from being 0 or within a range. */
export class SemiContinuous extends Unary {
  constructor(
    input: Input | number,
    readonly lower: number,
    readonly upper: number,
  ) {
    super(input);
  }

  protected apply(value: number): number {
    return Math.min(Math.abs(value), Math.max(0, this.lower - value, value - this.upper));
  }

  override bounds(): Interval {
    return { lower: 0, upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && [this.lower, this.upper].every((end) => Math.floor(end) === end);
  }
}
