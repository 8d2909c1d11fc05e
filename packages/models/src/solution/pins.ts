import { type CollectionDomain, InputError, type Items, type Pool, remember } from '@oneway/core';
import { checkWhole, show } from '../model/checks.js';
import { CollectionVariable, type ListVariable } from '../model/collection-variable.js';
import type { Variable } from '../model/expression.js';
import type { IntervalVariable } from '../model/interval-variable.js';
import type { ModelStore } from '../model/model-store.js';
import { checkItems } from './assignment.js';
import { mayHold, type Plan } from './plan.js';

/**
 * What a solve may not change. A variable, interval, list or set keeps what `start` gives it. In a pair, a list keeps that many items
 * at its front, or starts with the listed items, and a set holds the listed items.
 */
export type Pin =
  | Variable
  | IntervalVariable
  | CollectionVariable
  | readonly [ListVariable, number]
  | readonly [CollectionVariable, ArrayLike<number>];

type Pinned = NonNullable<CollectionDomain['pinned']>;

const refusal = (cause: string): InputError => new InputError(`the option pin: ${cause}`);

/** Whether an entry of the option `pin` is meant for a list or set. */
export function pinsItems(pin: Pin): pin is Exclude<Pin, Variable | IntervalVariable> {
  return pin instanceof CollectionVariable || Array.isArray(pin);
}

/** By node: what the entries pin together. `start` is the plan of that option, if it is given. */
export function readPins(
  store: ModelStore,
  pins: readonly Exclude<Pin, Variable | IntervalVariable>[],
  start: Plan | undefined,
): Map<number, Pinned> {
  const byNode = new Map<number, Pinned>();
  for (const pin of pins) {
    const [collection, part] = pin instanceof CollectionVariable ? [pin] : pin;
    if (!(collection instanceof CollectionVariable))
      throw refusal(
        `a pair begins with ${show(collection)}, but must begin with a list or set variable; flatten nested variables with flat(), and give values in start`,
      );
    const { name, index } = collection;
    if (collection.store !== store) throw new InputError(`the option pin uses "${name}" of another model`);
    const isWhole = pin === collection;
    const items =
      isWhole || typeof part === 'number'
        ? fromStart(collection, part as number | undefined, start)
        : checkItems(part, `the option pin: what is paired with "${name}"`);
    const seen = new Set<number>();
    for (const item of items) {
      if (!mayHold(collection, item)) throw refusal(`${item} is not an item of "${name}"`);
      if (seen.has(item)) throw refusal(`"${name}" would hold the item ${item} twice`);
      seen.add(item);
    }
    const earlier = byNode.get(index);
    byNode.set(index, earlier ? together(collection, earlier, { items, isWhole }) : { items, isWhole });
  }
  return byNode;
}

/** The lists and sets with their pins. */
export function withPins(
  store: ModelStore,
  collections: readonly CollectionDomain[],
  pins: ReadonlyMap<number, Pinned>,
): CollectionDomain[] {
  const holdersOf = new Map<Pool, Map<number, string>>();
  return collections.map((collection) => {
    const pinned = pins.get(collection.node);
    if (!pinned) return collection;
    const { name } = store.nodes[collection.node];
    const holders = remember(holdersOf, collection.pool, () => new Map<number, string>());
    for (const item of pinned.items) {
      if (holders.has(item))
        throw refusal(`the item ${item} is pinned in "${holders.get(item)}" and in "${name}", which may not share it`);
      holders.set(item, name);
    }
    return { ...collection, pinned };
  });
}

function fromStart({ name, index, isOrdered }: CollectionVariable, count: number | undefined, start?: Plan): Items {
  if (count !== undefined && !isOrdered) throw refusal(`the set "${name}" has no order; list the items that it keeps`);
  if (count !== undefined && checkWhole(count, `the option pin: the count for "${name}"`, 0) === 0) return [];
  if (!start) throw new InputError('the option pin needs the option start, which has the earlier values');
  const items = start.get(index);
  if (!items) throw refusal(`start gives "${name}" no value`);
  if (count !== undefined && count > items.length)
    throw refusal(`the count for "${name}" is ${count}, but start gives it only ${items.length}`);
  return items.slice(0, count);
}

/** The one pin that says what two pins of a list or set say. */
function together({ name, isOrdered }: CollectionVariable, first: Pinned, second: Pinned): Pinned {
  const both = [first, second];
  const longer = first.items.length > second.items.length ? first : second;
  const items = isOrdered ? longer.items : [...new Set([...first.items, ...second.items])];
  const isMet = (pin: Pinned): boolean =>
    (!pin.isWhole || pin.items.length === items.length) &&
    (!isOrdered || pin.items.every((item, at) => item === items[at]));
  if (both.every(isMet)) return { items, isWhole: first.isWhole || second.isWhole };
  throw refusal(`"${name}" has two pins that contradict each other`);
}
