import type { DomainStore, Filter, View } from '@oneway/core';
import { giveHolders, giveLackers, possibleWeight } from '../../base/counting.js';
import { byRefuting, type Denial } from '../../base/denial.js';

/** A value comes up from `min` to `max` times. */
interface Limits {
  readonly value: number;
  readonly min: number;
  readonly max: number;
}

/** Each value keeps to its limits, and enough views are left for what all of them lack. */
export function cardinalityFilter(store: DomainStore, xs: readonly View[], quotas: readonly Limits[]): Filter {
  const quotaOf = new Map(quotas.map(({ value }, quota) => [value, quota]));
  // By quota, and last for all other values: how many views are fixed there.
  const sure = new Int32Array(quotas.length + 1);
  const open = [...xs];
  let openCount = 0;

  const tally = (domains: Pick<Denial, 'isFixed' | 'min'>): void => {
    sure.fill(0);
    openCount = 0;
    for (const x of xs) {
      if (domains.isFixed(x)) sure[quotaOf.get(domains.min(x)) ?? quotas.length]++;
      else open[openCount++] = x;
    }
    store.meter.work += 8 * xs.length;
  };
  const fillUp = (value: number, lacking: number): void => {
    let holders = 0;
    for (let at = 0; at < openCount && holders <= lacking; at++) holders += +store.has(open[at], value);
    if (holders < lacking) return store.fail();
    if (holders > lacking) return;
    for (let at = 0; at < openCount; at++) if (store.has(open[at], value)) store.narrow(open[at], value, value);
  };
  const run = (): void => {
    tally(store);
    let lacking = 0;
    for (let quota = 0; quota < quotas.length && !store.hasFailed; quota++) {
      const { value, min, max } = quotas[quota];
      if (sure[quota] > max) return store.fail();
      if (sure[quota] === max) for (let at = 0; at < openCount; at++) store.remove(open[at], value);
      if (sure[quota] >= min) continue;
      lacking += min - sure[quota];
      fillUp(value, min - sure[quota]);
    }
    if (lacking > openCount) store.fail();
    store.meter.work += 3 * quotas.length * openCount;
  };

  const counted = { xs };
  const refute = (why: Denial): boolean => {
    tally(why);
    const overfull = quotas.findIndex(({ max }, quota) => sure[quota] > max);
    if (overfull >= 0) {
      const { value, max } = quotas[overfull];
      return giveHolders(why, counted, value, sure[overfull] - max - 1);
    }
    const subject = xs.find((x) => why.isAbout(x));
    let lacking = 0;
    for (let quota = 0; quota < quotas.length; quota++) {
      const { value, min } = quotas[quota];
      if (sure[quota] >= min) continue;
      lacking += min - sure[quota];
      if (subject && why.has(subject, value)) continue;
      const possible = possibleWeight(why, counted, value);
      if (possible < min) return giveLackers(why, counted, value, min - possible - 1);
    }
    // Too many are fixed at values that do not need them.
    for (const x of xs) {
      const quota = quotaOf.get(why.min(x));
      if (why.isFixed(x) && (quota === undefined || sure[quota] > quotas[quota].min)) why.bounds(x);
    }
    return lacking > openCount;
  };
  return { watches: { values: xs }, isSlow: true, run, explain: byRefuting(xs, refute) };
}
