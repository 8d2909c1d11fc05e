import type { Collection, Edit, Input, Interval, Items } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { holdsAtMost } from '../base/collection-inputs.js';
import { CollectionInvariant } from '../base/collection-invariant.js';

/** How many items a list or set holds, out of the `most` that it may. */
export class Size extends CollectionInvariant {
  static readonly codec = libraryCodec({
    name: 'size',
    sample: { most: 0 },
    encode: ({ most }: Size) => ({ most }),
    decode: ([collection], { most }) => new Size(collection, most),
    accepts: (inputs, { most }) => inputs.length === 1 && holdsAtMost(inputs[0], most),
  });

  override readonly ignoresOrder = true;

  constructor(
    collection: Input | number,
    readonly most: number,
  ) {
    super(collection);
  }

  evaluate(values: ArrayLike<Items>): number {
    return values[0].length;
  }

  valueAfter({ size }: Edit): number {
    return size;
  }

  override valueWith({ size }: Collection): number {
    return size + 1;
  }

  override itemAmounts(): number {
    return 1;
  }

  override bounds(): Interval {
    return { lower: 0, upper: this.most };
  }

  override isInteger(): boolean {
    return true;
  }
}
