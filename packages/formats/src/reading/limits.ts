import { InputError } from '@oneway/core';

/** A header may claim this many variables or constraints. */
const MOST_DECLARED = 200_000_000;
/** Variables that a header declares and nothing uses are made only up to this many, since each takes memory. */
export const MOST_UNUSED = 1_000_000;

/** Returns a count from a header, unless it is above `most`, which by default no real file reaches. */
export function checkDeclared(count: number, what: string, most = MOST_DECLARED): number {
  if (count <= most) return count;
  throw new InputError(`the header claims ${count} ${what}, but at most ${most.toLocaleString('en-US')} are supported`);
}
