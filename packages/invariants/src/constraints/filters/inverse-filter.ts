import type { DomainStore, Filter, View } from '@oneway/core';
import { byRefuting, type Denial } from '../../base/denial.js';

/** `x`, which is at `position` in its list, points to the one view of the other list that points back. */
export function channelFilter(store: DomainStore, x: View, position: number, others: readonly View[]): Filter {
  // The values whose loss has not been passed on come first.
  const values = Int32Array.from(others.keys());
  const unseen = store.addCounter(values.length);
  const run = (): void => {
    store.narrow(x, 0, others.length - 1);
    if (store.hasFailed) return;
    if (store.isFixed(x)) store.narrow(others[store.min(x)], position, position);
    let count = store.read(unseen);
    store.meter.work += 4 * count;
    for (let at = count - 1; at >= 0; at--) {
      const value = values[at];
      if (store.has(x, value)) continue;
      store.remove(others[value], position);
      values[at] = values[--count];
      values[count] = value;
    }
    store.write(unseen, count);
  };
  const refute = (why: Denial): boolean => {
    for (let value = 0; value < others.length; value++) {
      const other = others[value];
      if (!why.isAbout(other)) continue;
      if (why.is(other, position) && !why.has(x, value)) return why.bounds(other) && why.without(x, value);
      if (why.is(x, value) && !why.has(other, position)) return why.bounds(x) && why.without(other, position);
    }
    return false;
  };
  return { watches: { values: [x] }, isSlow: true, run, explain: byRefuting(others, refute) };
}
