import type { Collection, Move } from '@oneway/core';
import type { ListVariable } from '@oneway/models';
import { adaptiveChoice } from '../adaptive-choice.js';
import type { Neighborhood } from '../neighborhood.js';
import { checkLists, type Meeting, overListVariables } from './meetings.js';
import { relocateTied } from './tied-moves.js';

/** The most items that Or-opt and cross exchange take from a list. Longer stretches seldom fit elsewhere. */
const LONGEST_STRETCH = 3;

/** Lets the stretch of `a` from `fromA` up to `endA` and that of `b` change places. The second may be empty. */
function trade(
  move: Move,
  a: Collection,
  fromA: number,
  endA: number,
  b: Collection,
  fromB: number,
  endB: number,
  isReversed = false,
): boolean {
  if (fromA < 0 || fromB < 0 || endA > a.size || endB > b.size) return false;
  if (a !== b) {
    move.edit(a).take(a, 0, fromA).take(b, fromB, endB).take(a, endA);
    move.edit(b).take(b, 0, fromB).take(a, fromA, endA, isReversed).take(b, endB);
    return true;
  }
  if (fromB === endB && fromB >= fromA && fromB <= endA) return false;
  if (endA > fromB && endB > fromA) return false;
  const edit = move.edit(a).take(a, 0, Math.min(fromA, fromB));
  if (fromA < fromB) edit.take(a, fromB, endB).take(a, endA, fromB).take(a, fromA, endA, isReversed);
  else edit.take(a, fromA, endA, isReversed).take(a, endB, fromA).take(a, fromB, endB);
  edit.take(a, Math.max(endA, endB));
  return true;
}

/** Puts the item and `length − 1` more right after or before the place, in exchange for `displaced` items that are there. */
function bring(
  move: Move,
  { from, at, to, beside }: Meeting,
  isAfter: boolean,
  length: number,
  displaced: number,
  isReversed = false,
): boolean {
  const first = isAfter === isReversed ? at + 1 - length : at;
  const target = isAfter ? beside + 1 : beside - displaced;
  return trade(move, from, first, first + length, to, target, target + displaced, isReversed);
}

/** Moves one item to another place, in its own list or in another. */
export function relocate(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('relocate', lists, {
    variants: 2,
    write: (move, meeting, variant) => bring(move, meeting, variant === 0, 1, 0),
  });
}

/** Lets two items change places, in one list or between two. */
export function exchange(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('exchange', lists, {
    variants: 3,
    write: (move, { from, at, to, beside }, variant) =>
      trade(move, from, at, at + 1, to, beside + variant - 1, beside + variant),
  });
}

/** Moves two or three consecutive items to another place, as they are or reversed (Or, 1976). */
export function orOpt(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('orOpt', lists, {
    variants: 4 * (LONGEST_STRETCH - 1),
    write: (move, meeting, variant) =>
      bring(move, meeting, (variant & 1) === 0, 2 + (variant >> 2), 0, (variant & 2) !== 0),
  });
}

/** Lets two stretches of up to three items change places, of which one has at least two (Taillard and others, 1997). */
export function crossExchange(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('crossExchange', lists, {
    variants: 2 * (LONGEST_STRETCH ** 2 - 1),
    write(move, meeting, variant) {
      const lengths = 1 + (variant >> 1);
      const displaced = 1 + Math.floor(lengths / LONGEST_STRETCH);
      return bring(move, meeting, (variant & 1) === 0, 1 + (lengths % LONGEST_STRETCH), displaced);
    },
  });
}

/** Reverses a stretch of a list (Croes, 1958). */
export function twoOpt(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('twoOpt', lists, {
    variants: 2,
    write(move, { from, at, to, beside }, variant) {
      const first = Math.min(at, beside) + variant;
      const end = Math.max(at, beside) + variant;
      if (from !== to || first < 0 || end > from.size || end - first < 2) return false;
      move.reverse(from, first, end);
      return true;
    },
  });
}

/**
 * Cuts two lists, and joins the head of each to the tail of the other; or head to head and tail to tail, which reverses
 * one of each (Potvin and Rousseau, 1995).
 */
export function twoOptStar(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('twoOptStar', lists, {
    variants: 4,
    suits: ({ length }) => length > 1,
    write(move, { from, at, to, beside }, variant) {
      const isCrossed = variant < 2;
      const cut = at + (variant & 1);
      const otherCut = beside + (isCrossed ? 1 - (variant & 1) : variant & 1);
      if (from === to || otherCut < 0 || otherCut > to.size) return false;
      if (cut === from.size && otherCut === (isCrossed ? to.size : 0)) return false;
      if (isCrossed) return trade(move, from, cut, from.size, to, otherCut, to.size);
      move.edit(from).take(from, 0, cut).take(to, 0, otherCut, true);
      move.edit(to).take(from, cut, from.size, true).take(to, otherCut);
      return true;
    },
  });
}

/** Puts an item that no list holds into one. */
export function insertItem(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('insertItem', lists, {
    variants: 2,
    takesLoose: true,
    write(move, { item, to, beside }, variant) {
      if (beside + variant < 0 || beside + variant > to.size) return false;
      move.insert(to, item, beside + variant);
      return true;
    },
  });
}

/** Takes an item out of its list, unless a required `partition` asks for it to be in one. */
export function dropItem(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('dropItem', lists, {
    variants: 1,
    isAlone: true,
    suits: (_, { isPartition }) => !isPartition,
    write: (move, { from, at }) => !move.remove(from, at).isEmpty,
  });
}

/** Puts an item that no list holds in the place of one that a list does. */
export function replaceItem(lists?: readonly ListVariable[]): Neighborhood {
  return overListVariables('replaceItem', lists, {
    variants: 3,
    takesLoose: true,
    write(move, { item, to, beside }, variant) {
      const position = beside + variant - 1;
      if (position < 0 || position >= to.size) return false;
      move
        .edit(to)
        .take(to, 0, position)
        .add(item)
        .take(to, position + 1);
      return true;
    },
  });
}

/** All the moves on lists, each drawn as often as it has lately paid. */
export function listMoves(lists?: readonly ListVariable[]): Neighborhood {
  checkLists(lists, 'listMoves');
  const parts = [insertItem, relocate, exchange, twoOpt, twoOptStar, orOpt, crossExchange, dropItem, replaceItem];
  return adaptiveChoice([...parts, relocateTied].map((part) => part(lists)));
}
