import type {
  Domains,
  DomainStore,
  Expander,
  Expression,
  Filtering,
  ImplicitConstraint,
  Input,
  Interval,
  View,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { BucketConstraint, Buckets } from '../base/buckets.js';
import { isPoint } from '../base/intervals.js';
import { isCount } from '../base/settings.js';
import { Inputs } from '../implicit/inputs.js';
import { Permutation } from '../implicit/permutation.js';
import { cardinalityFilter } from './filters/cardinality-filter.js';

/** How often a value should come up. */
export interface Quota {
  /** The value that is counted. */
  readonly value: number;
  /** The fewest times; 0 by default. */
  readonly min?: number;
  /** The most times; no limit by default. */
  readonly max?: number;
}

/** By how much the counts of the listed values miss their quotas, together. */
export class Cardinality extends BucketConstraint {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'cardinality',
    sample: { values: [], least: [], most: [] },
    encode: ({ quotas, inputs }: Cardinality) => ({
      values: quotas.map(({ value }) => value),
      least: quotas.map(({ min = 0 }) => min),
      most: quotas.map(({ min = 0, max = Infinity }) => Math.min(max, Math.max(min, inputs.length))),
    }),
    decode: (inputs, { values, least, most }) =>
      new Cardinality(
        inputs,
        values.map((value, at) => ({ value, min: least[at], max: most[at] })),
      ),
    accepts: (_, { values, least, most }) =>
      [least.length, most.length, new Set(values).size].every((length) => length === values.length) &&
      least.every((min, at) => isCount(min, 0) && isCount(most[at], min)),
  });

  private readonly bucketOf: Map<number, number>;

  constructor(
    inputs: readonly (Input | number)[],
    readonly quotas: readonly Quota[],
  ) {
    super(inputs);
    this.bucketOf = new Map(quotas.map(({ value }, bucket) => [value, bucket]));
  }

  override bounds(inputs: readonly Interval[]): Interval {
    const fixed = inputs.filter(isPoint).map(({ lower }) => lower);
    const buckets = this.fill(fixed);
    const excess = buckets.total((bucket) => buckets.excessOf(bucket));
    const lack = buckets.total((bucket) => buckets.lackOf(bucket));
    return { lower: excess + Math.max(0, lack - (inputs.length - fixed.length)), upper: Infinity };
  }

  override isInteger(): boolean {
    return true;
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    return expander.sum(
      this.quotas.flatMap(({ value, min = 0, max = Infinity }) => {
        const count = expander.count(inputs, value);
        return [expander.excess(count, max), expander.excess(count.times(-1), -min)];
      }),
    );
  }

  /** Where the least counts leave no input over, the inputs are a permutation of those values. */
  override asImplicitConstraint(inputs: readonly View[], domains: Domains): ImplicitConstraint | undefined {
    const { quotas } = this;
    if (quotas.reduce((total, { min = 0 }) => total + min, 0) !== inputs.length) return undefined;
    if (
      quotas.some(
        ({ value, min = 0, max = Infinity }) => min > max || !Number.isInteger(min) || !Number.isInteger(value),
      )
    )
      return undefined;
    const roomFor = (value: number): number => quotas[this.bucketFor(value)]?.min ?? 0;
    return new Permutation(new Inputs(inputs, domains), { roomFor, values: quotas.map(({ value }) => value) });
  }

  override addFilters(store: DomainStore, xs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    const limits = this.quotas.map(({ value, min = 0, max = Infinity }) => ({ value, min, max }));
    store.addFilter(cardinalityFilter(store, xs, limits));
    return 'partial';
  }

  protected fill(values: ArrayLike<number>): Buckets {
    const buckets = new Buckets(this.quotas.length + 1);
    this.quotas.forEach(({ min = 0, max = Infinity }, bucket) => buckets.limit(bucket, min, max));
    buckets.limit(this.quotas.length, 0, Infinity);
    for (let input = 0; input < values.length; input++) buckets.add(this.bucketFor(values[input]), 1);
    return buckets;
  }

  protected follow(input: number, from: number): void {
    this.buckets.add(this.bucketFor(from), -1);
    this.buckets.add(this.bucketFor(this.values[input]), 1);
  }

  protected isToBlame(input: number): boolean {
    return this.buckets.shouldGive(this.bucketFor(this.values[input]));
  }

  /** The last bucket takes the values without a quota. */
  private bucketFor(value: number): number {
    return this.bucketOf.get(value) ?? this.quotas.length;
  }
}
