import type { Move, Random } from '@oneway/core';
import type { Model } from '@oneway/models';

/** Draws moves within the variables' domains, for an assignment that starts feasible. */
export interface MoveSource {
  draw(move: Move): void;
  /** Hears of each move that is made. */
  follow(move: Move): void;
}

/** The evaluation of moves, written for one problem. */
export interface BareLoop {
  /** Makes the move if it breaks no rule and `accepts` takes its cost. Returns that cost, or NaN for a move that is not made. */
  attempt(move: Move, accepts: (cost: number) => boolean): number;
}

/** A problem as a model and as a bare loop. Both read an assignment as the values of the model's variables, in order. */
export interface Walk {
  readonly name: string;
  readonly model: Model;
  readonly temperature: number;
  moves(start: Int32Array, random: Random): MoveSource;
  bareLoop(start: Int32Array): BareLoop;
}
