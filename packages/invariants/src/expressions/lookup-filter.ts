import type { DomainStore, Filter, View } from '@oneway/core';
import { avoids } from '../base/absences.js';
import { byRefuting, type Denial } from '../base/denial.js';
import { FEW_RESULTS, MOST_INDICES, SMALL_DOMAIN } from '../base/filtering.js';
import { clampIndex } from '../base/intervals.js';

/** By distance from the result's least value, whether an index leads there. One filter runs at a time. */
const isReached = new Uint8Array(16 * FEW_RESULTS);

/** `result = constants[index]`. A result of many values keeps only its bounds. */
export function lookupFilter(store: DomainStore, index: View, constants: Float64Array, result: View): Filter {
  const [first, last] = [store.min(index), store.max(index)];
  const takesHoles = last - first < MOST_INDICES * Math.abs(index.scale);
  const valueAt = (at: number): number => constants[clampIndex(at, constants.length)];
  // The sizes after the last run, whose own narrowings wake it again.
  const [indexSize, resultSize] = [store.addCounter(0), store.addCounter(0)];
  let [origin, least, most, isFew, isAllowed] = [0, 0, 0, false, false];
  const visit = (at: number): boolean => {
    const value = valueAt(at);
    if (!isAllowed && !store.has(result, value)) {
      store.remove(index, at);
      // A wide index takes no holes. What it keeps still counts, so that the result follows from the index alone.
      if (!store.has(index, at)) return true;
    } else if (isFew) isReached[value - origin] = 1;
    if (value < least) least = value;
    if (value > most) most = value;
    return true;
  };
  const wasReached = (value: number): boolean => isReached[value - origin] === 1;
  const run = (): void => {
    const size = store.size(result);
    if (store.size(index) > MOST_INDICES) return;
    if (store.size(index) === store.read(indexSize) && size === store.read(resultSize) && size <= MOST_INDICES) return;
    // While the result is as the last run left it, every index that is left leads into it.
    isAllowed = size === store.read(resultSize) && size <= MOST_INDICES && store.read(indexSize) > 0 && takesHoles;
    origin = store.min(result);
    isFew = size > 2 && size <= FEW_RESULTS && store.max(result) - origin < isReached.length;
    if (isFew) isReached.fill(0, 0, store.max(result) - origin + 1);
    least = Infinity;
    most = -Infinity;
    store.keep(index, visit);
    if (store.hasFailed) return;
    store.narrow(result, least, most);
    if (isFew) store.keep(result, wasReached);
    const isSettled = store.has(result, valueAt(store.min(index))) && store.has(result, valueAt(store.max(index)));
    store.write(indexSize, isSettled ? store.size(index) : 0);
    store.write(resultSize, Math.min(store.size(result), MOST_INDICES + 1));
  };
  const refute = (why: Denial): boolean => {
    if (why.isAbout(result))
      return avoids(why, index, (at) => at >= first && at <= last && why.allows(result, valueAt(at)));
    const value = valueAt(why.min(index));
    return why.isFixed(index) && !why.has(result, value) && why.bounds(index) && why.without(result, value);
  };
  const views = [result, index];
  const isSlow = store.size(index) > SMALL_DOMAIN / 10;
  return { watches: { values: views }, isSlow, run, explain: byRefuting(views, refute) };
}
