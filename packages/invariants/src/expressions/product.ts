import { type Interval, Invariant } from '@oneway/core';
import { saturated } from '../base/intervals.js';

/** The product of its inputs. Dividing out a changed factor is inexact, so a change multiplies them all afresh. */
export class Product extends Invariant {
  evaluate(values: ArrayLike<number>): number {
    let product = 1;
    for (let i = 0; i < values.length; i++) product = saturated(product * values[i]);
    return product;
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return inputs.reduce(multiplyIntervals, { lower: 1, upper: 1 });
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }
}

function multiplyIntervals(a: Interval, b: Interval): Interval {
  // Zero times an infinite end is NaN, and stands for 0.
  const corners = [a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper].map((end) => end || 0);
  return { lower: Math.min(...corners), upper: Math.max(...corners) };
}
