import type { Expander, Expression, Input, Interval, LinearMeaning } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { distanceFrom } from '../base/intervals.js';
import { Unary } from '../base/unary.js';
import { ANY_RANGE, isRange } from '../base/settings.js';

/** How far an input is from being 0 or within a range. */
export class SemiContinuous extends Unary {
  static readonly codec = libraryCodec({
    name: 'semiContinuous',
    sample: ANY_RANGE,
    encode: ({ lower, upper }: SemiContinuous) => ({ lower, upper }),
    decode: ([x], { lower, upper }) => new SemiContinuous(x, lower, upper),
    accepts: (inputs, limits) => inputs.length === 1 && isRange(limits),
  });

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

  protected override expandPlain(input: Expression, expander: Expander): Expression {
    if (expander.purpose === 'probing') return super.expandPlain(input, expander);
    const misses = [{ lower: 0, upper: 0 }, this].map((range) => distanceFrom(input, range, expander));
    return expander.max(misses.map((miss) => miss.times(-1))).times(-1);
  }

  override linearMeaning(): LinearMeaning {
    return { kind: 'semi-continuous', lower: this.lower, upper: this.upper };
  }

  override bounds(): Interval {
    return { lower: 0, upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && [this.lower, this.upper].every((end) => Math.floor(end) === end);
  }
}
