import type { Expander, Expression, Input, Interval } from '@oneway/core';
import { BucketConstraint, Buckets } from '../base/buckets.js';
import { isPoint } from '../base/intervals.js';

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
