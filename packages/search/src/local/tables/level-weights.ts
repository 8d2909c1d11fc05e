import { SOFT } from '@oneway/core';
import type { TableNetwork } from '@oneway/invariants';
import type { Search } from '../../framework/search.js';

/** A unit of violation weighs this many times the dearest table of the level below. */
const PRIORITY_MARGIN = 2;

/** By level: a weight that makes breaking a constraint dear, but leaves a search free to cross it. */
export function levelWeightsOf({ problem }: Search, { level, span }: TableNetwork): Float64Array {
  const weights = new Float64Array(problem.levelCount).fill(1);
  let dearest = 0;
  for (let at = SOFT; at < weights.length; at++) {
    weights[at] = PRIORITY_MARGIN * dearest || 1;
    span.forEach((most, table) => level[table] === at && (dearest = Math.max(dearest, weights[at] * most)));
  }
  return weights;
}

/** The same by table. */
export function tableWeightsOf(search: Search, network: TableNetwork): Float64Array {
  const weights = levelWeightsOf(search, network);
  return Float64Array.from(network.level, (level) => weights[level]);
}
