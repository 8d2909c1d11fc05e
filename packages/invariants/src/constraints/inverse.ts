import type { DomainStore, Filtering, Input, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { StatefulConstraint } from '../base/stateful.js';
import { partsOf } from '../base/lists.js';
import { areWhole } from '../base/settings.js';
import { takenValuesFilter } from './filters/all-different-filters.js';
import { channelFilter } from './filters/inverse-filter.js';

/** For two lists of equal length: at how many positions `i` it fails that `backward[forward[i]] = i`. */
export class Inverse extends StatefulConstraint {
  static readonly codec = libraryCodec({
    name: 'inverse',
    decode: (inputs) => new Inverse(...partsOf(inputs, 2)),
    accepts: (inputs) => inputs.length % 2 === 0 && areWhole(inputs),
  });

  private readonly size: number;
  private unmatched = 0;

  constructor(forward: readonly (Input | number)[], backward: readonly (Input | number)[]) {
    super([...forward, ...backward]);
    this.size = forward.length;
  }

  evaluate(values: ArrayLike<number>): number {
    let unmatched = 0;
    for (let input = 0; input < this.size; input++) unmatched += +!this.isMatched(values, input, values[input]);
    return unmatched;
  }

  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    const [forward, backward] = partsOf(inputs, 2);
    for (const [from, to] of [
      [forward, backward],
      [backward, forward],
    ]) {
      store.addFilter(takenValuesFilter(store, from));
      from.forEach((x, at) => store.addFilter(channelFilter(store, x, at, to)));
    }
    return 'partial';
  }

  protected rebuild(): void {
    this.unmatched = this.evaluate(this.values);
  }

  protected follow(input: number, from: number): void {
    this.unmatched +=
      +this.isMatched(this.values, input, from) - +this.isMatched(this.values, input, this.values[input]);
  }

  protected read(): number {
    return this.unmatched;
  }

  protected isToBlame(input: number): boolean {
    return !this.isMatched(this.values, input, this.values[input]);
  }

  /** Whether the other list points back at this input, if it has this value. */
  private isMatched(values: ArrayLike<number>, input: number, value: number): boolean {
    const { size } = this;
    return (
      value >= 0 && value < size && (input < size ? values[size + value] === input : values[value] === input - size)
    );
  }
}
