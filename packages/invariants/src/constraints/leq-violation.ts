import { type Expander, type Expression, EXCESS, type Interval, type Kernel, kernel } from '@oneway/core';
import { Comparison } from './comparison.js';

/** By how much an input exceeds a bound: `max(0, input − bound)`. */
export class LEQViolation extends Comparison {
  protected apply(value: number): number {
    return value > this.bound ? value - this.bound : 0;
  }

  /** @internal */
  protected override expandPlain(input: Expression, expander: Expander): Expression {
    return this[kernel]() ? expander.excess(input, this.bound) : super.expandPlain(input, expander);
  }

  /** @internal */
  override [kernel](): Kernel | undefined {
    return this.constructor === LEQViolation ? { kind: EXCESS, pivot: this.bound } : undefined;
  }

  override bounds([input]: readonly Interval[]): Interval {
    return { lower: this.apply(input.lower), upper: this.apply(input.upper) };
  }
}
