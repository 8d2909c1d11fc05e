import type { DomainStore, Expander, Expression, Filtering, Input, Interval, View } from '@oneway/core';
import { missedBy } from '../base/absences.js';
import { byRefuting, type Denial } from '../base/denial.js';
import { FEW_RESULTS } from '../base/filtering.js';
import { libraryCodec } from '../base/library-codec.js';
import { areWhole } from '../base/settings.js';
import { StatefulInvariant } from '../base/stateful.js';

const isZero = (difference: number): number => +(difference === 0);

/** 1 when two integers are equal, and 0 when not. Unlike a test on their difference, it sees the holes in their domains. */
export class Equal extends StatefulInvariant {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'equal',
    decode: ([a, b]) => new Equal(a, b),
    accepts: (inputs) => inputs.length === 2 && areWhole(inputs),
  });

  constructor(a: Input | number, b: Input | number) {
    super([a, b]);
  }

  evaluate(values: ArrayLike<number>): number {
    return +(values[0] === values[1]);
  }

  override expand([a, b]: readonly Expression[], expander: Expander): Expression {
    return expander.map(a.minus(b), isZero);
  }

  override bounds([a, b]: readonly Interval[]): Interval {
    return { lower: +(a.lower === b.upper && a.upper === b.lower), upper: +(a.lower <= b.upper && b.lower <= a.upper) };
  }

  override isInteger(): boolean {
    return true;
  }

  override addFilters(store: DomainStore, [a, b]: readonly View[], result: View): Filtering {
    const isInA = (value: number): boolean => store.has(a, value);
    const isInB = (value: number): boolean => store.has(b, value);
    const compareWith = (value: number, other: View): void => {
      if (!store.has(other, value)) store.atMost(result, 0);
      else if (store.isFixed(other)) store.atLeast(result, 1);
      else if (store.max(result) === 0) store.remove(other, value);
    };
    const run = (): void => {
      if (store.min(result) === 1) {
        store.narrow(a, store.min(b), store.max(b));
        store.narrow(b, store.min(a), store.max(a));
        if (store.size(a) <= FEW_RESULTS) store.keep(a, isInB);
        if (store.size(b) <= FEW_RESULTS) store.keep(b, isInA);
      } else if (store.isFixed(a)) compareWith(store.min(a), b);
      else if (store.isFixed(b)) compareWith(store.min(b), a);
      else if (store.max(a) < store.min(b) || store.max(b) < store.min(a)) store.atMost(result, 0);
    };
    const refute = (why: Denial): boolean =>
      why.min(result) > 0
        ? (why.below(a, b) || why.below(b, a) || missedBy(why, a, b) || missedBy(why, b, a)) && why.atLeast(result, 1)
        : why.isFixed(a) && why.is(b, why.min(a)) && why.bounds(a) && why.bounds(b) && why.atMost(result, 0);
    const views = [result, a, b];
    store.addFilter({ watches: { values: views }, run, explain: byRefuting(views, refute) });
    return 'exact';
  }

  protected rebuild(): void {
    // The inputs' values are all the state that there is.
  }

  protected follow(): void {
    // Likewise.
  }

  protected read(): number {
    return this.evaluate(this.values);
  }
}
