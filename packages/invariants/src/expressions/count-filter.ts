import type { DomainStore, Filter, View } from '@oneway/core';
import { type Counted, giveLackers, outweighs, possibleWeight } from '../base/counting.js';
import { byRefuting, type Denial } from '../base/denial.js';

/** `result` is the weight of the views that equal a value. The weights are whole. */
export function countFilter(store: DomainStore, counted: Counted, value: number, result: View): Filter {
  const { xs, weights } = counted;
  // Those that may or may not take the value come first.
  const order = Int32Array.from(xs.keys());
  const [openCount, sureWeight] = [store.addCounter(xs.length), store.addCounter(0)];
  const run = (): void => {
    let open = store.read(openCount);
    let sure = store.read(sureWeight);
    let undecided = 0;
    let heaviest = 0;
    store.meter.work += 4 * open;
    for (let place = open - 1; place >= 0; place--) {
      const at = order[place];
      const weight = weights ? weights[at] : 1;
      if (store.has(xs[at], value)) {
        if (!store.isFixed(xs[at])) {
          undecided += weight;
          if (weight > heaviest) heaviest = weight;
          continue;
        }
        sure += weight;
      }
      order[place] = order[--open];
      order[open] = at;
    }
    store.write(openCount, open);
    store.write(sureWeight, sure);
    store.narrow(result, sure, sure + undecided);
    const room = store.max(result) - sure;
    const spare = sure + undecided - store.min(result);
    if (heaviest <= room && heaviest <= spare) return;
    for (let place = 0; place < open && !store.hasFailed; place++) {
      const weight = weights ? weights[order[place]] : 1;
      if (weight > room) store.remove(xs[order[place]], value);
      else if (weight > spare) store.narrow(xs[order[place]], value, value);
    }
  };
  const refute = (why: Denial): boolean => {
    if (outweighs(why, counted, value, result)) return true;
    const possible = possibleWeight(why, counted, value);
    const least = why.min(result);
    return possible < least && giveLackers(why, counted, value, least - possible - 1) && why.atLeast(result, least);
  };
  const zero = xs.map(({ node, scale, offset }) => ({ node, scale, offset: offset - value }));
  return { watches: { zero, bounds: [result] }, isSlow: true, run, explain: byRefuting([result, ...xs], refute) };
}
