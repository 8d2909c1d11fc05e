import type { View } from '@oneway/core';
import { SMALL } from './arithmetic.js';
import { BOUNDS, type Store, VALUES } from './store.js';

/** An index with more values than this is not looked through until it has fewer. */
const MOST_INDICES = 20_000;
/** A result with more values than this keeps its bounds alone. */
const FEW_RESULTS = 64;

const clamped = (index: number, length: number): number => Math.max(0, Math.min(length - 1, index));

/** `result = constants[index]`, where an index out of range takes the nearest. */
export function filterLookup(store: Store, result: View, index: View, constants: Float64Array): void {
  const reached = new Set<number>();
  store.addFilter(
    [result, index],
    VALUES,
    () => {
      if (store.size(index) > MOST_INDICES) return;
      const isFew = store.size(result) > 2 && store.size(result) <= FEW_RESULTS;
      let least = Infinity;
      let most = -Infinity;
      reached.clear();
      store.keep(index, (at) => {
        const value = constants[clamped(at, constants.length)];
        if (!store.has(result, value)) return false;
        if (value < least) least = value;
        if (value > most) most = value;
        if (isFew) reached.add(value);
        return true;
      });
      if (store.hasFailed || least > most) return void (store.hasFailed = true);
      store.narrow(result, least, most);
      if (isFew) store.keep(result, (value) => reached.has(value));
    },
    store.size(index) > SMALL / 10,
  );
}

/** `result = options[index]`, likewise. */
export function filterElement(store: Store, result: View, index: View, options: readonly View[]): void {
  const mayEqual = (option: View): boolean => {
    if (store.isFixed(option)) return store.has(result, store.min(option));
    if (store.isFixed(result)) return store.has(option, store.min(result));
    return store.max(option) >= store.min(result) && store.min(option) <= store.max(result);
  };
  const run = (): void => {
    if (store.size(index) > MOST_INDICES) return;
    let least = Infinity;
    let most = -Infinity;
    store.keep(index, (at) => {
      const option = options[clamped(at, options.length)];
      if (!mayEqual(option)) return false;
      least = Math.min(least, store.min(option));
      most = Math.max(most, store.max(option));
      return true;
    });
    if (store.hasFailed || least > most) return void (store.hasFailed = true);
    store.narrow(result, least, most);
    if (!store.isFixed(index)) return;
    const picked = options[clamped(store.min(index), options.length)];
    store.narrow(picked, store.min(result), store.max(result));
    if (store.size(picked) > FEW_RESULTS || store.size(result) > FEW_RESULTS) return;
    store.keep(picked, (value) => store.has(result, value));
    store.keep(result, (value) => store.has(picked, value));
  };
  store.watch(store.addFilter([result, index], VALUES, run, options.length > 8), options, BOUNDS);
}

/** `result` is the total weight of the `xs` that equal a value. */
export function filterCount(
  store: Store,
  result: View,
  xs: readonly View[],
  value: number,
  weights?: Float64Array,
): void {
  const run = (): void => {
    let sure = 0;
    let possible = 0;
    for (let at = 0; at < xs.length; at++) {
      if (!store.has(xs[at], value)) continue;
      possible += weights ? weights[at] : 1;
      if (store.isFixed(xs[at])) sure += weights ? weights[at] : 1;
    }
    store.meter.work += 4 * xs.length;
    store.narrow(result, sure, possible);
    const [room, spare] = [store.max(result) - sure, possible - store.min(result)];
    if (sure === possible || (!weights && room > 0 && spare > 0)) return;
    for (let at = 0; at < xs.length && !store.hasFailed; at++) {
      if (store.isFixed(xs[at]) || !store.has(xs[at], value)) continue;
      if ((weights ? weights[at] : 1) > room) store.remove(xs[at], value);
      else if ((weights ? weights[at] : 1) > spare) store.narrow(xs[at], value, value);
    }
  };
  store.watch(store.addFilter(xs, VALUES, run, true), [result], BOUNDS);
}
