import { InputError, type Move, type Random } from '@oneway/core';
import { checkFinite, checkList } from '@oneway/models';
import { checkNeighborhood, type Moves, type Neighborhood, preparing } from './neighborhood.js';

/** Lists the parts in a random order, drawn by weight; all of them, or only the first that has a move. */
class CombinedMoves implements Moves {
  private readonly order: number[];
  private at = 0;
  private hasListed = false;

  constructor(
    private readonly parts: readonly Moves[],
    private readonly weights: readonly number[],
    private readonly listsAll: boolean,
    private readonly source: Random,
  ) {
    this.order = parts.map((_, part) => part);
  }

  restart(): void {
    this.at = 0;
    this.hasListed = false;
    if (this.listsAll) for (const part of this.parts) part.restart();
    else if (this.parts.length > 0) this.draw(0).restart();
  }

  next(move: Move): boolean {
    while (this.at < this.parts.length) {
      if (this.parts[this.listsAll ? this.at : this.order[this.at]].next(move)) return (this.hasListed = true);
      if (!this.listsAll && this.hasListed) return false;
      if (++this.at < this.parts.length && !this.listsAll) this.draw(this.at).restart();
    }
    return false;
  }

  random(move: Move): boolean {
    for (let at = 0; at < this.parts.length; at++) if (this.draw(at).random(move)) return true;
    return false;
  }

  size(): number {
    if (this.listsAll) return this.parts.reduce((total, part) => total + part.size(), 0);
    return this.at < this.parts.length ? this.parts[this.order[this.at]].size() : 0;
  }

  /** Moves a part that is not among the first `position` of the order to that position. */
  private draw(position: number): Moves {
    const { order, weights } = this;
    let total = 0;
    for (let at = position; at < order.length; at++) total += weights[order[at]];
    let at = position;
    for (let left = total * this.source.float(); at < order.length - 1 && (left -= weights[order[at]]) >= 0;) at++;
    const part = order[at];
    order[at] = order[position];
    order[position] = part;
    return this.parts[part];
  }
}

function combine(call: string, parts: readonly Neighborhood[], weights: number[], listsAll: boolean): Neighborhood {
  for (const part of parts) checkNeighborhood(part, call);
  return {
    prepare: preparing(parts),
    open: (search) =>
      new CombinedMoves(
        parts.map((part) => part.open(search)),
        weights,
        listsAll,
        search.random,
      ),
  };
}

/** The moves of all the parts; one that two parts share comes twice. A random move is from any part, equally often. */
export function union(...parts: Neighborhood[]): Neighborhood {
  return combine(
    'union',
    parts,
    parts.map(() => 1),
    true,
  );
}

/** For each listing and each random move, one part, drawn by weight from those that have a move. */
export function choice(parts: readonly (readonly [part: Neighborhood, weight: number])[]): Neighborhood {
  checkList(parts, 'choice: the argument');
  parts.forEach((pair, at) => {
    checkList(pair, `choice: item ${at}, a neighborhood with its weight,`);
    if (checkFinite(pair[1], `choice: weight ${at}`) < 0) throw new InputError(`choice: weight ${at} is negative`);
  });
  const used = parts.filter(([, weight]) => weight > 0);
  return combine(
    'choice',
    used.map(([part]) => part),
    used.map(([, weight]) => weight),
    false,
  );
}
