import type { DomainStore, Filter, View } from '@oneway/core';
import { byRefuting, type Denial } from '../../base/denial.js';
import { negated, SMALL_DOMAIN } from '../../base/filtering.js';

/** `result = |x|`, by bounds, and by values where there are few. */
export function magnitudeFilter(store: DomainStore, x: View, result: View): Filter {
  const opposite = negated(x);
  const hasMagnitude = (value: number): boolean => store.has(result, Math.abs(value));
  const isMagnitude = (value: number): boolean => store.has(x, value) || store.has(x, -value);
  const isDense = (view: View): boolean => store.size(view) > store.max(view) - store.min(view);
  const run = (): void => {
    store.narrow(result, Math.max(0, store.min(x), -store.max(x)), Math.max(store.max(x), -store.min(x)));
    const least = store.min(result);
    const most = store.max(result);
    store.narrow(x, store.min(x) > -least ? least : -most, store.max(x) < least ? -least : most);
    if (store.size(x) > SMALL_DOMAIN / 10 || store.size(result) > SMALL_DOMAIN / 10) return;
    if (!isDense(result) || (least > 0 && store.min(x) < 0 && store.max(x) > 0)) store.keep(x, hasMagnitude);
    if (!isDense(x)) store.keep(result, isMagnitude);
  };
  const refute = (why: Denial): boolean => {
    if (why.below(result, x) || why.below(result, opposite)) return true;
    const least = why.min(result);
    const most = Math.max(why.max(x), why.max(opposite));
    if (most < least) {
      const unreached = why.isAbout(result) ? least : most + 1;
      return why.atLeast(result, unreached) && why.atMost(x, unreached - 1) && why.atMost(opposite, unreached - 1);
    }
    if (why.isFixed(x) && !why.has(result, most)) return why.bounds(x) && why.without(result, most);
    if (!why.isFixed(result) || why.has(x, least) || why.has(x, -least)) return false;
    return why.bounds(result) && why.without(x, least) && why.without(x, -least);
  };
  const views = [result, x];
  return { watches: { values: views }, run, explain: byRefuting(views, refute) };
}
