import { type Collection, type Edit, type Input, type Interval, type Items, NONE } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isCollection } from '../base/collection-inputs.js';
import { CollectionInvariant } from '../base/collection-invariant.js';
import { isCount } from '../base/settings.js';

/** 1 if a list or set holds an item, and 0 if not. */
export class Has extends CollectionInvariant {
  static readonly codec = libraryCodec({
    name: 'has',
    sample: { item: 0 },
    encode: ({ item }: Has) => ({ item }),
    decode: ([collection], { item }) => new Has(collection, item),
    accepts: (inputs, { item }) => inputs.length === 1 && isCollection(inputs[0]) && isCount(item, 0),
  });

  override readonly watchedItems: readonly number[];
  override readonly ignoresOrder = true;

  constructor(
    collection: Input | number,
    readonly item: number,
  ) {
    super(collection);
    this.watchedItems = [item];
  }

  evaluate(values: ArrayLike<Items>): number {
    return +values[0].includes(this.item);
  }

  valueAfter(edit: Edit): number {
    return +(edit.positionOf(this.item) !== NONE);
  }

  override valueWith(_collection: Collection, item: number, _position: number, current: number): number {
    return item === this.item ? 1 : current;
  }

  override bounds(): Interval {
    return { lower: 0, upper: 1 };
  }

  override isInteger(): boolean {
    return true;
  }
}
