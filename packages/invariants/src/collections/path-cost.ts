import {
  type Collection,
  type Edit,
  type Input,
  type Interval,
  type Items,
  NONE,
  type PathCosts,
  type Piece,
  remember,
  type SummaryKind,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isList } from '../base/collection-inputs.js';
import { CollectionInvariant } from '../base/collection-invariant.js';
import { LIST } from '../base/settings.js';
import { hasPlaces, LegCosts, MEASURE, placeCount } from './legs.js';
import { RunningTotals } from './running-totals.js';
import { worstCase } from './worst-case.js';

/** The legs that lead to each position, or back from it. */
class LegTotals extends RunningTotals {
  constructor(
    collection: Collection,
    private readonly legs: LegCosts,
    private readonly isBackward: boolean,
  ) {
    super(collection);
  }

  protected amountAt(position: number): number {
    if (position === 0) return 0;
    const { items } = this.collection;
    return this.isBackward
      ? this.legs.between(items[position], items[position - 1])
      : this.legs.between(items[position - 1], items[position]);
  }
}

const kindsByLegs = new WeakMap<LegCosts, SummaryKind<LegTotals>[]>();

/** The cost of the path along a list. */
export class PathCost extends CollectionInvariant implements PathCosts {
  static readonly codec = libraryCodec({
    name: 'pathCost',
    sample: { costs: LIST, ...MEASURE, start: 0, end: 0, closed: false },
    encode: ({ legs, start, end, isClosed }: PathCost) => ({
      costs: legs.numbers,
      ...legs.measure,
      start,
      end,
      closed: isClosed,
    }),
    decode: ([list], { costs, start, end, closed, ...measure }, decoding) =>
      new PathCost(list, LegCosts.decode(costs, measure, decoding), start, end, closed),
    accepts: (inputs, { costs, start, end, closed, ...measure }) =>
      inputs.length === 1 &&
      isList(inputs[0], placeCount(costs, measure)) &&
      hasPlaces(costs, measure, [start, end]) &&
      !(closed && Math.max(start, end) !== NONE),
  });

  private readonly forward: SummaryKind<LegTotals>;
  private readonly backward: SummaryKind<LegTotals>;

  constructor(
    list: Input | number,
    readonly legs: LegCosts,
    readonly start: number,
    readonly end: number,
    readonly isClosed: boolean,
  ) {
    super(list);
    [this.forward, this.backward] = remember(kindsByLegs, legs, () =>
      [false, true].map((isBackward) => ({ create: (own: Collection) => new LegTotals(own, legs, isBackward) })),
    );
  }

  evaluate(values: ArrayLike<Items>): number {
    const items = values[0];
    let total = 0;
    for (let at = 1; at < items.length; at++) total += this.legs.between(items[at - 1], items[at]);
    return items.length === 0 ? 0 : total + this.endsOf(items[0], items[items.length - 1]);
  }

  valueAfter({ collection, pieces, count }: Edit): number {
    const forward = collection.summary(this.forward);
    const backward = collection.summary(this.backward);
    let total = 0;
    for (let at = 0; at < count; at++) {
      const { source, from, end, isReversed, first } = pieces[at];
      if (at > 0) total += this.legs.between(pieces[at - 1].last, first);
      if (source === collection) total += end - from > 1 ? (isReversed ? backward : forward).between(from + 1, end) : 0;
      else if (source && end - from > 1) total += this.costWithin(pieces[at], source);
    }
    return count === 0 ? 0 : total + this.endsOf(pieces[0].first, pieces[count - 1].last);
  }

  override valueWith({ items, size }: Collection, item: number, position: number, current: number): number {
    if (size === 0) return this.endsOf(item, item);
    const before = position > 0 ? items[position - 1] : this.isClosed ? items[size - 1] : this.start;
    const after = position < size ? items[position] : this.isClosed ? items[0] : this.end;
    return current + this.leg(before, item) + this.leg(item, after) - this.leg(before, after);
  }

  override pathCosts(): PathCosts {
    return this;
  }

  override bounds(): Interval {
    const { side, least, most } = this.legs;
    return worstCase((side + 1) * Math.min(0, least), (side + 1) * Math.max(0, most));
  }

  override isInteger(): boolean {
    return this.legs.isInteger;
  }

  /** The cost along a piece of another list, which has no totals of these legs if its own costs are different. */
  private costWithin(piece: Piece, source: Collection): number {
    const totals = source.findSummary(piece.isReversed ? this.backward : this.forward);
    if (totals) return totals.between(piece.from + 1, piece.end);
    let total = 0;
    for (let at = 1; at < piece.size; at++) total += this.legs.between(piece.at(at - 1), piece.at(at));
    return total;
  }

  private endsOf(first: number, last: number): number {
    return this.isClosed ? this.legs.between(last, first) : this.leg(this.start, first) + this.leg(last, this.end);
  }

  private leg(from: number, to: number): number {
    return from === NONE || to === NONE ? 0 : this.legs.between(from, to);
  }
}

/** One whose costs come from a function. That cannot be written down, and a subclass has no codec. */
export class ComputedPathCost extends PathCost {}
