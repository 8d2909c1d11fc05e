import {
  type DomainStore,
  type Expander,
  type Expression,
  type Filtering,
  type Input,
  type Interval,
  Invariant,
  type Kernel,
  kernel,
  TALLY,
  type View,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isPoint } from '../base/intervals.js';
import { LIST } from '../base/settings.js';
import { countFilter } from './count-filter.js';

/** How many inputs equal a constant; or their total weight, given one for each that is not negative. */
export class Count extends Invariant {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'count',
    sample: { value: 0, weights: LIST },
    encode: ({ value, weights = LIST }: Count) => ({ value, weights }),
    decode: (inputs, { value, weights }) => new Count(inputs, value, weights.length > 0 ? weights : undefined),
    accepts: (inputs, { weights }) =>
      weights.length === 0 || (weights.length === inputs.length && weights.every((weight) => weight >= 0)),
  });

  private pending = 0;
  private isTally: boolean | undefined = undefined;

  constructor(
    inputs: readonly (Input | number)[],
    readonly value: number,
    readonly weights?: Float64Array,
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    const { value, weights } = this;
    let total = 0;
    for (let input = 0; input < this.inputs.length; input++)
      if (values[input] === value) total += weights?.[input] ?? 1;
    return total;
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    return expander.count(inputs, this.value, this.weights);
  }

  override proposeChange(input: number, from: number, to: number): void {
    if (from === this.value) this.pending -= this.weights?.[input] ?? 1;
    if (to === this.value) this.pending += this.weights?.[input] ?? 1;
  }

  override calculateDelta(): number {
    const delta = this.pending;
    this.pending = 0;
    return delta;
  }

  override mayDisallowMoves(): boolean {
    return false;
  }

  override [kernel](): Kernel | undefined {
    const isWhole = (input: Input | number): boolean => (typeof input === 'number' ? true : input.integer);
    this.isTally ??= Number.isInteger(this.value) && this.inputs.every(isWhole);
    return this.isTally ? { kind: TALLY, pivot: this.value, weights: this.weights } : undefined;
  }

  override bounds(inputs: readonly Interval[]): Interval {
    const isPossible = (input: number): boolean =>
      inputs[input].lower <= this.value && this.value <= inputs[input].upper;
    return { lower: this.total((input) => isPossible(input) && isPoint(inputs[input])), upper: this.total(isPossible) };
  }

  override isInteger(): boolean {
    return this.weights?.every(Number.isInteger) ?? true;
  }

  override addFilters(store: DomainStore, xs: readonly View[], result: View): Filtering {
    store.addFilter(countFilter(store, { xs, weights: this.weights }, this.value, result));
    return 'exact';
  }

  private total(isCounted: (input: number) => boolean): number {
    let total = 0;
    for (let input = 0; input < this.inputs.length; input++) if (isCounted(input)) total += this.weights?.[input] ?? 1;
    return total;
  }
}
