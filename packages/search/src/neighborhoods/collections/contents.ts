import type { Collection, Edit, Move } from '@oneway/core';

/** What some collections are to hold, item by item. Unlike edits, that stays true whatever is done to them meanwhile. */
export type Contents = Map<Collection, ArrayLike<number>>;

/** The items after an edit, in the order in which a set would store them too. */
export function itemsAfter({ pieces, count, size }: Edit): Int32Array {
  const items = new Int32Array(size);
  for (let at = 0, filled = 0; at < count; at++)
    for (let offset = 0; offset < pieces[at].size; offset++) items[filled++] = pieces[at].at(offset);
  return items;
}

/** Adds the edits that lead from the collections as they are to some contents, in pieces that are as long as can be. */
export function addEdits(move: Move, contents: Contents): Move {
  for (const [collection, items] of contents) {
    const { family } = collection;
    const edit = move.edit(collection);
    for (let at = 0, length = 1; at < items.length; at += length, length = 1) {
      const [source, first] = [family.holderOf(items[at]), family.position[items[at]]];
      while (source && first + length < source.size && source.items[first + length] === items[at + length]) length++;
      if (source) edit.take(source, first, first + length);
      else edit.add(items[at]);
    }
  }
  return move;
}
