import {
  type Collection,
  type Edit,
  type Input,
  type Interval,
  type Items,
  remember,
  Summary,
  type SummaryKind,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isList } from '../base/collection-inputs.js';
import { CollectionInvariant } from '../base/collection-invariant.js';
import { LIST } from '../base/settings.js';
import { SHORT_PIECE, Stretches, withIndex } from './stretches.js';

/** Where a stretch's description has its total change, and by how much the load rises within it at most. */
const [TOTAL, RISE] = [0, 1];

class LoadStretches extends Stretches {
  constructor(
    collection: Collection,
    isReversed: boolean,
    private readonly change: Float64Array,
  ) {
    super(collection, isReversed);
  }

  protected describe(item: number, into: number): void {
    this.cells[into + TOTAL] = this.cells[into + RISE] = this.change[item];
  }

  protected join(first: number, second: number, _from: number, _to: number, into: number): void {
    const { cells } = this;
    cells[into + TOTAL] = cells[first + TOTAL] + cells[second + TOTAL];
    cells[into + RISE] = Math.max(cells[first + RISE], cells[first + TOTAL] + cells[second + RISE]);
  }
}

/** The loads along a list as it is now. */
class Loads extends Summary {
  /** By number of items served: the load, and its peak so far. By number of items left: by how much it will rise at most. */
  loads = new Float64Array(16);
  peaks = new Float64Array(16);
  rises = new Float64Array(16);
  readonly forward: Stretches;
  readonly backward: Stretches;

  constructor(
    private readonly collection: Collection,
    private readonly change: Float64Array,
  ) {
    super();
    this.forward = new LoadStretches(collection, false, change);
    this.backward = new LoadStretches(collection, true, change);
  }

  /** Brings the arrays up to date. */
  current(): this {
    if (Math.min(this.head, this.tail) < this.collection.size) this.extend();
    return this;
  }

  private extend(): void {
    const { change } = this;
    const { items, size } = this.collection;
    const loads = (this.loads = withIndex(this.loads, size));
    const peaks = (this.peaks = withIndex(this.peaks, size));
    const rises = (this.rises = withIndex(this.rises, size));
    for (let at = this.head; at < size; at++) {
      loads[at + 1] = loads[at] + change[items[at]];
      peaks[at + 1] = Math.max(peaks[at], loads[at + 1]);
    }
    for (let left = this.tail; left < size; left++)
      rises[left + 1] = Math.max(0, change[items[size - 1 - left]] + rises[left]);
    this.head = this.tail = size;
  }
}

/** What all the peaks of one array of changes share. */
interface Shared extends SummaryKind<Loads>, Interval {
  readonly isInteger: boolean;
}

const sharedByChange = new WeakMap<Float64Array, Shared>();

/** The highest running total of `change[item]` along a list. The total starts at 0, which counts. */
export class PeakLoad extends CollectionInvariant {
  static readonly codec = libraryCodec({
    name: 'peakLoad',
    sample: { change: LIST },
    encode: ({ change }: PeakLoad) => ({ change }),
    decode: ([list], { change }, { pool }) => new PeakLoad(list, pool.intern(change)),
    accepts: (inputs, { change }) => inputs.length === 1 && isList(inputs[0], change.length),
  });

  private readonly shared: Shared;

  constructor(
    list: Input | number,
    readonly change: Float64Array,
  ) {
    super(list);
    this.shared = remember(sharedByChange, change, () => ({
      create: (own: Collection) => new Loads(own, change),
      lower: 0,
      upper: change.reduce((total, amount) => total + Math.max(0, amount), 0),
      isInteger: change.every(Number.isInteger),
    }));
  }

  evaluate(values: ArrayLike<Items>): number {
    let [load, peak] = [0, 0];
    for (const item of values[0]) peak = Math.max(peak, (load += this.change[item]));
    return peak;
  }

  valueAfter({ collection, pieces, count, head }: Edit): number {
    const own = collection.summary(this.shared).current();
    let load = own.loads[head];
    let peak = own.peaks[head];
    for (let at = head > 0 ? 1 : 0; at < count; at++) {
      const piece = pieces[at];
      const { source, from, end, isReversed, size } = piece;
      const loads = size > SHORT_PIECE ? source?.findSummary(this.shared) : undefined;
      if (!loads) {
        for (let offset = 0; offset < size; offset++) peak = Math.max(peak, (load += this.change[piece.at(offset)]));
      } else if (at === count - 1 && end === source?.size && !isReversed) {
        peak = Math.max(peak, load + loads.current().rises[size]);
      } else {
        const stretch = (isReversed ? loads.backward : loads.forward).between(from, end);
        peak = Math.max(peak, load + stretch[RISE]);
        load += stretch[TOTAL];
      }
    }
    return peak;
  }

  override valueWith(collection: Collection, item: number, position: number): number {
    const { loads, peaks, rises } = collection.summary(this.shared).current();
    return Math.max(peaks[position], loads[position] + this.change[item] + rises[collection.size - position]);
  }

  override bounds(): Interval {
    return this.shared;
  }

  override isInteger(): boolean {
    return this.shared.isInteger;
  }
}
