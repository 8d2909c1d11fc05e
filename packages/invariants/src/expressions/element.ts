import type { DomainStore, Expander, Expression, Filtering, Input, Interval, Random, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { clampIndex, spanOf } from '../base/intervals.js';
import { StatefulInvariant } from '../base/stateful.js';
import { FEW_RESULTS, MOST_INDICES } from '../base/filtering.js';
import { areWhole } from '../base/settings.js';

/** The expression at an index, from 0; the nearest one when the index is out of range. The index is the first input. */
export class Element extends StatefulInvariant {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'element',
    decode: ([index, ...options]) => new Element(index, options),
    accepts: (inputs) => inputs.length > 1 && areWhole([inputs[0]]),
  });

  constructor(index: Input | number, options: readonly (Input | number)[]) {
    super([index, ...options]);
  }

  evaluate(values: ArrayLike<number>): number {
    return values[1 + clampIndex(values[0], values.length - 1)];
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    return expander.purpose === 'linear'
      ? expander.select(inputs[0], inputs.slice(1))
      : expander.tabulate(inputs, this.evaluate);
  }

  override bounds([index, ...options]: readonly Interval[]): Interval {
    const reachable = options.slice(
      clampIndex(index.lower, options.length),
      clampIndex(index.upper, options.length) + 1,
    );
    return spanOf(reachable.flatMap(({ lower, upper }) => [lower, upper]));
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }

  /** The index, or the expression that it picks. */
  override suspect(random: Random): number {
    return random.chance(0.5) ? 0 : 1 + clampIndex(this.values[0], this.values.length - 1);
  }

  override addFilters(store: DomainStore, [index, ...options]: readonly View[], result: View): Filtering {
    const mayEqual = (option: View): boolean => {
      if (store.isFixed(option)) return store.has(result, store.min(option));
      if (store.isFixed(result)) return store.has(option, store.min(result));
      return store.max(option) >= store.min(result) && store.min(option) <= store.max(result);
    };
    const run = (): void => {
      if (store.size(index) > MOST_INDICES) return;
      let least = Infinity;
      let most = -Infinity;
      store.keep(index, (at) => {
        const option = options[clampIndex(at, options.length)];
        if (!mayEqual(option)) return false;
        least = Math.min(least, store.min(option));
        most = Math.max(most, store.max(option));
        return true;
      });
      if (store.hasFailed || least > most) return store.fail();
      store.narrow(result, least, most);
      if (!store.isFixed(index)) return;
      const picked = options[clampIndex(store.min(index), options.length)];
      store.narrow(picked, store.min(result), store.max(result));
      if (store.size(picked) > FEW_RESULTS || store.size(result) > FEW_RESULTS) return;
      store.keep(picked, (value) => store.has(result, value));
      store.keep(result, (value) => store.has(picked, value));
    };
    store.addFilter({ watches: { values: [result, index], bounds: options }, isSlow: options.length > 8, run });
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
