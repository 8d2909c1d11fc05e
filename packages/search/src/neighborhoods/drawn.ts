import { finished } from '../framework/heavy.js';
import type { Move, Random } from '@oneway/core';
import { type Arrangement, arrangementOf, checkList, type Variable } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { Places } from './anchors.js';
import { ValueSets } from './value-sets.js';
import type { Moves, Neighborhood } from './neighborhood.js';

/** After this many draws in a row that change nothing, there is taken to be no move. */
const MOST_DRAWS = 30;
const DRAW_WORK = 8;

/** Adds the changes of a random move to an empty one. It may leave it empty. */
export type Draw = (move: Move) => void;

/** Lists of variables. Without them, a neighborhood uses those that it finds in the model's rules. */
export type Lists = readonly (readonly Variable[])[];

/** Moves that are too many to list. A listing is a sample of as many as there are variables. */
export class DrawnMoves implements Moves {
  private left = 0;

  constructor(
    private readonly search: Search,
    private readonly draw: Draw | undefined,
  ) {}

  restart(): void {
    this.left = this.size();
  }

  next(move: Move): boolean {
    return this.left-- > 0 && this.random(move);
  }

  random(move: Move): boolean {
    for (let draws = 0; this.draw && draws < MOST_DRAWS; draws++) {
      this.search.clock.work += DRAW_WORK;
      this.draw(move.clear());
      if (move.size > 0) return true;
    }
    return false;
  }

  size(): number {
    return this.draw ? this.search.state.variables.length : 0;
  }
}

/** A neighborhood over lists of variables: the given ones, or else those of one kind in the problem's arrangement. */
export function overLists(
  call: string,
  kind: keyof Arrangement,
  given: Lists | undefined,
  open: (places: Places, sets: ValueSets, random: Random, search: Search) => Draw | undefined,
): Neighborhood {
  if (given !== undefined) checkList(given, `${call}: the first argument`);
  given?.forEach((list, at) => checkList(list, `${call}: item ${at} of the first argument`));
  return {
    prepare: ({ problem }) => arrangementOf(problem),
    open(search): Moves {
      const lists = given?.map((list) =>
        Int32Array.from(list, (variable) => search.nodeOf(variable)).filter((node) => node >= 0),
      );
      const usable = (lists ?? arranged(search)[kind]).filter(({ length }) => length > 1);
      return new DrawnMoves(
        search,
        usable.length > 0 && search.state.variables.length > 0
          ? open(new Places(search, usable), ValueSets.of(search), search.random, search)
          : undefined,
      );
    },
  };
}

/** `prepare` has found it, unless a procedure opens the neighborhood by itself. */
export function arranged(search: Search): Arrangement {
  const { problem } = search;
  return finished(arrangementOf(problem));
}
