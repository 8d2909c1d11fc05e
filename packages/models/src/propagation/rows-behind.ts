import { NO_NODE } from '@oneway/core';
import type { Store } from './store.js';
import { FILTER, ROW } from './trail.js';

/**
 * The rows that a store's failure seems to rest on, with those behind any further `causes`. It walks back along the trail, and
 * keeps the causes of the changes to nodes that a kept cause has read. That is a guess, which the caller must put to the test.
 */
export function rowsBehind(store: Store, causes: Iterable<number> = []): number[] {
  const { trail, columns } = store;
  const { rows, definitions } = store.problem;
  const [seen, used, read] = [new Set<number>(), new Set<number>(), new Set<number>()];
  const nodesOf = (row: number): Int32Array => rows.target.subarray(rows.start[row], rows.start[row + 1]);
  const rowsOf = (node: number): Int32Array =>
    columns.target.subarray(columns.start[node], columns.start[node + 1]).filter((row) => row < rows.count);
  const useRow = (row: number): void => {
    used.add(row);
    for (const node of nodesOf(row)) read.add(node);
  };
  const useFilter = (index: number): void => {
    const scope = store.filters?.entries[index].scope.map(({ node }) => node).filter((node) => node !== NO_NODE) ?? [];
    for (const node of scope) read.add(node);
    // It may be the filter of a short equation.
    for (const row of scope.length > 0 ? rowsOf(scope[0]) : [])
      if (rows.lower[row] === rows.upper[row] && nodesOf(row).join() === scope.join()) used.add(row);
  };
  const use = (cause: number): void => {
    if (seen.has(cause)) return;
    seen.add(cause);
    if ((cause & 3) === ROW && cause >> 2 < rows.count) useRow(cause >> 2);
    if ((cause & 3) === FILTER) useFilter(cause >> 2);
  };
  for (const cause of causes) use(cause);
  if (store.hasFailed) use(store.failure.cause);
  for (let at = trail.length - 1; at >= 0; at--) if (read.has(store.nodeAt(at))) use(trail.causes[at]);
  // A row on an invariant's value alone is applied while the filters are added, and so leaves no trace of its own.
  for (const { node } of definitions)
    if (read.has(node)) for (const row of rowsOf(node)) if (rows.length(row) === 1) used.add(row);
  return [...used];
}
