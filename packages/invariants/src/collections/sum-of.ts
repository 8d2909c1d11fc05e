import {
  type Collection,
  type Edit,
  type Input,
  type Interval,
  type Items,
  remember,
  type SummaryKind,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isCollection } from '../base/collection-inputs.js';
import { CollectionInvariant } from '../base/collection-invariant.js';
import { RunningTotals } from './running-totals.js';

class WeightTotals extends RunningTotals {
  constructor(
    collection: Collection,
    private readonly weights: Float64Array,
  ) {
    super(collection);
  }

  protected amountAt(position: number): number {
    return this.weights[this.collection.items[position]];
  }
}

/** What all the sums over one array of weights share. */
interface Shared extends SummaryKind<WeightTotals>, Interval {
  readonly isInteger: boolean;
}

const sharedByWeights = new WeakMap<Float64Array, Shared>();

/** The total of `weights[item]` over a list or set. */
export class SumOf extends CollectionInvariant {
  static readonly codec = libraryCodec({
    name: 'sumOf',
    sample: { weights: new Float64Array(0) },
    encode: ({ weights }: SumOf) => ({ weights }),
    decode: ([collection], { weights }, { pool }) => new SumOf(collection, pool.intern(weights)),
    accepts: (inputs, { weights }) => inputs.length === 1 && isCollection(inputs[0], weights.length),
  });

  override readonly ignoresOrder = true;
  private readonly shared: Shared;

  constructor(
    collection: Input | number,
    readonly weights: Float64Array,
  ) {
    super(collection);
    this.shared = remember(sharedByWeights, weights, () => ({
      create: (own: Collection) => new WeightTotals(own, weights),
      lower: weights.reduce((total, weight) => total + Math.min(0, weight), 0),
      upper: weights.reduce((total, weight) => total + Math.max(0, weight), 0),
      isInteger: weights.every(Number.isInteger),
    }));
  }

  evaluate(values: ArrayLike<Items>): number {
    return values[0].reduce((total, item) => total + this.weights[item], 0);
  }

  valueAfter({ collection, pieces, count }: Edit): number {
    const own = collection.summary(this.shared);
    let total = 0;
    for (let at = 0; at < count; at++) {
      const { source, from, end, first } = pieces[at];
      if (!source || end - from === 1) {
        total += this.weights[first];
        continue;
      }
      const totals = source === collection ? own : source.findSummary(this.shared);
      if (totals) total += totals.between(from, end);
      else for (let position = from; position < end; position++) total += this.weights[source.items[position]];
    }
    return total;
  }

  override valueWith(_collection: Collection, item: number, _position: number, current: number): number {
    return current + this.weights[item];
  }

  override itemAmounts(): Float64Array {
    return this.weights;
  }

  override bounds(): Interval {
    return this.shared;
  }

  override isInteger(): boolean {
    return this.shared.isInteger;
  }
}
