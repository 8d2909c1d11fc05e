import { type Collection, type Edit, type Input, type Interval, Invariant, type Items, NONE } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { areCollections } from '../base/collection-inputs.js';
import { isCount } from '../base/settings.js';

/** The index of the first of some lists or sets that holds an item, or −1. */
export class HolderOf extends Invariant<Items> {
  static readonly codec = libraryCodec({
    name: 'holderOf',
    sample: { item: 0 },
    encode: ({ item }: HolderOf) => ({ item }),
    decode: (collections, { item }) => new HolderOf(collections, item),
    accepts: (collections, { item }) => areCollections(collections) && isCount(item, 0),
  });

  override readonly watchedItems: readonly number[];
  /** The inputs, unless they are of one family, in which no other can hold the item as well. */
  private rivals: readonly Collection[] = [];
  /** The first input that holds the item after its edit, and the inputs that lose it. */
  private firstEdited = Infinity;
  private readonly losers: number[] = [];

  constructor(
    collections: readonly (Input | number)[],
    readonly item: number,
  ) {
    super(collections);
    this.watchedItems = [item];
  }

  evaluate(values: ArrayLike<Items>): number {
    for (let at = 0; at < values.length; at++) if (values[at].includes(this.item)) return at;
    return NONE;
  }

  override reset(_values: ArrayLike<Items>, collections: readonly (Collection | undefined)[] = []): void {
    const all = collections as readonly Collection[];
    this.rivals = all.every(({ family }) => family === all[0].family) ? [] : all;
  }

  override proposeEdit(input: number, edit: Edit): void {
    if (edit.positionOf(this.item) !== NONE) this.firstEdited = Math.min(this.firstEdited, input);
    else if (edit.collection.positionOf(this.item) !== NONE) this.losers.push(input);
  }

  override calculateDelta(current: number): number {
    const holder = Math.min(this.firstEdited, current === NONE ? Infinity : this.firstKeeper(current));
    this.firstEdited = Infinity;
    this.losers.length = 0;
    return (holder === Infinity ? NONE : holder) - current;
  }

  override mayDisallowMoves(): boolean {
    return false;
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return { lower: NONE, upper: inputs.length - 1 };
  }

  override isInteger(): boolean {
    return true;
  }

  /** The first input that holds the item both before and after the move. */
  private firstKeeper(current: number): number {
    const { rivals, losers, item } = this;
    if (!losers.includes(current)) return current;
    for (let at = current + 1; at < rivals.length; at++)
      if (rivals[at].positionOf(item) !== NONE && !losers.includes(at)) return at;
    return Infinity;
  }
}
