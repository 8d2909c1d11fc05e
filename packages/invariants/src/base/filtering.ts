import type { DomainStore, View } from '@oneway/core';

/** Values are filtered one by one only in domains up to this size. */
export const SMALL_DOMAIN = 2000;
/** An index with more values than this is not looked through until it has fewer. */
export const MOST_INDICES = 20_000;
/** The result of a look-up with more values than this keeps its bounds alone. */
export const FEW_RESULTS = 64;
/** Beyond this, sums are not exact. */
export const LARGEST_EXACT = 1e15;

export const negated = ({ node, scale, offset }: View): View => ({ node, scale: -scale, offset: -offset });

export function keepOnly(store: DomainStore, x: View, values: ReadonlySet<number>): void {
  if (values.size === store.size(x)) return;
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) [least, most] = [Math.min(least, value), Math.max(most, value)];
  store.narrow(x, least, most);
  if (store.size(x) <= SMALL_DOMAIN) store.keep(x, (value) => values.has(value));
}
