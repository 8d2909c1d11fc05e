import type { Term } from '@oneway/core';

/** The items that an input may hold, if it is a list or a set. */
export function universeOf(input: Term | undefined): Int32Array | undefined {
  return typeof input === 'object' ? input.universe : undefined;
}

/** Whether an input is a list or a set, whose items are all below `span`. */
export function isCollection(input: Term | undefined, span = Infinity): boolean {
  const universe = universeOf(input);
  return universe !== undefined && (universe.at(-1) ?? -Infinity) < span;
}

/** Whether an input is a list, whose items are all below `span`. */
export function isList(input: Term | undefined, span = Infinity): boolean {
  return typeof input === 'object' && input.isOrdered === true && isCollection(input, span);
}

/** Whether an input is a list or a set that cannot hold more than `most` items. */
export function holdsAtMost(input: Term | undefined, most: number): boolean {
  return (universeOf(input)?.length ?? Infinity) <= most;
}

/** Whether there are inputs, and they are different lists or sets. */
export function areCollections(inputs: readonly Term[]): boolean {
  return inputs.length > 0 && new Set(inputs).size === inputs.length && inputs.every((input) => isCollection(input));
}
