import { InputError } from '@oneway/core';
import { Partition } from '@oneway/invariants';
import { checkList, show } from '../model/checks.js';
import { CollectionVariable } from '../model/collection-variable.js';
import type { Constraint } from '../model/expression.js';
import { unionOf } from '../problem/pools.js';

/** The list as different collections of one model. */
export function collectionsOf(collections: readonly CollectionVariable[], call: string): readonly CollectionVariable[] {
  checkList(collections, `${call}: the first argument`);
  if (collections.length === 0) throw new InputError(`${call}: the list is empty`);
  const seen = new Set<CollectionVariable>();
  for (const [at, own] of collections.entries()) {
    if (!(own instanceof CollectionVariable))
      throw new InputError(`${call}: operand ${at} is ${show(own)}, but must be a list or set variable`);
    if (own.store !== collections[0].store) throw new InputError(`${call}: "${own.name}" belongs to another model`);
    if (seen.has(own)) throw new InputError(`${call}: "${own.name}" is given twice`);
    seen.add(own);
  }
  return collections;
}

/** Each item is in exactly one of the lists or sets. The violation counts the items in none, and the repeats. */
export function partition(collections: readonly CollectionVariable[]): Constraint {
  const { length } = unionOf(collectionsOf(collections, 'partition'));
  return collections[0].store.addHidden(new Partition(collections, length), 'partition').le(0);
}

/** Each item is in at most one of the lists or sets. The violation counts the repeats. */
export function disjoint(collections: readonly CollectionVariable[]): Constraint {
  return collectionsOf(collections, 'disjoint')[0].store.addHidden(new Partition(collections, 0), 'disjoint').le(0);
}
