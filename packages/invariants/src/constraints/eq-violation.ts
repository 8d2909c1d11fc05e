import { type Expander, type Expression, DISTANCE, type Interval, type Kernel, kernel } from '@oneway/core';
import { Comparison } from './comparison.js';

/** How far an input is from a value: `|input − bound|`. */
export class EQViolation extends Comparison {
  protected apply(value: number): number {
    return Math.abs(value - this.bound);
  }

  /** @internal */
  protected override expandPlain(input: Expression, expander: Expander): Expression {
    if (!this[kernel]() || expander.purpose === 'probing') return super.expandPlain(input, expander);
    return expander.excess(input, this.bound).plus(expander.excess(input.times(-1), -this.bound));
  }

  /** @internal */
  override [kernel](): Kernel | undefined {
    return this.constructor === EQViolation ? { kind: DISTANCE, pivot: this.bound } : undefined;
  }

  override bounds([{ lower, upper }]: readonly Interval[]): Interval {
    return {
      lower: Math.max(0, lower - this.bound, this.bound - upper),
      upper: Math.max(this.apply(lower), this.apply(upper)),
    };
  }
}
