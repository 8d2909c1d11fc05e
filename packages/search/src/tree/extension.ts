import type { View } from '@oneway/core';
import type { Regular } from '@oneway/invariants';
import { SMALL } from './arithmetic.js';
import { type Store, VALUES } from './store.js';

function keepOnly(store: Store, x: View, values: ReadonlySet<number>): void {
  if (values.size === store.size(x)) return;
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) [least, most] = [Math.min(least, value), Math.max(most, value)];
  store.narrow(x, least, most);
  if (store.size(x) <= SMALL) store.keep(x, (value) => values.has(value));
}

/** The `xs` are one of the tuples, by simple tabular reduction (Ullmann, 2007). */
export function filterTable(store: Store, xs: readonly View[], tuples: readonly (readonly number[])[]): void {
  // Those that are still possible come first.
  const order = [...tuples];
  const live = store.addCounter(order.length);
  const supported = xs.map(() => new Set<number>());
  const run = (): void => {
    let count = store.read(live);
    store.meter.work += 10 * count * xs.length;
    for (const values of supported) values.clear();
    for (let at = count - 1; at >= 0; at--) {
      const tuple = order[at];
      let column = 0;
      while (column < xs.length && store.has(xs[column], tuple[column])) column++;
      if (column === xs.length) {
        for (column = 0; column < xs.length; column++) supported[column].add(tuple[column]);
      } else {
        order[at] = order[--count];
        order[count] = tuple;
      }
    }
    store.write(live, count);
    if (count === 0) store.hasFailed = true;
    else xs.forEach((x, column) => keepOnly(store, x, supported[column]));
  };
  store.addFilter(xs, VALUES, run, true);
}

/** The automaton accepts the `xs`, by a pass each way over its unfolded graph (Pesant, 2004). */
export function filterRegular(
  store: Store,
  xs: readonly View[],
  { stateCount, source, label, destination, accepting }: Regular,
): void {
  // By position and state: 1 if the start leads there, and 2 if it also leads on to acceptance.
  const marks = new Uint8Array((xs.length + 1) * stateCount);
  const supported = new Set<number>();
  const run = (): void => {
    marks.fill(0)[0] = 1;
    for (let at = 0, layer = 0; at < xs.length; at++, layer += stateCount) {
      for (let arc = 0; arc < label.length; arc++) {
        if (marks[layer + source[arc]] === 1 && store.has(xs[at], label[arc]))
          marks[layer + stateCount + destination[arc]] = 1;
      }
    }
    for (const state of accepting) marks[xs.length * stateCount + state] &&= 2;
    for (let at = xs.length - 1, layer = at * stateCount; at >= 0 && !store.hasFailed; at--, layer -= stateCount) {
      supported.clear();
      for (let arc = 0; arc < label.length; arc++) {
        if (
          marks[layer + stateCount + destination[arc]] !== 2 ||
          marks[layer + source[arc]] === 0 ||
          !store.has(xs[at], label[arc])
        )
          continue;
        marks[layer + source[arc]] = 2;
        supported.add(label[arc]);
      }
      if (supported.size === 0) store.hasFailed = true;
      else keepOnly(store, xs[at], supported);
    }
    store.meter.work += xs.length * (20 + 4 * label.length);
  };
  store.addFilter(xs, VALUES, run, true);
}
