import { type Input, type Interval, Invariant, InvariantError, listInputs } from '@oneway/core';

/** An invariant given as a function, with what its author states of its values. Each value is held to that. */
export class Formula extends Invariant {
  constructor(
    inputs: readonly (Input | number)[],
    private readonly compute: (values: number[]) => number,
    private readonly stated: Interval & { readonly name: string; readonly integer: boolean },
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    const inputs = Array.isArray(values) ? values : Array.from(values);
    const value = this.compute(inputs);
    const { name, integer, lower, upper } = this.stated;
    const isOutside = value < lower || value > upper;
    if (!Number.isFinite(value) || !(isOutside || (integer && !Number.isInteger(value)))) return value;
    const promise = isOutside ? `lie from ${lower} to ${upper}` : 'be an integer';
    throw new InvariantError(
      name,
      `returned ${value} for the inputs ${listInputs(inputs)}, but is defined to ${promise}`,
    );
  }

  override bounds(): Interval {
    return this.stated;
  }

  override isInteger(): boolean {
    return this.stated.integer;
  }
}
