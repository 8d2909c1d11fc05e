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
import { isFlag, magnitudeOf, saturated } from '../base/intervals.js';

/** A factor of more values than this would take too many rows to multiply out. */
const MOST_MULTIPLES = 256;
/** The filter multiplies all the factors afresh for each of them, so it takes no more than this. */
const MOST_FACTORS = 8;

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
    return productOver(inputs);
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (inputs.length > MOST_FACTORS) return 'none';
    const [a, b] = inputs;
    const isSquare = inputs.length === 2 && a.node === b.node && a.scale === b.scale && a.offset === b.offset;
    const over = isSquare ? squareOver : productOver;
    return store.addHullFilter(isSquare ? [a] : inputs, result, { over, isQuick: true, isJagged: false });
  }
}

function productOver(factors: readonly Interval[]): Interval {
  let lower = 1;
  let upper = 1;
  for (const factor of factors) {
    // Zero times an infinite end is NaN, and stands for 0.
    const a = lower * factor.lower || 0;
    const b = lower * factor.upper || 0;
    const c = upper * factor.lower || 0;
    const d = upper * factor.upper || 0;
    lower = Math.min(a, b, c, d);
    upper = Math.max(a, b, c, d);
  }
  return { lower, upper };
}

function squareOver(box: readonly Interval[]): Interval {
  const least = Math.max(0, box[0].lower, -box[0].upper);
  const most = magnitudeOf(box[0]);
  return { lower: least * least, upper: most * most };
}
