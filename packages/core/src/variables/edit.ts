import type { Collection } from './collection.js';

/** A stretch of a collection as it is now, or a single item. */
export class Piece {
  /** Where the stretch is from. There is none for a single item. */
  source: Collection | undefined = undefined;
  /** Its positions there, from `from` up to but not including `end`. */
  from = 0;
  end = 0;
  /** Whether it is read from its end. */
  isReversed = false;
  /** Its first and last item, as it is read. */
  first = 0;
  last = 0;

  /** How many items it has. There is at least one. */
  get size(): number {
    return this.end - this.from;
  }

  /** The item at an offset into it, as it is read. */
  at(offset: number): number {
    return this.source ? this.source.items[this.isReversed ? this.end - 1 - offset : this.from + offset] : this.first;
  }
}

/**
 * What a collection will be after a move: some pieces, end to end. Every usual move needs only a few, however long the lists
 * are, so an invariant that has summaries of the pieces can price it in constant time (Vidal and others, 2013).
 */
export class Edit {
  /** The pieces, at positions 0 to `count − 1`. */
  readonly pieces: Piece[] = [];
  /** How many pieces there are. */
  count = 0;
  /** How many items they have together. */
  size = 0;

  /** @internal */
  constructor(
    /** The collection that it changes, which is still as it was. */
    public collection: Collection,
  ) {}

  /** How many items at the front stay as they are. */
  get head(): number {
    const piece = this.pieces[0];
    return this.count > 0 && piece.source === this.collection && piece.from === 0 && !piece.isReversed ? piece.end : 0;
  }

  /** How many items at the back stay as they are, beyond those. */
  get tail(): number {
    if (this.count === 0) return 0;
    const { source, from, end, isReversed } = this.pieces[this.count - 1];
    return source === this.collection && end === source.size && !isReversed && from >= this.head ? end - from : 0;
  }

  /** Appends the items that a collection has from position `from` up to but not including `end`. */
  take(source: Collection, from: number, end: number = source.size, isReversed = false): this {
    if (from >= end) return this;
    const { items } = source;
    return isReversed
      ? this.push(source, from, end, end - from > 1, items[end - 1], items[from])
      : this.push(source, from, end, false, items[from], items[end - 1]);
  }

  /** Appends one item. */
  add(item: number): this {
    return this.push(undefined, 0, 1, false, item, item);
  }

  /** The item that will be at a position, or −1. */
  at(position: number): number {
    for (let at = 0, offset = position; at < this.count && offset >= 0; offset -= this.pieces[at++].size)
      if (offset < this.pieces[at].size) return this.pieces[at].at(offset);
    return -1;
  }

  /** The position that an item will have, or −1. */
  positionOf(item: number): number {
    for (let at = 0, before = 0; at < this.count; before += this.pieces[at++].size) {
      const { source, from, end, isReversed, first } = this.pieces[at];
      const now = source ? source.positionOf(item) : first === item ? 0 : -1;
      if (now >= from && now < end) return before + (isReversed ? end - 1 - now : now - from);
    }
    return -1;
  }

  /** The items that there will be; of a set, in ascending order. */
  toArray(): number[] {
    const items: number[] = [];
    for (let at = 0; at < this.count; at++)
      for (let offset = 0; offset < this.pieces[at].size; offset++) items.push(this.pieces[at].at(offset));
    return this.collection.isOrdered ? items : items.sort((a, b) => a - b);
  }

  /** @internal Makes this the edit that empties a collection. */
  restart(collection: Collection): this {
    this.collection = collection;
    this.count = this.size = 0;
    return this;
  }

  /** @internal */
  append({ pieces, count }: Edit): void {
    for (let at = 0; at < count; at++) {
      const { source, from, end, isReversed, first, last } = pieces[at];
      this.push(source, from, end, isReversed, first, last);
    }
  }

  private push(
    source: Collection | undefined,
    from: number,
    end: number,
    isReversed: boolean,
    first: number,
    last: number,
  ): this {
    if (this.count === this.pieces.length) this.pieces.push(new Piece());
    const piece = this.pieces[this.count++];
    piece.source = source;
    piece.from = from;
    piece.end = end;
    piece.isReversed = isReversed;
    piece.first = first;
    piece.last = last;
    this.size += end - from;
    return this;
  }
}
