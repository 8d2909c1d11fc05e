import { type Collection, type Family, Growable, IndexSet, type Move } from '@oneway/core';

/** What the collections held before a round touched them. */
export class UndoLog {
  /** The places of the touched collections. */
  readonly touched: IndexSet;
  /** Their items, end to end, and where those of each end. */
  private readonly items = new Growable(Int32Array);
  private readonly ends = new Growable(Int32Array);

  constructor(private readonly family: Family) {
    this.touched = new IndexSet(family.collections.length);
  }

  clear(): void {
    this.touched.clear();
    this.items.length = this.ends.length = 0;
  }

  /** Notes a collection that is about to change. */
  save({ place, items, size }: Collection): void {
    if (this.touched.has(place)) return;
    this.touched.add(place);
    for (let at = 0; at < size; at++) this.items.push(items[at]);
    this.ends.push(this.items.length);
  }

  /** Writes the move that puts everything back, in stretches that are as long as possible. */
  writeUndo(move: Move): void {
    const { collections, holder, position } = this.family;
    const items = this.items.data;
    move.clear();
    for (let own = 0, at = 0; own < this.touched.size; own++) {
      const collection = collections[this.touched.items[own]];
      const end = this.ends.data[own];
      const edit = move.edit(collection);
      while (at < end) {
        const item = items[at++];
        if (holder[item] < 0) {
          edit.add(item);
          continue;
        }
        const source = collections[holder[item]];
        let after = position[item] + 1;
        for (; at < end && after < source.size && source.items[after] === items[at]; at++) after++;
        edit.take(source, position[item], after);
      }
      if (edit.size === collection.size && edit.head === edit.size) move.editCount--;
    }
  }
}
