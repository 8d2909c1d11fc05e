import type { Collection } from '@oneway/core';
import { checkWhole, type SetVariable } from '@oneway/models';
import { adaptiveChoice } from '../adaptive-choice.js';
import type { Neighborhood } from '../neighborhood.js';
import { overSets } from './chosen-sets.js';
import { SetEmptying } from './set-emptying.js';
import { SetExchanges, type Shape } from './set-exchanges.js';

type Sets = readonly SetVariable[] | undefined;

const hasPeers = ({ family }: Collection): boolean => family.collections.length > 1;

function betweenSets(call: string, sets: Sets, shapes: readonly Shape[]): Neighborhood {
  return overSets(call, sets, (search, chosen) => new SetExchanges(search, chosen, shapes, false), hasPeers);
}

function withLooseItems(call: string, sets: Sets, shapes: readonly Shape[], isSuited?: typeof hasPeers): Neighborhood {
  return overSets(call, sets, (search, chosen) => new SetExchanges(search, chosen, shapes, true), isSuited);
}

/** Every shape with from 1 to `most` items on each side. */
function shapesUpTo(most: number): Shape[] {
  return Array.from({ length: most * most }, (_, at) => [1 + Math.floor(at / most), 1 + (at % most)]);
}

/** Moves an item to another set of the same `partition` or `disjoint`. */
export function moveToSet(sets?: readonly SetVariable[]): Neighborhood {
  return betweenSets('moveToSet', sets, [[1, 0]]);
}

/** Swaps an item of one set for an item of another. */
export function swapBetweenSets(sets?: readonly SetVariable[]): Neighborhood {
  return betweenSets('swapBetweenSets', sets, [[1, 1]]);
}

/** Moves from 2 to `most` items of one set to another, and up to as many back. */
export function exchangeBetweenSets(sets?: readonly SetVariable[], most = 2): Neighborhood {
  checkWhole(most, 'exchangeBetweenSets: the second argument', 2);
  const shapes: Shape[] = [];
  for (let gives = 2; gives <= most; gives++) for (let takes = 0; takes <= gives; takes++) shapes.push([gives, takes]);
  return betweenSets('exchangeBetweenSets', sets, shapes);
}

/** Empties a set, either into one other set, or by moving each item to the best of a few. */
export function emptyOneSet(sets?: readonly SetVariable[]): Neighborhood {
  return overSets('emptyOneSet', sets, (search, chosen) => new SetEmptying(search, chosen), hasPeers);
}

/** Adds a loose item to a set. An item is loose if it is neither in the set nor in another of its `partition` or `disjoint`. */
export function addToSet(sets?: readonly SetVariable[]): Neighborhood {
  return withLooseItems('addToSet', sets, [[0, 1]]);
}

/** Takes an item out of a set, unless a `partition` requires it to be in one. */
export function dropFromSet(sets?: readonly SetVariable[]): Neighborhood {
  return withLooseItems('dropFromSet', sets, [[1, 0]], ({ family }) => !family.isPartition);
}

/** Replaces from 1 to `most` items of a set with from 1 to `most` loose ones. */
export function replaceInSet(sets?: readonly SetVariable[], most = 1): Neighborhood {
  return withLooseItems('replaceInSet', sets, shapesUpTo(checkWhole(most, 'replaceInSet: the second argument', 1)));
}

/** Every kind of move for sets, each as often as it proves useful. */
export function setMoves(sets?: readonly SetVariable[]): Neighborhood {
  return adaptiveChoice([
    moveToSet(sets),
    swapBetweenSets(sets),
    exchangeBetweenSets(sets),
    emptyOneSet(sets),
    addToSet(sets),
    dropFromSet(sets),
    replaceInSet(sets),
    replaceInSet(sets, 2),
  ]);
}
