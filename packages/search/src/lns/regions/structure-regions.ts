import type { IndexSet } from '@oneway/core';
import { toColumns } from '@oneway/invariants';
import { viewOf } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import { nodeCount } from './regions.js';
import type { Region, Round } from '../relax-and-rebuild.js';

/** A line that is this many times as long as the average ties the whole model together, and says nothing about nearness. */
const LONG_LINE = 8;
/** `rowBlocks` takes up to this many blocks, so that things can change places between them. */
const MOST_BLOCKS = 4;

/** Keeps the reals outside a region as they are, except those that are in very many rows, as a makespan is. */
function holdReals({ problem }: Search, free: IndexSet, { base, ranges }: Round): void {
  const { start, target } = toColumns(problem.rows, base.length);
  base.forEach((value, node) => {
    const isGlobal = (start[node + 1] - start[node]) * base.length > LONG_LINE * target.length;
    if (problem.domains.integer[node] === 0 && !free.has(node) && !isGlobal)
      ranges.push({ view: viewOf(node), lower: value, upper: value });
  });
}

/**
 * The variables that are the fewest rows away from a random one, without counting very long rows and columns. In a plan over
 * many periods, that is a stretch of time. The reals outside it keep their values, so a round is cheap however long the plan is.
 */
export function stretch(): Region {
  return {
    name: 'stretch',
    largestSize: nodeCount,
    choose(search, size, free, base, round): boolean {
      const { problem, random } = search;
      const { rows } = problem;
      const columns = toColumns(rows, base.length);
      const longest = LONG_LINE * 2 ** (4 * random.float() - 2) * rows.target.length;
      const isVisited = new Uint8Array(rows.count);
      for (let next = 0; free.size < Math.min(size, base.length); next++) {
        while (next === free.size) free.add(random.below(base.length));
        const [from, to] = [columns.start[free.items[next]], columns.start[free.items[next] + 1]];
        for (let entry = from; entry < to && (to - from) * base.length <= longest && free.size < size; entry++) {
          const row = columns.target[entry];
          if (isVisited[row] === 1 || rows.length(row) * rows.count > longest) continue;
          isVisited[row] = 1;
          for (let at = rows.start[row]; at < rows.start[row + 1]; at++) free.add(rows.target[at]);
        }
      }
      if (round && search.best.feasible) holdReals(search, free, round);
      return true;
    },
  };
}

/** The variables of a few runs of consecutive rows. A model's author mostly writes the rows of one item or period together. */
export function rowBlocks(): Region {
  return {
    name: 'rowBlocks',
    largestSize: nodeCount,
    choose({ problem: { rows }, random }, size, free): boolean {
      const blocks = 1 + random.below(MOST_BLOCKS);
      for (let block = 1; block <= blocks; block++) {
        const first = random.below(rows.count);
        for (let count = 0; count < rows.count && free.size * blocks < size * block; count++) {
          const row = (first + count) % rows.count;
          if (rows.length(row) > size) continue;
          for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) free.add(rows.target[entry]);
        }
      }
      return rows.count > 0;
    },
  };
}

/**
 * Some of the integers that are in use, chosen at random, and all that are at their lower bounds. In an assignment or a
 * partitioning, those that stay in use rule out most of the others.
 */
export function usedVariables(): Region {
  return {
    name: 'usedVariables',
    largestSize: nodeCount,
    choose({ problem: { domains }, random }, size, free, base): boolean {
      base.forEach(
        (value, node) => (value === domains.lower[node] || random.chance(size / base.length)) && free.add(node),
      );
      return true;
    },
  };
}
