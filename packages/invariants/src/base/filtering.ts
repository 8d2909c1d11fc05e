import { type DomainStore, firstAtLeast, type View } from '@oneway/core';

/** Values are filtered one by one only in domains up to this size. */
export const SMALL_DOMAIN = 2000;
/** An index with more values than this is not looked through until it has fewer. */
export const MOST_INDICES = 20_000;
/** The result of a look-up with more values than this keeps its bounds alone. */
export const FEW_RESULTS = 64;
/** Beyond this, sums are not exact. */
export const LARGEST_EXACT = 1e15;

export const negated = ({ node, scale, offset }: View): View => ({ node, scale: -scale, offset: -offset });

/** The distinct values, in order. */
export const sortedValues = (values: Iterable<number>): Float64Array => Float64Array.from(new Set(values)).sort();

/**
 * Keeps those of some sorted values whose mark, from `offset` on, is 1, and fails if there is none. Returns how many
 * there are.
 */
export function keepMarked(
  store: DomainStore,
  x: View,
  values: Float64Array,
  marks: Uint8Array,
  offset: number,
): number {
  let count = 0;
  let first = 0;
  let last = 0;
  for (let at = 0; at < values.length; at++) {
    if (marks[offset + at] !== 1) continue;
    if (count++ === 0) first = at;
    last = at;
  }
  if (count === 0) store.fail();
  if (count === 0 || count === store.size(x)) return count;
  store.narrow(x, values[first], values[last]);
  for (let at = first + 1; at < last; at++) if (marks[offset + at] !== 1) store.remove(x, values[at]);
  if (store.size(x) > count && store.size(x) <= SMALL_DOMAIN)
    store.keep(x, (value) => values[firstAtLeast(values, value)] === value);
  return count;
}
