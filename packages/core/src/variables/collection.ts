import { IndexSet } from '../collections/index-set.js';
import { type CollectionDomain, NONE, type Pool } from './items.js';
import type { Summary } from './summary.js';

/** Makes a summary. Invariants that use the same kind share one summary of each collection. */
export interface SummaryKind<Own extends Summary> {
  create(collection: Collection): Own;
}

/** The collections that share a pool of items, as a search has them now. Without `partition` or `disjoint`, each is alone. */
export class Family {
  readonly collections: Collection[] = [];
  /** The items, in ascending order. */
  readonly items: Int32Array;
  /** Whether a hard constraint asks for each item to be in one of the collections. */
  readonly isPartition: boolean;
  /** By item: the place in `collections` of the one that holds it, or −1; and its position in that one. */
  readonly holder: Int32Array;
  readonly position: Int32Array;
  /** The items that no collection holds. */
  readonly loose: IndexSet;

  /** @internal */
  constructor({ items, isPartition }: Pool) {
    const span = (items.at(-1) ?? NONE) + 1;
    this.items = items;
    this.isPartition = isPartition;
    this.holder = new Int32Array(span).fill(NONE);
    this.position = new Int32Array(span);
    this.loose = new IndexSet(span);
  }

  /** The collection that holds an item. */
  holderOf(item: number): Collection | undefined {
    return this.holder[item] >= 0 ? this.collections[this.holder[item]] : undefined;
  }
}

/** A list or set variable, as a search has it now. Read it; change it through moves. */
export class Collection {
  /** Its node, which is the `index` of the variable. */
  readonly index: number;
  /** Its place in `family.collections`. */
  readonly place: number;
  /** True for a list. A set has its items in no particular order. */
  readonly isOrdered: boolean;
  /** The items, at positions 0 to `size − 1`. The array may be replaced by a commit. */
  items = new Int32Array(8);
  /** How many items it holds. */
  size = 0;
  /** No move may change the positions before this one. It is Infinity if the whole collection is pinned. */
  readonly firstFree: number;
  /** Grows with every change. */
  version = 0;
  private readonly kinds: SummaryKind<Summary>[] = [];
  private readonly summaries: Summary[] = [];

  /** @internal */
  constructor(
    /** @internal */
    readonly domain: CollectionDomain,
    /** The collections that it shares its items with. */
    readonly family: Family,
    /** By item: 1 for those that it may hold. */
    private readonly isAllowed: Uint8Array,
    /** @internal Its place among all the collections of its state. */
    readonly serial: number,
  ) {
    this.index = domain.node;
    this.isOrdered = domain.isOrdered;
    this.firstFree = domain.pinned?.isWhole ? Infinity : (domain.pinned?.items.length ?? 0);
    this.place = family.collections.push(this) - 1;
  }

  /** Whether it may hold an item. */
  allows(item: number): boolean {
    return this.isAllowed[item] === 1;
  }

  /** The position of an item, or −1. */
  positionOf(item: number): number {
    return this.family.holder[item] === this.place ? this.family.position[item] : NONE;
  }

  /** Its summary of this kind, which may be out of date beyond its `head` and `tail`. */
  summary<Own extends Summary>(kind: SummaryKind<Own>): Own {
    const known = this.findSummary(kind);
    if (known) return known;
    const summary = kind.create(this);
    this.kinds.push(kind);
    this.summaries.push(summary);
    return summary;
  }

  /** The same, if it has one already. Ask this of another collection than your own, whose items your data may not cover. */
  findSummary<Own extends Summary>(kind: SummaryKind<Own>): Own | undefined {
    const { kinds, summaries } = this;
    for (let at = 0; at < kinds.length; at++) if (kinds[at] === kind) return summaries[at] as Own;
    return undefined;
  }

  /** A copy of the items; of a set, in ascending order. */
  toArray(): number[] {
    const items = new Array<number>(this.size);
    for (let at = 0; at < items.length; at++) items[at] = this.items[at];
    return this.isOrdered ? items : items.sort((a, b) => a - b);
  }

  /** @internal Keeps `head` items at the front and `tail` at the back, and puts `count` from `source` between them. */
  splice(head: number, tail: number, source: ArrayLike<number>, first: number, count: number): void {
    const size = head + count + tail;
    if (size > this.items.length) {
      const larger = new Int32Array(2 * size);
      larger.set(this.items);
      this.items = larger;
    }
    const { items, place, summaries } = this;
    const { holder, position, loose } = this.family;
    const shift = size - this.size;
    if (shift > 0) for (let at = size - 1; at >= size - tail; at--) position[(items[at] = items[at - shift])] = at;
    if (shift < 0) for (let at = size - tail; at < size; at++) position[(items[at] = items[at - shift])] = at;
    for (let at = head; at < head + count; at++) {
      const item = (items[at] = source[first + at - head]);
      position[item] = at;
      holder[item] = place;
      loose.delete(item);
    }
    this.size = size;
    this.version++;
    for (let at = 0; at < summaries.length; at++) {
      summaries[at].head = Math.min(summaries[at].head, head);
      summaries[at].tail = Math.min(summaries[at].tail, tail);
    }
  }

  /** @internal Lets go of all but `head` items at the front and `tail` at the back. `splice` must follow. */
  release(head: number, tail: number): void {
    const { holder, loose } = this.family;
    for (let at = head; at < this.size - tail; at++) {
      holder[this.items[at]] = NONE;
      loose.add(this.items[at]);
    }
  }
}
