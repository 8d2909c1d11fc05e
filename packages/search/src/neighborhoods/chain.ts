import { Move, type State, writeItems } from '@oneway/core';
import type { Search } from '../framework/search.js';
import { checkNeighborhood, type Moves, type Neighborhood } from './neighborhood.js';
import { addEdits, type Contents, itemsAfter } from './collections/contents.js';

/** Second moves that are read for each time that the first is made and undone. */
const BATCH = 64;
/** Random pairs that are tried before a listing is searched for one that fits. */
const QUICK_DRAWS = 16;

class ChainMoves implements Moves {
  private readonly state: State;
  private readonly head = new Move();
  private readonly undo = new Move();
  private readonly tails = Array.from({ length: BATCH }, () => new Move());
  /** What the collections that the first move edits hold before it, and what each pair of moves makes of those that it edits. */
  private readonly before: Contents = new Map();
  private readonly after = this.tails.map((): Contents => new Map());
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
        if (this.follows(this.tailCount)) this.tailCount++;
      }
      this.leave();
    }
    return this.join(move, --this.tailCount);
  }

  random(move: Move): boolean {
    const [tail] = this.tails;
    for (let draw = 0; draw < QUICK_DRAWS && this.first.random(this.head); draw++) {
      if (!this.enter()) continue;
      const fits = this.second.random(tail) && this.follows(0);
      this.leave();
      if (fits) return this.join(move, 0);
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
    if (this.before.size > 0) this.before.clear();
    for (let i = 0; i < head.editCount; i++) {
      const { collection } = head.edits[i];
      this.before.set(collection, collection.items.slice(0, collection.size));
    }
    return state.commit(head);
  }

  private leave(): void {
    const { undo, state } = this;
    if (state.commit(addEdits(undo, this.before))) return;
    // A sum that was outside its bounds disallows going back there.
    const values = state.values.slice();
    for (let i = 0; i < undo.size; i++) values[undo.variables[i]] = undo.values[i];
    for (const [{ domain }, items] of this.before) writeItems(values, domain, items);
    state.reset(values);
  }

  /** Whether a second move may follow the first. Its pieces will mean nothing once that is undone, so it notes their items. */
  private follows(at: number): boolean {
    const [tail, after] = [this.tails[at], this.after[at]];
    if (this.overlaps(tail)) return false;
    if (after.size > 0) after.clear();
    if (tail.editCount === 0) return true;
    for (const collection of this.before.keys()) after.set(collection, collection.items.slice(0, collection.size));
    for (let i = 0; i < tail.editCount; i++) after.set(tail.edits[i].collection, itemsAfter(tail.edits[i]));
    return true;
  }

  private join(move: Move, at: number): boolean {
    const [tail, after] = [this.tails[at], this.after[at]];
    move.copy(this.head);
    for (let i = 0; i < tail.size; i++) move.add(tail.variables[i], tail.values[i]);
    if (after.size > 0) {
      move.editCount = 0;
      addEdits(move, after);
    }
    return !move.isEmpty;
  }

  private overlaps(tail: Move): boolean {
    for (let i = 0; i < tail.size && this.head.size > 0; i++) {
      if (this.head.variables.lastIndexOf(tail.variables[i], this.head.size - 1) >= 0) return true;
    }
    return false;
  }
}

/**
 * A move of `first` and a move of `second` as one. The second is listed for the assignment that the first leads to,
 * and assigns other variables: `chain(flip(), conflictOnly())` is a flip with a repair of what it breaks. Both may edit
 * the same list or set.
 */
export function chain(first: Neighborhood, second: Neighborhood): Neighborhood {
  checkNeighborhood(first, 'chain');
  checkNeighborhood(second, 'chain');
  return { open: (search) => new ChainMoves(search, first.open(search), second.open(search)) };
}
