import type { DomainStore, Expander, Expression, Filtering, Input, Interval, PackingRule, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { BucketConstraint, Buckets } from '../base/buckets.js';
import { isPoint } from '../base/intervals.js';
import { areWhole, LIST } from '../base/settings.js';
import { packingFilter } from './filters/bin-packing-filter.js';

/**
 * By how much the bins' loads exceed their limits, or differ from them if `isExact`. An item whose bin does not exist
 * counts with its size, and at least 1. The inputs are each item's bin, and then each bin's limit.
 */
export class BinPacking extends BucketConstraint {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'binPacking',
    sample: { sizes: LIST, exact: true },
    encode: ({ sizes, isExact }: BinPacking) => ({ sizes, exact: isExact }),
    decode: (inputs, { sizes, exact }) =>
      new BinPacking(inputs.slice(0, sizes.length), sizes, inputs.slice(sizes.length), exact),
    accepts: (inputs, { sizes }) =>
      sizes.length <= inputs.length && areWhole(inputs.slice(0, sizes.length)) && sizes.every((size) => size >= 0),
  });

  readonly sizes: Float64Array;
  private readonly binCount: number;

  constructor(
    bins: readonly (Input | number)[],
    sizes: ArrayLike<number>,
    limits: readonly (Input | number)[],
    readonly isExact: boolean,
  ) {
    super([...bins, ...limits]);
    this.sizes = Float64Array.from(sizes);
    this.binCount = limits.length;
  }

  override bounds(inputs: readonly Interval[]): Interval {
    const load = new Float64Array(this.binCount + 1);
    this.sizes.forEach((size, item) => isPoint(inputs[item]) && (load[this.bucketFor(inputs[item].lower)] += size));
    const overloads = inputs.slice(this.sizes.length).map(({ upper }, bin) => Math.max(0, load[bin] - upper));
    return { lower: overloads.reduce((total, overload) => total + overload, 0), upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && this.sizes.every(Number.isInteger);
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    const [bins, limits] = [inputs.slice(0, this.sizes.length), inputs.slice(this.sizes.length)];
    const strays = expander.valuesOf(bins).filter((bin) => this.bucketFor(bin) === this.binCount);
    const straySizes = this.sizes.map((size) => Math.max(1, size));
    const overloads = limits.map((limit, bin) => expander.count(bins, bin, this.sizes).minus(limit));
    return expander.sum([
      ...strays.map((bin) => expander.count(bins, bin, straySizes)),
      ...overloads.map((overload) => expander.excess(overload, 0)),
      ...(this.isExact ? overloads.map((overload) => expander.excess(overload.times(-1), 0)) : []),
    ]);
  }

  override asPacking(inputs: readonly View[]): PackingRule {
    const { sizes } = this;
    return { bins: inputs.slice(0, sizes.length), sizes, limits: inputs.slice(sizes.length) };
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    store.addFilter(packingFilter(store, this.asPacking(inputs)));
    return 'partial';
  }

  protected fill(values: ArrayLike<number>): Buckets {
    const buckets = new Buckets(this.binCount + 1);
    for (let input = 0; input < values.length; input++) this.enter(buckets, input, values[input], 1);
    return buckets;
  }

  protected follow(input: number, from: number): void {
    if (input < this.sizes.length) this.enter(this.buckets, input, from, -1);
    this.enter(this.buckets, input, this.values[input], 1);
  }

  protected isToBlame(input: number): boolean {
    if (input >= this.sizes.length) return this.buckets.missOf(input - this.sizes.length) > 0;
    return this.buckets.overfullCount === 0 || this.buckets.isOverfull(this.bucketFor(this.values[input]));
  }

  private enter(buckets: Buckets, input: number, value: number, sign: number): void {
    if (input >= this.sizes.length)
      return buckets.limit(input - this.sizes.length, this.isExact ? value : -Infinity, value);
    const bucket = this.bucketFor(value);
    buckets.add(bucket, sign * (bucket < this.binCount ? this.sizes[input] : Math.max(1, this.sizes[input])));
  }

  private bucketFor(bin: number): number {
    return bin >= 0 && bin < this.binCount ? bin | 0 : this.binCount;
  }
}
