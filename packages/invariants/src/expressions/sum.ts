import {
  DISALLOWED,
  type DomainStore,
  type Expander,
  type Expression,
  type Filtering,
  type Input,
  type Interval,
  Invariant,
  kernel,
  type Kernel,
  type LinearMeaning,
  TOTAL,
  type View,
  warnOfUnknownOptions,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { negated } from '../base/filtering.js';
import { ANY_RANGE, isRange } from '../base/settings.js';

const PLAIN_SUM: Kernel = { kind: TOTAL, pivot: 0 };

/** The sum of its inputs. With bounds, it disallows a move that takes it outside them, or further outside. */
export class Sum extends Invariant {
  static override readonly isExpansionExact = true;

  /** How files and other threads get one. */
  static readonly codec = libraryCodec({
    name: 'sum',
    sample: ANY_RANGE,
    encode: ({ lower, upper }: Sum) => ({ lower, upper }),
    decode: (inputs, limits) => new Sum(inputs, limits),
    accepts: (_, limits) => isRange(limits),
  });

  /** @internal */
  readonly lower: number;
  /** @internal */
  readonly upper: number;
  private pending = 0;

  /** Give coefficients with the inputs: `new Sum([x.times(2), y], { upper: 10 })`. */
  constructor(inputs: readonly (Input | number)[], bounds?: Partial<Interval>) {
    super(inputs);
    warnOfUnknownOptions('Sum', bounds, { lower: true, upper: true });
    this.lower = bounds?.lower ?? -Infinity;
    this.upper = bounds?.upper ?? Infinity;
  }

  evaluate(values: ArrayLike<number>): number {
    let total = 0;
    for (let i = 0; i < values.length; i++) total += values[i];
    return total;
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression | undefined {
    const mayDisallow = expander.purpose === 'probing' || this.constructor !== Sum;
    return this[kernel]() || !mayDisallow ? expander.sum(inputs) : undefined;
  }

  override linearMeaning(): LinearMeaning | undefined {
    return this.constructor === Sum ? { kind: 'sum', lower: this.lower, upper: this.upper } : undefined;
  }

  override proposeChange(_input: number, from: number, to: number): void {
    this.pending += to - from;
  }

  override calculateDelta(current: number): number {
    const delta = this.pending;
    this.pending = 0;
    const leaves = delta > 0 ? current + delta > this.upper : delta < 0 && current + delta < this.lower;
    return leaves ? DISALLOWED : delta;
  }

  override mayDisallowMoves(): boolean {
    return !this[kernel]();
  }

  /** @internal */
  override [kernel](): Kernel | undefined {
    const isPlain = this.constructor === Sum && this.lower === -Infinity && this.upper === Infinity;
    return isPlain ? PLAIN_SUM : undefined;
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return {
      lower: inputs.reduce((total, { lower }) => total + lower, 0),
      upper: inputs.reduce((total, { upper }) => total + upper, 0),
    };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (this.constructor !== Sum) return 'none';
    store.addSumFilter([...inputs, negated(result)], { lower: 0, upper: 0 });
    return 'exact';
  }
}
