/** A model, option or file that cannot be used. The message names the item and the cause. */
export class InputError extends Error {
  override name = 'InputError';
}

/** An invariant threw, returned something that is no finite number, or disagreed with its own `evaluate`. */
export class InvariantError extends Error {
  override name = 'InvariantError';

  /** The name of the invariant at fault. */
  readonly invariant: string;

  /** @internal */
  constructor(invariant: string, problem: string, options?: ErrorOptions) {
    super(`invariant "${invariant}" ${problem}`, options);
    this.invariant = invariant;
  }
}

/** Wraps whatever an invariant's code threw, so that the error names the invariant. */
export function blameInvariant(name: string, thrown: unknown): InvariantError {
  if (thrown instanceof InvariantError) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  return new InvariantError(name, `threw: ${message}`, { cause: thrown });
}
