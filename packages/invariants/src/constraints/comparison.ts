import type { Input, View } from '@oneway/core';
import { Unary } from '../base/unary.js';

/** By how much one input misses a relation to a constant. */
export abstract class Comparison extends Unary {
  /** Compares `input` with `bound`. */
  constructor(
    input: Input | number,
    /** The constant that the input is compared with. */
    readonly bound: number,
  ) {
    super(input);
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && Number.isInteger(this.bound);
  }

  /** @internal `input − bound`. */
  protected beyondBound({ node, scale, offset }: View): View {
    return { node, scale, offset: offset - this.bound };
  }
}
