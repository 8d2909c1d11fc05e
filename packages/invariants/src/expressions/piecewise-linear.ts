import { firstAtLeast, type Input, type Interval } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { clampIndex, spanOf } from '../base/intervals.js';
import { Unary } from '../base/unary.js';
import { LIST } from '../base/settings.js';

/** The line through two or more points of ascending `xs`. Its first and last pieces go on without end. */
export class PiecewiseLinear extends Unary {
  static readonly codec = libraryCodec({
    name: 'piecewiseLinear',
    sample: { xs: LIST, ys: LIST },
    encode: ({ xs, ys }: PiecewiseLinear) => ({ xs, ys }),
    decode: ([x], { xs, ys }) => new PiecewiseLinear(x, xs, ys),
    accepts: (inputs, { xs, ys }) =>
      inputs.length === 1 &&
      xs.length > 1 &&
      xs.length === ys.length &&
      xs.every((x, at) => at === 0 || x > xs[at - 1]),
  });

  constructor(
    input: Input | number,
    readonly xs: Float64Array,
    readonly ys: Float64Array,
  ) {
    super(input);
  }

  override bounds([{ lower, upper }]: readonly Interval[]): Interval {
    const corners = this.ys.filter((_, point) => this.xs[point] > lower && this.xs[point] < upper);
    return spanOf([this.apply(lower), this.apply(upper), ...corners]);
  }

  protected apply(x: number): number {
    const { xs, ys } = this;
    const left = clampIndex(firstAtLeast(xs, x) - 1, xs.length - 1);
    const rise = ys[left + 1] - ys[left];
    return rise === 0 ? ys[left] : ys[left] + (rise * (x - xs[left])) / (xs[left + 1] - xs[left]);
  }
}
