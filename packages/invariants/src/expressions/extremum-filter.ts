import type { DomainStore, Filter, View } from '@oneway/core';
import { byRefuting, type Denial } from '../base/denial.js';

/** `greatest = max(xs)`, by bounds. */
export function maximumFilter(store: DomainStore, xs: readonly View[], greatest: View): Filter {
  const run = (): void => {
    const floor = store.min(greatest);
    const ceiling = store.max(greatest);
    let least = -Infinity;
    let most = -Infinity;
    let reaching = 0;
    let last = 0;
    for (let at = 0; at < xs.length; at++) {
      if (store.max(xs[at]) > ceiling) store.atMost(xs[at], ceiling);
      const max = store.max(xs[at]);
      if (max > least) least = Math.max(least, store.min(xs[at]));
      if (max > most) most = max;
      if (max < floor) continue;
      last = at;
      reaching++;
    }
    store.narrow(greatest, least, most);
    if (reaching === 1) store.atLeast(xs[last], floor);
    store.meter.work += 6 * xs.length;
  };
  const refute = (why: Denial): boolean => {
    let most = -Infinity;
    for (const x of xs) {
      if (why.below(greatest, x)) return true;
      most = Math.max(most, why.max(x));
    }
    if (most >= why.min(greatest)) return false;
    const unreached = why.isAbout(greatest) ? why.min(greatest) : most + 1;
    for (const x of xs) why.atMost(x, unreached - 1);
    return why.atLeast(greatest, unreached);
  };
  const views = [greatest, ...xs];
  return { watches: { bounds: views }, run, explain: byRefuting(views, refute) };
}
