import type { DomainStore, Filter, PackingRule } from '@oneway/core';
import { outweighs } from '../../base/counting.js';
import { byRefuting, type Denial } from '../../base/denial.js';

/** Each item is in a bin whose limit leaves room for it. */
export function packingFilter(store: DomainStore, { bins, sizes, limits }: PackingRule): Filter {
  const loads = new Float64Array(limits.length);
  const weights = Float64Array.from(sizes);
  let size = 0;
  const fits = (bin: number): boolean => loads[bin] + size <= store.max(limits[bin]);
  const weigh = (domains: Pick<Denial, 'isFixed' | 'min'>): void => {
    loads.fill(0);
    for (let item = 0; item < bins.length; item++)
      if (domains.isFixed(bins[item])) loads[domains.min(bins[item])] += weights[item];
    store.meter.work += 10 * (bins.length + limits.length);
  };
  const run = (): void => {
    for (const bin of bins) store.narrow(bin, 0, limits.length - 1);
    if (store.hasFailed) return;
    weigh(store);
    let leastRoom = Infinity;
    for (let bin = 0; bin < limits.length; bin++) {
      store.atLeast(limits[bin], loads[bin]);
      leastRoom = Math.min(leastRoom, store.max(limits[bin]) - loads[bin]);
    }
    for (let item = 0; item < bins.length; item++) {
      size = weights[item];
      if (size > leastRoom && !store.isFixed(bins[item])) store.keep(bins[item], fits);
    }
  };
  const counted = { xs: bins, weights };
  const refute = (why: Denial): boolean => {
    weigh(why);
    const overfull = limits.findIndex((limit, bin) => loads[bin] > why.max(limit));
    return overfull >= 0 && outweighs(why, counted, overfull, limits[overfull]);
  };
  const explain = byRefuting([...limits, ...bins], refute);
  return { watches: { fixed: bins, bounds: limits }, isSlow: true, run, explain };
}
