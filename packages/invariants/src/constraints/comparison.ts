import { type Codec, defineCodec, type Input, type Term, type View } from '@oneway/core';
import { Unary } from '../base/unary.js';
import { areWhole } from '../base/settings.js';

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

export const comparisonCodec = (
  name: string,
  Type: new (input: Term, bound: number) => Comparison,
  needsIntegers = false,
): Codec =>
  defineCodec({
    name,
    sample: { bound: 0 },
    encode: ({ bound }: Comparison) => ({ bound }),
    decode: ([input], { bound }) => new Type(input, bound),
    accepts: (inputs) => inputs.length === 1 && (!needsIntegers || areWhole(inputs)),
  });
