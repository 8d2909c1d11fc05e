import { type Collection, type Edit, type Input, type Interval, type Items, NONE } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { holdsAtMost, isList } from '../base/collection-inputs.js';
import { CollectionInvariant } from '../base/collection-invariant.js';
import { isCount } from '../base/settings.js';

/** The position of an item in a list of at `most` so many, or −1. */
export class PositionOf extends CollectionInvariant {
  static readonly codec = libraryCodec({
    name: 'positionOf',
    sample: { item: 0, most: 0 },
    encode: ({ item, most }: PositionOf) => ({ item, most }),
    decode: ([list], { item, most }) => new PositionOf(list, item, most),
    accepts: (inputs, { item, most }) =>
      inputs.length === 1 && isList(inputs[0]) && holdsAtMost(inputs[0], most) && isCount(item, 0) && isCount(most, 0),
  });

  constructor(
    list: Input | number,
    readonly item: number,
    readonly most: number,
  ) {
    super(list);
  }

  evaluate(values: ArrayLike<Items>): number {
    return values[0].indexOf(this.item);
  }

  valueAfter(edit: Edit): number {
    return edit.positionOf(this.item);
  }

  override valueWith(_collection: Collection, item: number, position: number, current: number): number {
    return item === this.item ? position : current + +(position <= current);
  }

  override bounds(): Interval {
    return { lower: NONE, upper: this.most - 1 };
  }

  override isInteger(): boolean {
    return true;
  }
}
