import type { DomainStore, Expander, Expression, Filtering, Input, Interval, Random, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { clampIndex, spanOf } from '../base/intervals.js';
import { StatefulInvariant } from '../base/stateful.js';
import { areWhole } from '../base/settings.js';
import { elementFilter } from './element-filter.js';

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
    store.addFilter(elementFilter(store, index, options, result));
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
