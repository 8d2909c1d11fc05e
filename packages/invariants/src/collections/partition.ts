import { type Collection, type Edit, type Input, type Interval, Invariant, type Items } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { areCollections, universeOf } from '../base/collection-inputs.js';

/** How often an item is in one collection too many, and for a partition, how many of `itemCount` items are in none. */
export class Partition extends Invariant<Items> {
  static readonly codec = libraryCodec({
    name: 'partition',
    sample: { itemCount: 0 },
    encode: ({ itemCount }: Partition) => ({ itemCount }),
    decode: (inputs, { itemCount }) => new Partition(inputs, itemCount),
    accepts(inputs, { itemCount }) {
      const items = [...new Set(inputs.map(universeOf))].flatMap((universe) => Array.from(universe ?? []));
      return areCollections(inputs) && (itemCount === 0 || itemCount === new Set(items).size);
    },
  });

  override readonly sharing: 'partition' | 'disjoint';
  private collections: readonly Collection[] = [];
  /** Whether no move can put an item in two of them, so that their sizes tell all. */
  private isOneFamily = false;
  private growth = 0;
  private readonly edits = new Map<number, Edit>();

  /** With an `itemCount` of 0, items may be left out. */
  constructor(
    collections: readonly (Input | number)[],
    readonly itemCount: number,
  ) {
    super(collections);
    this.sharing = itemCount > 0 ? 'partition' : 'disjoint';
  }

  evaluate(values: ArrayLike<Items>): number {
    const all = Array.from(values).flat();
    const { size } = new Set(all);
    return all.length - size + Math.max(0, this.itemCount - size);
  }

  override reset(_values: ArrayLike<Items>, collections: readonly (Collection | undefined)[] = []): void {
    this.collections = collections as readonly Collection[];
    this.isOneFamily = this.collections.every(({ family }) => family === this.collections[0].family);
  }

  override proposeEdit(input: number, edit: Edit): void {
    if (this.isOneFamily) this.growth += edit.size - edit.collection.size;
    else this.edits.set(input, edit);
  }

  override calculateDelta(current: number): number {
    const { growth, edits } = this;
    this.growth = 0;
    if (this.isOneFamily) return this.itemCount > 0 ? -growth : 0;
    const after = this.collections.map((collection, input) => (edits.get(input) ?? collection).toArray());
    edits.clear();
    return this.evaluate(after) - current;
  }

  override mayDisallowMoves(): boolean {
    return false;
  }

  override bounds(): Interval {
    return { lower: 0, upper: Infinity };
  }

  override isInteger(): boolean {
    return true;
  }
}
