import {
  type DomainStore,
  type Expander,
  type Expression,
  type Filtering,
  type Interval,
  Invariant,
  type View,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isFlag, saturated } from '../base/intervals.js';

/** A factor of more values than this would take too many rows to multiply out. */
const MOST_MULTIPLES = 256;

/** The product of its inputs. Dividing out a changed factor is inexact, so a change multiplies them all afresh. */
export class Product extends Invariant {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({ name: 'product', decode: (inputs) => new Product(inputs) });

  override readonly isProduct = true;

  evaluate(values: ArrayLike<number>): number {
    let product = 1;
    for (let i = 0; i < values.length; i++) product = saturated(product * values[i]);
    return product;
  }

  /** Of flags, it is 1 when all are. Otherwise the factor of fewer values picks a multiple of the other. */
  override expand(inputs: readonly Expression[], expander: Expander): Expression | undefined {
    if (expander.purpose === 'probing') return undefined;
    if (inputs.every((input) => isFlag(input, expander)))
      return expander.map(expander.sum(inputs), (count) => +(count === inputs.length));
    if (inputs.length !== 2) return undefined;
    if (inputs[0] === inputs[1]) return expander.map(inputs[0], (value) => this.evaluate([value, value]));
    const sizeOf = (input: Expression): number =>
      input.integer ? expander.rangeOf(input).upper - expander.rangeOf(input).lower + 1 : Infinity;
    const [picker, other] = sizeOf(inputs[0]) <= sizeOf(inputs[1]) ? inputs : inputs.toReversed();
    if (sizeOf(picker) > MOST_MULTIPLES) return undefined;
    const { lower } = expander.rangeOf(picker);
    const multiples = Array.from({ length: sizeOf(picker) }, (_, at) => other.times(lower + at));
    return expander.select(picker.minus(lower), multiples);
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return inputs.reduce(multiplyIntervals, { lower: 1, upper: 1 });
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }

  /** Backwards, for two factors that cannot be negative. Forwards, `bounds` does it. */
  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (inputs.length !== 2) return 'none';
    const [a, b] = inputs;
    const limit = (factor: View, other: View): void => {
      if (store.min(other) > 0) store.atMost(factor, Math.floor(store.max(result) / store.min(other)));
      if (store.min(result) > 0)
        store.atLeast(factor, Math.max(1, Math.ceil(store.min(result) / Math.max(1, store.max(other)))));
    };
    const run = (): void => {
      if (store.min(a) < 0 || store.min(b) < 0) return;
      limit(a, b);
      limit(b, a);
    };
    store.addFilter({ watches: { bounds: [result, a, b] }, run });
    return 'partial';
  }
}

function multiplyIntervals(a: Interval, b: Interval): Interval {
  // Zero times an infinite end is NaN, and stands for 0.
  const corners = [a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper].map((end) => end || 0);
  return { lower: Math.min(...corners), upper: Math.max(...corners) };
}
