import { Move, type State } from '@oneway/core';
import type { Search } from '../framework/search.js';
import { checkNeighborhood, type Moves, type Neighborhood } from './neighborhood.js';

/** Second moves that are read for each time that the first is made and undone. */
const BATCH = 64;
/** Random pairs that are tried before a listing is searched for one that fits. */
const QUICK_DRAWS = 16;

class ChainMoves implements Moves {
  private readonly state: State;
  private readonly head = new Move();
  private readonly undo = new Move();
  private readonly tails = Array.from({ length: BATCH }, () => new Move());
  private tailCount = 0;
  private hasMoreTails = false;

  constructor(
    private readonly search: Search,
    private readonly first: Moves,
    private readonly second: Moves,
  ) {
    this.state = search.state;
  }

  restart(): void {
    this.first.restart();
    this.tailCount = 0;
    this.hasMoreTails = false;
  }

  next(move: Move): boolean {
    while (this.tailCount === 0) {
      if (this.search.clock.isOverdue() || (!this.hasMoreTails && !this.first.next(this.head))) return false;
      if (!this.enter()) continue;
      if (!this.hasMoreTails) this.second.restart();
      while (this.tailCount < BATCH && (this.hasMoreTails = this.second.next(this.tails[this.tailCount]))) {
        if (!this.overlaps(this.tails[this.tailCount])) this.tailCount++;
      }
      this.leave();
    }
    move.copy(this.head).append(this.tails[--this.tailCount]);
    return true;
  }

  random(move: Move): boolean {
    const [tail] = this.tails;
    for (let draw = 0; draw < QUICK_DRAWS && this.first.random(this.head); draw++) {
      if (!this.enter()) continue;
      const fits = this.second.random(tail) && !this.overlaps(tail);
      this.leave();
      if (fits) return move.copy(this.head).append(tail).size > 0;
    }
    this.restart();
    return this.next(move);
  }

  /** The second neighborhood's size depends on the first move, so this is an estimate. */
  size(): number {
    return this.first.size() * Math.max(1, this.second.size());
  }

  /** Makes the first move for the second neighborhood to see. It is no step, and the search takes no note of it. */
  private enter(): boolean {
    const { head, undo, state } = this;
    undo.clear();
    for (let i = 0; i < head.size; i++) undo.add(head.variables[i], state.values[head.variables[i]]);
    return state.commit(head);
  }

  private leave(): void {
    const { undo, state } = this;
    if (state.commit(undo)) return;
    // A sum that was outside its bounds disallows going back there.
    const values = state.values.slice();
    for (let i = 0; i < undo.size; i++) values[undo.variables[i]] = undo.values[i];
    state.reset(values);
  }

  private overlaps(tail: Move): boolean {
    for (let i = 0; i < tail.size; i++) {
      if (this.head.variables.lastIndexOf(tail.variables[i], this.head.size - 1) >= 0) return true;
    }
    return false;
  }
}

/**
 * A move of `first` and a move of `second` as one. The second is listed for the assignment that the first leads to,
 * and assigns other variables: `chain(flip(), conflictOnly())` is a flip with a repair of what it breaks.
 */
export function chain(first: Neighborhood, second: Neighborhood): Neighborhood {
  checkNeighborhood(first, 'chain');
  checkNeighborhood(second, 'chain');
  return { open: (search) => new ChainMoves(search, first.open(search), second.open(search)) };
}
