import { compareQuality, Move, type Quality, type State } from '@oneway/core';
import type { Moves } from '../neighborhoods/neighborhood.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';

/** Finds the best move of a listing. Equally good ones are equally likely. */
export class BestMove {
  readonly move = new Move();
  readonly delta: Quality;
  /** Whether the last scan found a move that it admits, and whether it found any that the invariants allow. */
  isFound = false;
  isAnyAllowed = false;

  private readonly state: State;
  private readonly candidate = new Move();
  private ties = 0;

  /** `admits` sees a move that would be the best so far, with its probe in `state.delta`. */
  constructor(
    private readonly search: Search,
    private readonly moves: Moves,
    private readonly admits?: (move: Move) => boolean,
  ) {
    this.state = search.state;
    this.delta = new Float64Array(this.state.delta.length);
  }

  /** Scans a listing that has been restarted. */
  *scan(): Run {
    this.isFound = this.isAnyAllowed = false;
    while (this.scanUntilDue()) yield;
  }

  /** Returns whether moves may be left. The loop is kept out of the generator, where it would run slower. */
  private scanUntilDue(): boolean {
    const { candidate, moves, state } = this;
    const { clock } = this.search;
    while (moves.next(candidate)) {
      if (state.probe(candidate)) {
        const order = this.isFound ? compareQuality(state.delta, this.delta) : -1;
        if (order <= 0) this.consider(order);
      }
      if (clock.isDue()) return true;
    }
    return false;
  }

  /** Looks at a move that is better than the best so far (`order` below 0), or as good. */
  private consider(order: number): void {
    const { delta } = this.state;
    this.isAnyAllowed = true;
    if (this.admits && !this.admits(this.candidate)) return;
    if (order < 0) this.ties = 1;
    else if (this.search.random.below(++this.ties) !== 0) return;
    this.isFound = true;
    this.move.copy(this.candidate);
    for (let level = 0; level < delta.length; level++) this.delta[level] = delta[level];
  }
}
