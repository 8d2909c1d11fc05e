import type { Expander, Expression, Input } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { BucketConstraint, Buckets } from '../base/buckets.js';
import { isCount } from '../base/settings.js';

/** By how much the sums of every `width` consecutive inputs exceed `most`, together. A shorter list is one window. */
export class Window extends BucketConstraint {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'atMostInWindow',
    sample: { width: 0, most: 0 },
    encode: ({ width, most }: Window) => ({ width, most }),
    decode: (inputs, { width, most }) => new Window(inputs, width, most),
    accepts: (_, { width }) => isCount(width, 1),
  });

  override readonly isSequence = true;

  constructor(
    inputs: readonly (Input | number)[],
    readonly width: number,
    readonly most: number,
  ) {
    super(inputs);
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && Number.isInteger(this.most);
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    const firsts = Array.from({ length: Math.max(1, inputs.length - this.width + 1) }, (_, first) => first);
    return expander.sum(
      firsts.map((first) => expander.excess(expander.sum(inputs.slice(first, first + this.width)), this.most)),
    );
  }

  protected fill(values: ArrayLike<number>): Buckets {
    const buckets = new Buckets(Math.max(1, values.length - this.width + 1));
    for (let window = 0; window < buckets.count; window++) buckets.limit(window, -Infinity, this.most);
    for (let input = 0; input < values.length; input++) this.spread(buckets, input, values[input]);
    return buckets;
  }

  protected follow(input: number, from: number): void {
    this.spread(this.buckets, input, this.values[input] - from);
  }

  protected isToBlame(input: number): boolean {
    const last = Math.min(input, this.buckets.count - 1);
    for (let window = Math.max(0, input - this.width + 1); window <= last; window++) {
      if (this.buckets.isOverfull(window)) return this.values[input] !== 0;
    }
    return false;
  }

  private spread(buckets: Buckets, input: number, amount: number): void {
    const last = Math.min(input, buckets.count - 1);
    for (let window = Math.max(0, input - this.width + 1); window <= last; window++) buckets.add(window, amount);
  }
}
