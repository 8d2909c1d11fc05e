import { type DomainStore, type Filter, NO_NODE, type View } from '@oneway/core';
import { avoids, missedBy } from '../base/absences.js';
import { byRefuting, type Denial } from '../base/denial.js';
import { FEW_RESULTS, MOST_INDICES } from '../base/filtering.js';
import { clampIndex } from '../base/intervals.js';

/** `result = options[index]`, by bounds. Once the index is fixed, small domains pass their holes on too. */
export function elementFilter(store: DomainStore, index: View, options: readonly View[], result: View): Filter {
  const [first, last] = [store.min(index), store.max(index)];
  const optionAt = (at: number): View => options[clampIndex(at, options.length)];
  let [floor, ceiling, least, most, picked] = [0, 0, 0, 0, result];
  const mayBePicked = (at: number): boolean => {
    const option = optionAt(at);
    const min = store.min(option);
    const max = store.max(option);
    if (max < floor || min > ceiling) return false;
    if (min === max ? !store.has(result, min) : floor === ceiling && !store.has(option, floor)) return false;
    if (min < least) least = min;
    if (max > most) most = max;
    return true;
  };
  const isResult = (value: number): boolean => store.has(result, value);
  const isPicked = (value: number): boolean => store.has(picked, value);
  const hasHoles = (view: View): boolean => store.size(view) <= store.max(view) - store.min(view);
  const run = (): void => {
    if (store.size(index) > MOST_INDICES) return;
    floor = store.min(result);
    ceiling = store.max(result);
    least = Infinity;
    most = -Infinity;
    store.keep(index, mayBePicked);
    if (store.hasFailed || least > most) return store.fail();
    store.narrow(result, least, most);
    if (!store.isFixed(index)) return;
    picked = optionAt(store.min(index));
    store.narrow(picked, store.min(result), store.max(result));
    if (store.size(picked) > FEW_RESULTS || store.size(result) > FEW_RESULTS) return;
    if (hasHoles(result)) store.keep(picked, isResult);
    if (hasHoles(picked)) store.keep(result, isPicked);
  };

  const differs = (why: Denial, option: View): boolean =>
    why.below(option, result) ||
    why.below(result, option) ||
    missedBy(why, option, result) ||
    missedBy(why, result, option);
  const refute = (why: Denial): boolean => {
    const [from, to] = [why.min(index), why.max(index)];
    if (from === to) return differs(why, optionAt(from)) && why.bounds(index);
    if (to - from > MOST_INDICES) return false;
    for (let at = from; at <= to; at++) if (why.has(index, at) && !differs(why, optionAt(at))) return false;
    store.meter.work += 10 * (to - from);
    const isRuledOut = ({ node, offset }: View): boolean => node === NO_NODE && !why.allows(result, offset);
    return avoids(why, index, (at) => at >= first && at <= last && !isRuledOut(optionAt(at)) && !why.has(index, at));
  };
  return {
    watches: { values: [result, index], bounds: options },
    isSlow: options.length > 8,
    run,
    explain: byRefuting([result, index, ...options], refute),
  };
}
