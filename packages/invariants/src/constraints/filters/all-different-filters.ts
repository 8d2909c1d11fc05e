import type { DomainStore, Filter, View } from '@oneway/core';
import { byRefuting, type Denial } from '../../base/denial.js';

/** In a permutation up to this long, a value that only one variable can take is given to it. */
const LONGEST_SCANNED = 60;

/** No two of the `xs` are equal, but for the excepted values. */
export function filterAllDifferent(
  store: DomainStore,
  xs: readonly View[],
  excepted: ReadonlySet<number> = new Set(),
): void {
  store.addFilter(takenValuesFilter(store, xs, excepted));
  const least = xs.reduce((lower, x) => Math.min(lower, store.min(x)), Infinity);
  const isPermutation = excepted.size === 0 && xs.every((x) => store.max(x) < least + xs.length);
  if (isPermutation && xs.length <= LONGEST_SCANNED) store.addFilter(onlyHolderFilter(store, xs, least));
}

/** The others lose the value of a view that is fixed. */
export function takenValuesFilter(store: DomainStore, xs: readonly View[], excepted?: ReadonlySet<number>): Filter {
  // Those whose value the others have lost come first.
  const order = [...xs];
  const settled = store.addCounter(0);
  const run = (): void => {
    let done = store.read(settled);
    for (let at = done; at < order.length && !store.hasFailed; at++) {
      const x = order[at];
      if (!store.isFixed(x)) continue;
      order[at] = order[done];
      order[done++] = x;
      const value = store.min(x);
      if (excepted?.has(value)) continue;
      for (let other = done; other < order.length; other++) store.remove(order[other], value);
      store.meter.work += 4 * (order.length - done);
    }
    store.meter.work += order.length - done;
    store.write(settled, done);
  };
  const refute = (why: Denial): boolean => {
    for (let at = 0; at < xs.length; at++) {
      if (!why.isAbout(xs[at])) continue;
      const value = why.min(xs[at]);
      if (!why.isFixed(xs[at]) || excepted?.has(value)) continue;
      for (let other = 0; other < xs.length; other++)
        if (other !== at && why.is(xs[other], value)) return why.bounds(xs[at]) && why.bounds(xs[other]);
    }
    return false;
  };
  return { watches: { fixed: xs }, run, explain: byRefuting(xs, refute) };
}

/** In a permutation of the values from `least`, each value needs a view, and goes to the only one that has it. */
function onlyHolderFilter(store: DomainStore, xs: readonly View[], least: number): Filter {
  // By value: a view that had it when last looked at, and a second.
  const [first, second] = [new Int32Array(xs.length), new Int32Array(xs.length)];
  const place = (at: number): void => {
    const value = least + at;
    const known = xs[first[at]];
    if (
      store.has(known, value) &&
      (store.isFixed(known) || (second[at] !== first[at] && store.has(xs[second[at]], value)))
    )
      return;
    let low = 0;
    let high = xs.length - 1;
    while (low <= high && !store.has(xs[low], value)) low++;
    while (high > low && !store.has(xs[high], value)) high--;
    store.meter.work += 4 * xs.length;
    if (low > high) return store.fail();
    first[at] = low;
    second[at] = high;
    if (low === high) store.narrow(xs[low], value, value);
  };
  const run = (): void => {
    for (let at = 0; at < xs.length && !store.hasFailed; at++) place(at);
    store.meter.work += 6 * xs.length;
  };
  const refute = (why: Denial): boolean => {
    for (let at = 0; at < xs.length; at++) {
      const value = least + at;
      if (why.has(xs[first[at]], value) || why.has(xs[second[at]], value) || xs.some((x) => why.has(x, value)))
        continue;
      return xs.every((x) => why.without(x, value));
    }
    return false;
  };
  return { watches: { values: xs }, isSlow: true, run, explain: byRefuting(xs, refute) };
}
