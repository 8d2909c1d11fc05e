import { IndexSet, NO_NODE, SOFT } from '@oneway/core';
import { activityOf, type Rows, RowsBuilder, toColumns, violationAt } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import { guidanceOf } from '../../lp/guidance.js';
import type { Search } from '../../framework/search.js';
import type { Region } from '../relax-and-rebuild.js';

/** The problem's rows, and one for each invariant that links it with its inputs. */
function linksOf({ rows, definitions }: Problem): Rows {
  if (definitions.length === 0) return rows;
  const links = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) links.copyRow(rows, row);
  for (const { node, inputs } of definitions) {
    for (const linked of new Set([node, ...inputs.map((input) => input.node)]))
      if (linked !== NO_NODE) links.addTerm(linked, 1);
    links.finish(-Infinity, Infinity, 0, SOFT, 0);
  }
  return links.build();
}

/** Frees variables row by row, from those that are free already or from a random one, shortest rows first. */
function grow(search: Search, size: number, free: IndexSet, base: Float64Array): void {
  const { problem, random, best } = search;
  const rows = search.shared(linksOf, () => linksOf(problem));
  const columns = toColumns(rows, base.length);
  const frontier = new IndexSet(rows.count);
  const isVisited = new Uint8Array(rows.count);
  const { reducedCosts } = guidanceOf(search).relaxation ?? {};
  const wanted = Math.min(size, base.length);
  const expand = (node: number): void => {
    for (let entry = columns.start[node]; entry < columns.start[node + 1]; entry++) {
      if (isVisited[columns.target[entry]] === 0) frontier.add(columns.target[entry]);
    }
  };
  free.toArray().forEach(expand);
  for (let row = 0; !best.feasible && row < rows.count; row++) {
    if (rows.level[row] > 0 && violationAt(rows, row, activityOf(rows, row, base)) > 0) frontier.add(row);
  }
  while (free.size < wanted) {
    if (frontier.size === 0) {
      const seed = random.below(base.length);
      free.add(seed);
      expand(seed);
      continue;
    }
    const [a, b] = [frontier.pick(random), frontier.pick(random)];
    const row = rows.length(a) <= rows.length(b) ? a : b;
    frontier.delete(row);
    isVisited[row] = 1;
    // Of a long row only some are taken: those in use, and then those that the relaxation would use first.
    const rank = (node: number): number =>
      base[node] !== problem.domains.lower[node] ? -1 : Math.abs(reducedCosts?.[node] ?? 0);
    const members = random.shuffle(rows.target.slice(rows.start[row], rows.start[row + 1]));
    const quota = Math.max(12, wanted >> 3);
    if (members.length > quota) members.sort((x, y) => rank(x) - rank(y));
    for (const node of members.subarray(0, quota)) {
      if (free.has(node) || free.size >= wanted) continue;
      free.add(node);
      if (base[node] !== problem.domains.lower[node] || frontier.size < 20) expand(node);
    }
  }
}

/** These regions count invariants and fixed variables towards their size. */
export const nodeCount = ({ best }: Search): number => best.values.length;

/** Variables that share rows; around the violated ones, while nothing is feasible. */
export function connectedRows(): Region {
  return {
    name: 'connectedRows',
    largestSize: nodeCount,
    choose: (search, size, free, base) => (grow(search, size, free, base), true),
  };
}

/** Every variable: the rebuild gets the whole model, less what reduced costs fix. */
export function wholeModel(): Region {
  return {
    name: 'wholeModel',
    choose: (_search, _size, free, base) => (base.forEach((_, node) => free.add(node)), true),
  };
}

/** Where the best assignment differs from another good one, and what shares rows with that. */
export function crossover(): Region {
  return {
    name: 'crossover',
    largestSize: nodeCount,
    choose(search, size, free, base): boolean {
      for (const other of search.random.shuffle([...guidanceOf(search).elite]).slice(0, 3)) {
        base.forEach((value, node) => free.size < size && value !== other[node] && free.add(node));
      }
      if (free.size === 0) return false;
      grow(search, size, free, base);
      return true;
    },
  };
}
