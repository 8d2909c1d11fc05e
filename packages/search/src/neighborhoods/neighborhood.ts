import { InputError, type Move } from '@oneway/core';
import { checkList, show, type Variable } from '@oneway/models';
import type { Search } from '../framework/search.js';

/** Says which moves exist. A procedure probes them with `search.state.probe`, and makes one with `search.commit`. */
export interface Neighborhood {
  /** Prepares the moves for one search. A procedure calls it once, so this is the place to allocate. */
  open(search: Search): Moves;
  /** Set-up that takes long, which a procedure runs before `open`. It yields wherever it may be paused. */
  prepare?(search: Search): Iterable<void>;
}

/** The moves from a search's current assignment. They are written into the caller's `Move`, so none is allocated. */
export interface Moves {
  /** Begins a listing. The assignment does not change until the listing is over or abandoned. */
  restart(): void;
  /** Writes the listing's next move, or returns false at its end. */
  next(move: Move): boolean;
  /** Writes a random move, or returns false when there is none. It needs no `restart`, and ends any listing. */
  random(move: Move): boolean;
  /** How many moves the listing has, at most. */
  size(): number;
}

/** Returns `candidate` if it is a neighborhood. */
export function checkNeighborhood(candidate: Neighborhood, call: string): Neighborhood {
  if (typeof candidate?.open === 'function') return candidate;
  throw new InputError(`${call}: ${show(candidate)} is not a neighborhood such as flip()`);
}

/** The neighborhood that `open` makes of the movable ones of the given variables. */
export function over(
  call: string,
  variables: readonly Variable[] | undefined,
  open: (search: Search, nodes: Int32Array) => Moves,
): Neighborhood {
  if (variables !== undefined) checkList(variables, `${call}: the first argument`);
  return { open: (search) => open(search, search.movable(variables)) };
}

/** 1 for each of the nodes, in an array over all of a search's nodes. */
export function maskOf({ state }: Search, nodes: Int32Array): Uint8Array {
  const mask = new Uint8Array(state.values.length);
  for (const node of nodes) mask[node] = 1;
  return mask;
}

/** The `prepare` of a neighborhood that is made of others. */
export function preparing(parts: readonly Neighborhood[]): NonNullable<Neighborhood['prepare']> {
  return function* (search) {
    for (const part of parts) yield* part.prepare?.(search) ?? [];
  };
}

/** The neighborhood that a function picks for each search. */
export function dependingOn(pick: (search: Search) => Neighborhood): Neighborhood {
  return { prepare: (search) => pick(search).prepare?.(search) ?? [], open: (search) => pick(search).open(search) };
}
