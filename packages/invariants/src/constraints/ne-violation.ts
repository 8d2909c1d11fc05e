import { type Interval, type Kernel, kernel, MATCH } from '@oneway/core';
import { Comparison } from './comparison.js';
import { FEASIBILITY_TOLERANCE } from '../blocks/linear/rows.js';

/** 1 when an input equals a value, within the feasibility tolerance; else 0. */
export class NEViolation extends Comparison {
  protected apply(value: number): number {
    return Math.abs(value - this.bound) <= FEASIBILITY_TOLERANCE ? 1 : 0;
  }

  override [kernel](): Kernel | undefined {
    const [input] = this.inputs;
    return typeof input === 'object' && input.integer && Number.isInteger(this.bound)
      ? { kind: MATCH, pivot: this.bound }
      : undefined;
  }

  override bounds([{ lower, upper }]: readonly Interval[]): Interval {
    const closest = Math.min(upper, Math.max(lower, this.bound));
    return { lower: Math.min(this.apply(lower), this.apply(upper)), upper: this.apply(closest) };
  }

  override isInteger(): boolean {
    return true;
  }
}
