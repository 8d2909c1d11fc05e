import { firstAtLeast, InputError } from '@oneway/core';
import { HolderOf, Partition, VisitsInOrder } from '@oneway/invariants';
import { checkList, checkWhole, listIn, show } from '../model/checks.js';
import { CollectionVariable, type ListVariable } from '../model/collection-variable.js';
import type { Constraint, Expr } from '../model/expression.js';
import { unionOf } from '../problem/pools.js';

/** By model: the last list that has passed. There is often a call for each item, with all the routes each time. */
const lastChecked = new WeakMap<object, readonly CollectionVariable[]>();

/** The list as different collections of one model. */
export function collectionsOf(collections: readonly CollectionVariable[], call: string): readonly CollectionVariable[] {
  checkList(collections, `${call}: the first argument`);
  if (collections.length === 0) throw new InputError(`${call}: the list is empty`);
  const last = lastChecked.get(collections[0]?.store);
  if (last?.length === collections.length && last.every((own, at) => own === collections[at])) return last;
  const seen = new Set<CollectionVariable>();
  for (const [at, own] of collections.entries()) {
    if (!(own instanceof CollectionVariable))
      throw new InputError(`${call}: operand ${at} is ${show(own)}, but must be a list or set variable`);
    if (own.store !== collections[0].store) throw new InputError(`${call}: "${own.name}" belongs to another model`);
    if (seen.has(own)) throw new InputError(`${call}: "${own.name}" is given twice`);
    seen.add(own);
  }
  lastChecked.set(collections[0].store, [...collections]);
  return collections;
}

/** Each item is in exactly one of the lists or sets. The violation counts the items in none, and the repeats. */
export function partition(...collections: CollectionVariable[]): Constraint;
/** The same for an array. */
export function partition(collections: readonly CollectionVariable[]): Constraint;
export function partition(...given: unknown[]): Constraint {
  const collections = listIn<CollectionVariable>(given, 'partition');
  const { length } = unionOf(collectionsOf(collections, 'partition'));
  return collections[0].store.addHidden(new Partition(collections, length), 'partition').le(0);
}

/** Each item is in at most one of the lists or sets. The violation counts the repeats. */
export function disjoint(...collections: CollectionVariable[]): Constraint;
/** The same for an array. */
export function disjoint(collections: readonly CollectionVariable[]): Constraint;
export function disjoint(...given: unknown[]): Constraint {
  const collections = listIn<CollectionVariable>(given, 'disjoint');
  return collectionsOf(collections, 'disjoint')[0].store.addHidden(new Partition(collections, 0), 'disjoint').le(0);
}

/** The index of the list or set that holds an item, or −1. If several do, it is that of the first. */
export function holderOf(collections: readonly CollectionVariable[], item: number): Expr {
  const all = collectionsOf(collections, 'holderOf');
  checkItem(all, item, 'holderOf: the item');
  return all[0].store.addHidden(new HolderOf(all, item), `holderOf(${item})`);
}

/**
 * One list holds both items, with `first` somewhere before `second`, or none holds either. The violation counts the lists that hold
 * only one of them, or hold them in the wrong order.
 */
export function visitsInOrder(lists: readonly ListVariable[], first: number, second: number): Constraint {
  const all = collectionsOf(lists, 'visitsInOrder');
  const set = all.find(({ isOrdered }) => !isOrdered);
  if (set) throw new InputError(`visitsInOrder: "${set.name}" is a set, which has no order; use listVars`);
  checkItem(all, first, 'visitsInOrder: the first item');
  checkItem(all, second, 'visitsInOrder: the second item');
  if (first === second) throw new InputError(`visitsInOrder: both items are ${first}, but they must differ`);
  return all[0].store.addHidden(new VisitsInOrder(all, first, second), `visitsInOrder(${first}, ${second})`).le(0);
}

function checkItem(collections: readonly CollectionVariable[], item: number, what: string): void {
  checkWhole(item, what, 0);
  if (!collections.some(({ universe }) => universe[firstAtLeast(universe, item)] === item))
    throw new InputError(`${what} is ${item}, which none of the lists or sets may hold`);
}
