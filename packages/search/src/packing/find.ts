import type { Search } from '../framework/search.js';
import { type PackingBound, packingBound } from './bound.js';
import { integerPackingOf } from './integer-packing.js';
import type { Packing } from './packing.js';
import { setPackingOf } from './set-packing.js';

/** The packing that a search's model requires, if there is one, with its bound. */
export function findPacking(search: Search): { readonly packing: Packing; readonly bound: PackingBound } | undefined {
  const { problem } = search;
  return search.shared(findPacking, () => {
    const packing = setPackingOf(problem) ?? integerPackingOf(problem);
    return packing && packing.itemCount > 0 ? { packing, bound: packingBound(problem, packing) } : undefined;
  });
}
