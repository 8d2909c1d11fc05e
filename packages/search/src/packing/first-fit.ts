import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Bins } from './bins.js';
import { LOOSE } from './packing.js';
import { NOISE, type SideRules } from './side-rules.js';

/**
 * First fit decreasing (Johnson, 1973): each loose item, the largest first, goes into the first of the bins that has room for it.
 * An item that fits nowhere stays loose.
 */
export function* firstFit(search: Search, bins: Bins, order: readonly number[], rules: SideRules | undefined): Run {
  const { bulk, loose } = bins;
  const harmOf = (item: number, bin: number): number => {
    bins.put(item, bin);
    const harm = rules?.probe(bins, [item], [bin]) ?? 0;
    bins.put(item, LOOSE);
    return harm;
  };
  // The next item is the last of the loose ones, where it is found at once.
  const queue = [...loose.sort((a, b) => bulk[a] - bulk[b])].reverse();
  let [previous, at] = [LOOSE, 0];
  for (const item of queue) {
    const first = !rules && bins.width === 1 && bulk[item] === bulk[previous] && at < order.length ? at : 0;
    // Loose items may break rules, and a bin may need several to meet one, so the measure is what an empty bin does.
    const empty = rules && order.find((bin) => !bins.isUsed(bin) && bins.fits(item, bin));
    const tolerated = NOISE + (empty === undefined ? 0 : harmOf(item, empty));
    for (at = first; at < order.length; at++)
      if (bins.fits(item, order[at]) && (!rules || harmOf(item, order[at]) <= tolerated)) break;
    if (at < order.length) {
      bins.put(item, order[at]);
      rules?.commit(bins, [item], order[at]);
    }
    previous = item;
    search.clock.work += 20 + 3 * (at - first);
    if (search.shouldYield()) yield;
  }
}
