import {
  type Expander,
  type Expression,
  type Input,
  type Interval,
  Invariant,
  type Kernel,
  kernel,
  TALLY,
} from '@oneway/core';
import { isPoint } from '../base/intervals.js';

/** How many inputs equal a constant; or their total weight, given one for each that is not negative. */
export class Count extends Invariant {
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
    return this.total((input) => values[input] === this.value);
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

  private total(isCounted: (input: number) => boolean): number {
    let total = 0;
    for (let input = 0; input < this.inputs.length; input++) if (isCounted(input)) total += this.weights?.[input] ?? 1;
    return total;
  }
}
