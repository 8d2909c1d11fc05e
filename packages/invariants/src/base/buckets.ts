import { StatefulConstraint } from './stateful.js';

/** A bucket's four numbers lie side by side, so that a change touches one cache line. */
const LOAD = 0;
const LOWER = 1;
const UPPER = 2;
const WEIGHT = 3;
const STRIDE = 4;

/** Loads that should each stay within limits. Each has a weight, by which a search can tell the stubborn ones apart. */
export class Buckets {
  /** By how much all the loads miss their limits, and the same with each miss times its weight. */
  violation = 0;
  surcharge = 0;
  overfullCount = 0;
  private readonly cells: Float64Array;

  /** Empty buckets with limits of 0. */
  constructor(readonly count: number) {
    this.cells = new Float64Array(STRIDE * count);
  }

  /** By how much the load is above its upper limit; negative when there is room. */
  excessOf(bucket: number): number {
    return this.cells[STRIDE * bucket + LOAD] - this.cells[STRIDE * bucket + UPPER];
  }

  /** By how much the load is below its lower limit; negative when it has some to spare. */
  lackOf(bucket: number): number {
    return this.cells[STRIDE * bucket + LOWER] - this.cells[STRIDE * bucket + LOAD];
  }

  missOf(bucket: number): number {
    return Math.max(0, this.excessOf(bucket), this.lackOf(bucket));
  }

  isOverfull(bucket: number): boolean {
    return this.excessOf(bucket) > 0;
  }

  /** Whether taking from this bucket could help: it is overfull, or none is and it has some to spare. */
  shouldGive(bucket: number): boolean {
    return this.overfullCount > 0 ? this.isOverfull(bucket) : this.lackOf(bucket) < 0;
  }

  total(measure: (bucket: number) => number): number {
    let total = 0;
    for (let bucket = 0; bucket < this.count; bucket++) total += Math.max(0, measure(bucket));
    return total;
  }

  add(bucket: number, amount: number): void {
    this.account(bucket, -1);
    this.cells[STRIDE * bucket + LOAD] += amount;
    this.account(bucket, 1);
  }

  limit(bucket: number, lower: number, upper: number): void {
    this.account(bucket, -1);
    this.cells[STRIDE * bucket + LOWER] = lower;
    this.cells[STRIDE * bucket + UPPER] = upper;
    this.account(bucket, 1);
  }

  /** Adds 1 to the weight of each bucket that misses its limits. */
  raiseWeights(): void {
    for (let bucket = 0; bucket < this.count; bucket++)
      if (this.missOf(bucket) > 0) this.cells[STRIDE * bucket + WEIGHT]++;
    this.surcharge += this.violation;
  }

  private account(bucket: number, sign: number): void {
    const excess = this.excessOf(bucket);
    const miss = excess > 0 ? excess : this.lackOf(bucket);
    if (miss <= 0) return;
    this.violation += sign * miss;
    this.surcharge += sign * miss * this.cells[STRIDE * bucket + WEIGHT];
    if (excess > 0) this.overfullCount += sign;
  }
}

/** A constraint whose violation is that of its buckets. */
export abstract class BucketConstraint extends StatefulConstraint {
  protected buckets = new Buckets(0);

  /** The buckets for the given values of the inputs. */
  protected abstract fill(values: ArrayLike<number>): Buckets;

  evaluate(values: ArrayLike<number>): number {
    const buckets = this.fill(values);
    return buckets.total((bucket) => buckets.missOf(bucket));
  }

  override raiseWeights(): void {
    this.buckets.raiseWeights();
  }

  protected rebuild(): void {
    this.buckets = this.fill(this.values);
  }

  protected read(): number {
    return this.buckets.violation;
  }

  protected override surcharge(): number {
    return this.buckets.surcharge;
  }
}
