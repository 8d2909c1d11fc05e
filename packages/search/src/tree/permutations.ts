import type { View } from '@oneway/core';
import { FIXED, type Store, VALUES } from './store.js';

/** In a permutation up to this long, a value that only one variable can take is given to it. */
const LONGEST_SCANNED = 60;

/** No two of the `xs` are equal, but for the excepted values. */
export function filterAllDifferent(store: Store, xs: readonly View[], excepted: ReadonlySet<number> = new Set()): void {
  // Those whose value the others have lost come first.
  const order = [...xs];
  const settled = store.addCounter(0);
  store.addFilter(xs, FIXED, () => {
    let done = store.read(settled);
    for (let at = done; at < order.length && !store.hasFailed; at++) {
      const x = order[at];
      if (!store.isFixed(x)) continue;
      order[at] = order[done];
      order[done++] = x;
      const value = store.min(x);
      if (excepted.has(value)) continue;
      for (let other = done; other < order.length; other++) store.remove(order[other], value);
      store.meter.work += 4 * (order.length - done);
    }
    store.meter.work += order.length - done;
    store.write(settled, done);
  });
  const least = xs.reduce((lower, x) => Math.min(lower, store.min(x)), Infinity);
  const isPermutation = excepted.size === 0 && xs.every((x) => store.max(x) < least + xs.length);
  if (!isPermutation || xs.length > LONGEST_SCANNED) return;
  // By value: a variable that had it when last looked at, and a second.
  const [first, second] = [new Int32Array(xs.length), new Int32Array(xs.length)];
  const placeOnly = (at: number): void => {
    const value = least + at;
    if (
      store.has(xs[first[at]], value) &&
      (store.isFixed(xs[first[at]]) || (second[at] !== first[at] && store.has(xs[second[at]], value)))
    )
      return;
    first[at] = xs.findIndex((x) => store.has(x, value));
    second[at] = xs.findLastIndex((x) => store.has(x, value));
    store.meter.work += 4 * xs.length;
    if (first[at] < 0) [first[at], second[at], store.hasFailed] = [0, 0, true];
    else if (first[at] === second[at]) store.narrow(xs[first[at]], value, value);
  };
  store.addFilter(
    xs,
    VALUES,
    () => {
      for (let at = 0; at < xs.length && !store.hasFailed; at++) placeOnly(at);
      store.meter.work += 6 * xs.length;
    },
    true,
  );
}

/** `next` makes one tour, of all stops or, with `allowsLoops`, of those that do not lead to themselves. */
export function filterCircuit(store: Store, next: readonly View[], allowsLoops: boolean): void {
  const { length } = next;
  filterAllDifferent(store, next);
  const isReached = new Uint8Array(length);
  /** Follows the fixed arcs from a stop, and keeps that path from closing while a stop that needs the tour is off it. */
  const follow = (first: number, needed: number): void => {
    let [stop, passed] = [first, 1];
    for (; store.isFixed(next[stop]) && store.min(next[stop]) !== first && passed <= length; passed++) {
      isReached[(stop = store.min(next[stop]))] = 2;
    }
    const isClosed = store.isFixed(next[stop]);
    if (passed === 1) return;
    if (passed < needed) store.remove(next[stop], first);
    else if (isClosed) next.forEach((x, other) => !store.isFixed(x) && store.narrow(x, other, other));
  };
  store.addFilter(
    next,
    FIXED,
    () => {
      isReached.fill(0);
      let needed = 0;
      next.forEach((x, stop) => {
        store.narrow(x, 0, length - 1);
        if (!allowsLoops && length > 1) store.remove(x, stop);
        if (store.isFixed(x)) isReached[store.min(x)] = 1;
        needed += +!store.has(x, stop);
      });
      // Paths first, from their starts. What they do not pass is on a cycle.
      for (const mark of [0, 1]) {
        for (let stop = 0; stop < length && !store.hasFailed; stop++)
          if (isReached[stop] === mark) follow(stop, needed);
      }
      store.meter.work += 20 * length;
    },
    true,
  );
}

/** `forward[i] = j` exactly when `backward[j] = i`. */
export function filterInverse(store: Store, forward: readonly View[], backward: readonly View[]): void {
  for (const [from, to] of [
    [forward, backward],
    [backward, forward],
  ]) {
    filterAllDifferent(store, from);
    from.forEach((x, at) => {
      store.addFilter(
        [x],
        VALUES,
        () => {
          store.narrow(x, 0, to.length - 1);
          if (store.hasFailed) return;
          if (store.isFixed(x)) return store.narrow(to[store.min(x)], at, at);
          for (let other = 0; other < to.length; other++) if (!store.has(x, other)) store.remove(to[other], at);
          store.meter.work += 5 * to.length;
        },
        true,
      );
    });
  }
}
