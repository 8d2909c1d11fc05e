import type { DomainStore, Expander, Expression, Filtering, Input, Interval, Random, View } from '@oneway/core';
import { SMALL_DOMAIN } from '../base/filtering.js';
import { libraryCodec } from '../base/library-codec.js';
import { isPoint } from '../base/intervals.js';
import { StatefulInvariant } from '../base/stateful.js';
import { ValueSlots } from '../base/value-slots.js';
import { FixedValuesFilter, ValuesLeftFilter } from './distinct-filters.js';

/** Of this many random inputs, the one with the rarest value is suspected. */
const SUSPECTS = 8;

/** How many different values the inputs have. */
export class Distinct extends StatefulInvariant {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'countDistinct',
    decode: (inputs, _, { range }) => new Distinct(inputs, range()),
  });

  override readonly countsDistinctValues = true;
  private slots = new ValueSlots(0, undefined);
  private distinct = 0;

  /** `range` holds every input's value, if all are integers. */
  constructor(
    inputs: readonly (Input | number)[],
    private readonly range: Interval | undefined,
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    return new Set(Array.from(values)).size;
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    const counts = expander.valuesOf(inputs).map((value) => expander.count(inputs, value));
    return expander.sum(counts.map((count) => expander.map(count, Math.sign)));
  }

  override bounds(inputs: readonly Interval[]): Interval {
    const fixed = inputs.filter(isPoint).map(({ lower }) => lower);
    const known = this.evaluate(fixed);
    return { lower: Math.max(known, Math.min(1, inputs.length)), upper: known + inputs.length - fixed.length };
  }

  override isInteger(): boolean {
    return true;
  }

  override addFilters(store: DomainStore, xs: readonly View[], result: View): Filtering {
    store.addFilter(new FixedValuesFilter(store, xs, result));
    const lowest = xs.reduce((least, x) => Math.min(least, store.min(x)), Infinity);
    const highest = xs.reduce((most, x) => Math.max(most, store.max(x)), -Infinity);
    if (xs.length > 0 && highest - lowest < SMALL_DOMAIN)
      store.addFilter(new ValuesLeftFilter(store, xs, result, lowest, highest));
    return 'exact';
  }

  override suspect(random: Random): number {
    const frequency = (input: number): number => this.slots.count[this.slots.slotOf(this.values[input])];
    let rarest = random.below(this.values.length);
    for (let draw = 1; draw < SUSPECTS; draw++) {
      const input = random.below(this.values.length);
      if (frequency(input) < frequency(rarest)) rarest = input;
    }
    return rarest;
  }

  protected rebuild(): void {
    this.slots = new ValueSlots(this.values.length, this.range);
    this.distinct = this.values.reduce(
      (distinct, value) => distinct + +(this.slots.count[this.slots.add(value)] === 1),
      0,
    );
  }

  protected follow(input: number, from: number): void {
    const { slots } = this;
    if (slots.count[slots.remove(from)] === 0) this.distinct--;
    if (slots.count[slots.add(this.values[input])] === 1) this.distinct++;
  }

  protected read(): number {
    return this.distinct;
  }
}
