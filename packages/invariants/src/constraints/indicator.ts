import {
  type DomainStore,
  type Filtering,
  type View,
  type Expander,
  type Expression,
  type Input,
  type Interval,
  Invariant,
  type LinearMeaning,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { distanceFrom } from '../base/intervals.js';
import { ANY_RANGE, isRange } from '../base/settings.js';
import { byRefuting, type Denial } from '../base/denial.js';

/** By how much the second input misses a range while the first, which is 0 or 1, is 1. */
export class Indicator extends Invariant {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'indicator',
    sample: ANY_RANGE,
    encode: ({ lower, upper }: Indicator) => ({ lower, upper }),
    decode: ([trigger, activity], { lower, upper }) => new Indicator(trigger, activity, lower, upper),
    accepts: (inputs, limits) => inputs.length === 2 && isRange(limits),
  });

  constructor(
    trigger: Input | number,
    activity: Input | number,
    readonly lower: number,
    readonly upper: number,
  ) {
    super([trigger, activity]);
  }

  evaluate(values: ArrayLike<number>): number {
    return values[0] === 0 ? 0 : Math.max(0, this.lower - values[1], values[1] - this.upper);
  }

  override expand([trigger, activity]: readonly Expression[], expander: Expander): Expression | undefined {
    if (expander.purpose === 'probing') return undefined;
    const isOn = expander.map(trigger, (value) => +(value !== 0));
    return expander.select(isOn, [0, distanceFrom(activity, this, expander)]);
  }

  override addFilters(store: DomainStore, [trigger, activity]: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    const run = (): void => {
      if (store.min(activity) > this.upper || store.max(activity) < this.lower) store.narrow(trigger, 0, 0);
      else if (!store.has(trigger, 0)) store.narrow(activity, this.lower, this.upper);
    };
    const refute = (why: Denial): boolean => {
      if (why.has(trigger, 0)) return false;
      why.without(trigger, 0);
      if (why.min(activity) > this.upper) return why.atLeast(activity, Math.floor(this.upper) + 1);
      return why.max(activity) < this.lower && why.atMost(activity, Math.ceil(this.lower) - 1);
    };
    const views = [trigger, activity];
    store.addFilter({ watches: { bounds: views }, run, explain: byRefuting(views, refute) });
    return 'partial';
  }

  override linearMeaning(): LinearMeaning {
    return { kind: 'indicator', lower: this.lower, upper: this.upper };
  }

  override bounds([trigger, { lower, upper }]: readonly Interval[]): Interval {
    return { lower: trigger.lower > 0 ? Math.max(0, this.lower - upper, lower - this.upper) : 0, upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && [this.lower, this.upper].every((end) => Math.floor(end) === end);
  }
}
