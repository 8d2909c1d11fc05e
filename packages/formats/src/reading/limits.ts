import { InputError } from '@oneway/core';
import { MOST_ITEMS } from '@oneway/models';

/** A header may claim this many constraints. */
const MOST_DECLARED = 200_000_000;
/** Variables that a header declares and nothing uses are made only up to this many, since each takes memory. */
export const MOST_UNUSED = 1_000_000;

/** Returns a count from a header, unless no model can hold that many. */
export function checkDeclared(count: number, what: string): number {
  const most = what === 'variables' ? MOST_ITEMS : MOST_DECLARED;
  if (count <= most) return count;
  throw new InputError(`the header claims ${count} ${what}, but at most ${most.toLocaleString('en-US')} are supported`);
}
