import type { DomainStore, Expander, Expression, Filtering, Input, View } from '@oneway/core';
import type { Buckets } from '../base/buckets.js';
import { libraryCodec } from '../base/library-codec.js';
import { isCount } from '../base/settings.js';
import { Window } from './window.js';

/** By how much the sums of every `width` consecutive inputs are below `least` or above `most`, together. */
export class SlidingSum extends Window {
  static override readonly isExpansionExact = true;

  static override readonly codec = libraryCodec({
    name: 'slidingSum',
    sample: { width: 0, least: 0, most: 0 },
    encode: ({ width, least, most }: SlidingSum) => ({ width, least, most }),
    decode: (inputs, { width, least, most }) => new SlidingSum(inputs, width, least, most),
    accepts: (inputs, { width, least, most }) => isCount(width, 1) && width <= inputs.length && least <= most,
  });

  /** There are at least `width` inputs. */
  constructor(
    inputs: readonly (Input | number)[],
    width: number,
    readonly least: number,
    most: number,
  ) {
    super(inputs, width, most);
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return super.isInteger(inputsAreIntegers) && Number.isInteger(this.least);
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    const totals = this.windowsOf(inputs).map((window) => expander.sum(window));
    return expander.sum(
      totals.flatMap((total) => [expander.excess(total, this.most), expander.excess(total.times(-1), -this.least)]),
    );
  }

  override addFilters(store: DomainStore, xs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    for (const window of this.windowsOf(xs)) store.addSumFilter(window, { lower: this.least, upper: this.most });
    return 'partial';
  }

  protected override fill(values: ArrayLike<number>): Buckets {
    const buckets = super.fill(values);
    for (let window = 0; window < buckets.count; window++) buckets.limit(window, this.least, this.most);
    return buckets;
  }

  protected override isToBlame(input: number): boolean {
    const last = Math.min(input, this.buckets.count - 1);
    for (let window = Math.max(0, input - this.width + 1); window <= last; window++)
      if (this.buckets.lackOf(window) > 0) return true;
    return super.isToBlame(input);
  }

  private windowsOf<Item>(items: readonly Item[]): Item[][] {
    return items.slice(this.width - 1).map((_, first) => items.slice(first, first + this.width));
  }
}
