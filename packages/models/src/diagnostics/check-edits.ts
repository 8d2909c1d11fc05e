import {
  type Collection,
  type Definition,
  evaluateDefinition,
  type Family,
  type ItemsOf,
  type Move,
  NONE,
  type Random,
  type State,
} from '@oneway/core';
import { noiseOf } from './check-capabilities.js';

/** The most collections that one move edits, and the most loose items that it adds to a family. */
const MOST_EDITED = 3;
const MOST_ADDED = 3;

/** A stretch of a collection, or a loose item. */
type Part = { readonly source: Collection; readonly from: number; readonly end: number } | { readonly item: number };

/** Adds edits of a few collections to a move. They are such as a commit accepts. */
export function addRandomEdits(move: Move, collections: readonly Collection[], random: Random): void {
  const chosen = random.shuffle([...collections]).slice(0, 1 + random.below(MOST_EDITED));
  for (const family of new Set(chosen.map((own) => own.family)))
    deal(
      move,
      family,
      chosen.filter((own) => own.family === family),
      random,
    );
}

/** Cuts collections of one family into pieces, drops and adds a few, and deals them out again. */
function deal(move: Move, family: Family, chosen: readonly Collection[], random: Random): void {
  const parts = chosen.flatMap((source): Part[] => {
    const cuts = [0, random.below(source.size + 1), random.below(source.size + 1), source.size].sort((a, b) => a - b);
    return [0, 1, 2].map((at) => ({ source, from: cuts[at], end: cuts[at + 1] }));
  });
  for (const item of random.shuffle([...family.loose.toArray()]).slice(0, random.below(MOST_ADDED + 1)))
    parts.splice(random.below(parts.length + 1), 0, { item });
  const edits = chosen.map((own) => move.edit(own));
  for (const part of random.chance(0.3) ? random.shuffle(parts) : parts) {
    const edit =
      edits['source' in part && random.chance(0.6) ? chosen.indexOf(part.source) : random.below(edits.length)];
    if ('item' in part) edit.add(part.item);
    else if (!random.chance(0.1)) edit.take(part.source, part.from, part.end, random.chance(0.3));
  }
}

/** What is wrong with an invariant's `valueWith`, for a random item at any position. */
export function faultOfValueWith(definition: Definition, state: State, random: Random): string | undefined {
  const { invariant, inputs, node } = definition;
  const collection = inputs.length === 1 ? state.collections?.at(inputs[0].node) : undefined;
  if (!invariant.valueWith || !collection) return undefined;
  const absent = collection.family.items.filter((item) => collection.positionOf(item) === NONE);
  const [item, items, current] = [absent[random.below(absent.length)], collection.toArray(), state.values[node]];
  for (let position = 0; absent.length > 0 && position <= items.length; position++) {
    const after = items.toSpliced(position, 0, item);
    const itemsOf: ItemsOf = (_node, isOrdered) => (isOrdered ? after : after.sort((a, b) => a - b));
    const truth = evaluateDefinition(definition, state.values, [], itemsOf);
    const value = invariant.valueWith(collection, item, position, current);
    if (Math.abs(value - truth) <= noiseOf(truth) || (current < value && value < truth)) continue;
    return `gives ${value} from valueWith for item ${item} at position ${position}, where evaluate gives ${truth}`;
  }
  return undefined;
}
