import type { Random } from '@oneway/core';
import { type Lists, overLists } from './drawn.js';
import type { Neighborhood } from './neighborhood.js';

/** A stretch that is filled or swapped has up to this many cells: a week of a roster. */
const LONGEST_SHORT = 7;
/** One that is moved or reversed may be longer, but each of its cells costs as much to probe as a flip. */
const LONGEST_LONG = 20;

/** From `least` to `most`, with a leaning to short ones. */
function drawLength(random: Random, least: number, most: number): number {
  const share = random.float();
  return least + Math.floor((most - least + 1) * share * share);
}

/** Gives a stretch of a row one value, wherever that fits. */
export function fillStretch(rows?: Lists): Neighborhood {
  return overLists('fillStretch', 'rows', rows, (places, sets, random) => (move) => {
    const row = places.draw();
    const length = drawLength(random, 1, Math.min(row.length, LONGEST_SHORT));
    const first = places.around(length);
    if (!sets.isFree(row[first])) return;
    // The value of a cell next to the stretch makes a run longer, and of one inside it makes a run even.
    const sample = row[Math.max(0, Math.min(row.length - 1, first - 1 + random.below(length + 2)))];
    const helpful = places.anchors.value;
    const value = !Number.isNaN(helpful)
      ? helpful
      : length > 1 && random.chance(0.5)
        ? sets.values[sample]
        : sets.other(row[first], random);
    for (let at = first; at < first + length; at++)
      if (sets.values[row[at]] !== value && sets.fits(row[at], value)) move.add(row[at], value);
  });
}

/** Exchanges two equally long stretches of one row, which keeps the row's counts. */
export function swapStretches(rows?: Lists): Neighborhood {
  return overLists('swapStretches', 'rows', rows, (places, sets, random) => (move) => {
    const row = places.draw();
    const length = drawLength(random, 1, Math.min(row.length >> 1, LONGEST_SHORT));
    const a = places.around(length);
    const b = random.below(row.length - length + 1);
    for (let at = 0; at < length && Math.abs(a - b) >= length; at++) sets.exchange(row[a + at], row[b + at], move);
  });
}

/** Exchanges the same stretch of two rows, which keeps the counts of the grid's columns. With `pieces`, several stretches. */
export function swapBetweenRows(rows?: Lists, pieces = 1): Neighborhood {
  return overLists('swapBetweenRows', 'rows', rows, (places, sets, random) => {
    const { lists } = places;
    if (lists.length < 2) return undefined;
    return (move) => {
      const a = places.draw();
      const b = lists[random.below(lists.length)];
      const width = a === b ? 0 : Math.min(a.length, b.length);
      for (let piece = 0; piece < pieces && width > 0; piece++) {
        const length = drawLength(random, 1, Math.min(width, pieces > 1 ? LONGEST_SHORT >> 1 : 2 * LONGEST_SHORT));
        const first = piece === 0 ? places.around(length, width) : random.below(width - length + 1);
        for (let at = first; at < first + length; at++) sets.exchange(a[at], b[at], move);
      }
    };
  });
}

/** Takes a short stretch out of a row and puts it back further on, so that the cells in between close up. */
export function moveStretch(rows?: Lists): Neighborhood {
  return overLists('moveStretch', 'rows', rows, (places, sets, random) => (move) => {
    const row = places.draw();
    const length = drawLength(random, 2, Math.min(row.length, LONGEST_LONG));
    const first = places.beside(length);
    const carried = drawLength(random, 1, Math.min(length >> 1, LONGEST_SHORT));
    const turn = random.chance(0.5) ? carried : length - carried;
    for (let at = 0; at < length; at++)
      if (!sets.copy(row[first + ((at + turn) % length)], row[first + at], move)) return;
  });
}

/** Reverses a stretch of a row. */
export function reverseStretch(rows?: Lists): Neighborhood {
  return overLists('reverseStretch', 'rows', rows, (places, sets, random) => (move) => {
    const row = places.draw();
    const length = drawLength(random, 2, Math.min(row.length, LONGEST_LONG));
    const first = places.beside(length);
    for (let at = 0; at < length; at++) if (!sets.copy(row[first + length - 1 - at], row[first + at], move)) return;
  });
}
