import {
  type Collection,
  type Edit,
  type Input,
  type Interval,
  type Items,
  NONE,
  type Piece,
  type SummaryKind,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isCollection, isList } from '../base/collection-inputs.js';
import { CollectionInvariant } from '../base/collection-invariant.js';
import { isCount, LIST } from '../base/settings.js';
import { RunningTotals } from './running-totals.js';

/** Where the items were in an earlier plan, as one list or set sees it. Those of one pool share the arrays. */
export type EarlierPlan = {
  /** By item: the number of the collection that held it, or −1. */
  readonly holders: Float64Array;
  /** By item: the one before it, or −1. It is empty for a set. */
  readonly predecessors: Float64Array;
  /** The number of this collection, and how many items it held. */
  readonly holder: number;
  readonly size: number;
  /** Whether taking in an item that no collection held is a change. */
  readonly countsNew: boolean;
};

/** What the item at each position adds to the count, or the one before it, if the stretch is read backward. */
class ChangeTotals extends RunningTotals {
  constructor(
    collection: Collection,
    private readonly earlier: EarlierPlan,
    private readonly isBackward: boolean,
  ) {
    super(collection);
  }

  protected amountAt(position: number): number {
    if (position === 0) return 0;
    const { items } = this.collection;
    return this.isBackward
      ? amountOf(this.earlier, items[position - 1], items[position])
      : amountOf(this.earlier, items[position], items[position - 1]);
  }
}

/** The count starts at the earlier size. An item that is where it was takes 1 off, and a new one may add 1. */
function amountOf({ holders, predecessors, holder, countsNew }: EarlierPlan, item: number, previous: number): number {
  if (holders[item] !== holder) return countsNew && holders[item] === NONE ? 1 : 0;
  return predecessors.length === 0 || predecessors[item] === previous ? -1 : 0;
}

/** How many items have left a list or set since an earlier plan, follow another item than they did, or are new to the plan. */
export class ChangedItems extends CollectionInvariant {
  static readonly codec = libraryCodec({
    name: 'changedItems',
    sample: { holders: LIST, predecessors: LIST, holder: 0, size: 0, countsNew: false },
    encode: ({ earlier }: ChangedItems): EarlierPlan => earlier,
    decode: ([collection], earlier) => new ChangedItems(collection, earlier),
    accepts: (inputs, { holders, predecessors, holder, size }) =>
      inputs.length === 1 &&
      isCollection(inputs[0], holders.length) &&
      (predecessors.length === 0 || isList(inputs[0], predecessors.length)) &&
      isCount(holder, 0) &&
      holders.filter((own) => own === holder).length === size,
  });

  private readonly forward: SummaryKind<ChangeTotals>;
  private readonly backward: SummaryKind<ChangeTotals>;

  constructor(
    collection: Input | number,
    readonly earlier: EarlierPlan,
  ) {
    super(collection);
    [this.forward, this.backward] = [false, true].map((isBackward) => ({
      create: (own: Collection) => new ChangeTotals(own, earlier, isBackward),
    }));
  }

  evaluate(values: ArrayLike<Items>): number {
    const [{ earlier }, items] = [this, values[0]];
    return items.reduce((total, item, at) => total + amountOf(earlier, item, items[at - 1] ?? NONE), earlier.size);
  }

  valueAfter({ collection, pieces, count }: Edit): number {
    let total = this.earlier.size;
    for (let at = 0; at < count; at++) {
      total += amountOf(this.earlier, pieces[at].first, at > 0 ? pieces[at - 1].last : NONE);
      if (pieces[at].size > 1) total += this.afterFirst(pieces[at], collection);
    }
    return total;
  }

  override valueWith({ items, size }: Collection, item: number, position: number, current: number): number {
    const { earlier } = this;
    const before = position > 0 ? items[position - 1] : NONE;
    const total = current + amountOf(earlier, item, before);
    if (position >= size) return total;
    return total + amountOf(earlier, items[position], item) - amountOf(earlier, items[position], before);
  }

  override bounds(): Interval {
    return { lower: 0, upper: this.earlier.holders.length };
  }

  override isInteger(): boolean {
    return true;
  }

  /** A stretch of another collection is walked, since summaries for it would take one for each pair of collections. */
  private afterFirst(piece: Piece, collection: Collection): number {
    if (piece.source === collection)
      return collection.summary(piece.isReversed ? this.backward : this.forward).between(piece.from + 1, piece.end);
    let total = 0;
    for (let at = 1; at < piece.size; at++) total += amountOf(this.earlier, piece.at(at), piece.at(at - 1));
    return total;
  }
}
