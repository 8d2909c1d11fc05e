import type { Rows } from '@oneway/invariants';
import { Classes, Transversals } from './classes.js';

/** A row of two terms, such as a forbidden succession, does not say that they mean the same. */
const FEWEST_COUNTED = 3;
/** A rule on up to this many variables, such as a window of days, keeps to one line of a grid. */
const LONGEST_WINDOW = 12;
const SHORTEST_LINE = 4;
/** A column with less than this share of the tallest one's cells is made of strays, and would put a gap in every line. */
const LEAST_COLUMN_SHARE = 1 / 4;

/** What a row reads: items, each of which is one value of its owner. */
export interface Reading {
  /** One item of each owner. */
  readonly items: readonly number[];
  /** Whether it just counts them: it reads no other item of those owners, and weighs all alike. */
  readonly isCount: boolean;
}

/** The readings of the rows that read several owners. `itemOf` is by node, and −1 stands for no item and for no owner. */
export function readingsOf(rows: Rows, itemOf: Int32Array, ownerOf: Int32Array): Reading[] {
  const readings: Reading[] = [];
  const [seenIn, seenAs] = [0, 1].map(() => new Int32Array(ownerOf.length).fill(-1));
  for (let row = 0; row < rows.count; row++) {
    const items: number[] = [];
    let [isCount, weight] = [true, 0];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      const item = itemOf[rows.target[entry]];
      const owner = item < 0 ? -1 : ownerOf[item];
      if (owner < 0) continue;
      if (seenIn[owner] !== row) items.push((seenAs[owner] = item));
      seenIn[owner] = row;
      weight ||= rows.coefficient[entry];
      isCount &&= seenAs[owner] === item && rows.coefficient[entry] === weight;
    }
    if (items.length > 1) readings.push({ items, isCount });
  }
  return readings;
}

/** By item: a value from 0 that no other item of its owner has. Items that a row counts together get the same one, if they can. */
export function alignValues(readings: readonly Reading[], ownerOf: Int32Array): Int32Array {
  const classes = new Transversals(ownerOf);
  const counts = readings.filter(({ items, isCount }) => isCount && items.length >= FEWEST_COUNTED);
  for (const { items } of counts.toSorted((a, b) => b.items.length - a.items.length)) classes.gather(items);

  // Classes that no row links, such as one shift on two days, are told apart by the order of their rows.
  const values = new Int32Array(ownerOf.length).fill(-1);
  const used = new Map<number, Set<number>>();
  for (const item of [...counts.map(({ items }) => items[0]), ...ownerOf.keys()]) {
    const root = classes.find(item);
    if (ownerOf[item] >= 0 && values[root] < 0) {
      const taken = [...classes.ownersOf(root)].map(
        (owner) => used.get(owner) ?? used.set(owner, new Set()).get(owner),
      );
      let value = taken.length === 1 ? (taken[0]?.size ?? 0) : 0;
      while (taken.some((set) => set?.has(value))) value++;
      for (const set of taken) set?.add(value);
      values[root] = value;
    }
    values[item] = values[root];
  }
  return values;
}

export interface Grid {
  readonly lines: readonly Int32Array[];
  /** The owners that rules count in more than one column. */
  readonly strays: readonly number[];
}

/**
 * The owners as lines of a grid, with −1 where a line has no owner in a column, or no lines if they form no grid. Short rules that
 * are more than counts run along lines, and rules that meet each line once run along columns.
 */
export function gridOf(readings: readonly Reading[], ownerOf: Int32Array, ownerCount: number): Grid {
  const scopes = readings.map(({ items }) => items.map((item) => ownerOf[item]));
  const lines = new Classes(ownerCount);
  scopes.forEach((scope, at) => !readings[at].isCount && scope.length <= LONGEST_WINDOW && lines.join(scope));
  const across = scopes.filter((scope) => scope.length >= FEWEST_COUNTED && lines.areApart(scope));
  const columns = new Transversals(new Int32Array(ownerCount).map((_, owner) => lines.find(owner)));
  for (const scope of across) columns.gather(scope);
  for (const scope of scopes) if (scope.length > LONGEST_WINDOW && columns.areApart(scope)) lines.join(scope);

  const roots = [...new Set(across.map((scope) => columns.commonest(scope)))];
  const tallest = roots.reduce((most, root) => Math.max(most, columns.ownersOf(root).size), 0);
  const kept = roots.filter((root) => columns.ownersOf(root).size >= LEAST_COLUMN_SHARE * tallest);
  const positions = new Map(kept.map((root, at) => [root, at]));
  const grid = new Map<number, Int32Array>();
  for (let owner = 0; owner < ownerCount; owner++) {
    const position = positions.get(columns.find(owner));
    if (position === undefined) continue;
    const line = grid.get(lines.find(owner)) ?? new Int32Array(positions.size).fill(-1);
    const isMostlyGaps = grid.set(lines.find(owner), line).size * positions.size > 2 * ownerCount;
    if (line[position] >= 0 || isMostlyGaps) return { lines: [], strays: [] };
    line[position] = owner;
  }
  if (positions.size < SHORTEST_LINE) return { lines: [], strays: [] };
  const strays = across.flatMap((scope) => {
    const column = columns.commonest(scope);
    return positions.has(column) ? scope.filter((owner) => columns.find(owner) !== column) : [];
  });
  return { lines: [...grid.values()], strays };
}
