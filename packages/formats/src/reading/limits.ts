import { InputError } from '@oneway/core';

/** A header may claim this many variables or constraints. */
const MOST_DECLARED = 200_000_000;
/** Variables that a header declares and nothing uses are made only up to this many, since each takes memory. */
export const MOST_UNUSED = 1_000_000;

/** Returns a count from a header, unless no real file has that many. */
export function checkDeclared(count: number, what: string): number {
  if (count <= MOST_DECLARED) return count;
  throw new InputError(
    `the header claims ${count} ${what}, but at most ${MOST_DECLARED.toLocaleString('en-US')} are supported`,
  );
}
