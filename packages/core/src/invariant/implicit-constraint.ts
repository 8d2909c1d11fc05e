import type { Random } from '../collections/random.js';
import type { ChangeLog } from '../state/change-log.js';
import type { Meter } from '../state/meter.js';
import type { Quality } from '../state/quality.js';
import type { Move } from '../variables/move.js';
import type { View } from './domain-store.js';

/** The part of a `State` that the moves of an implicit constraint need. */
export interface StateView {
  /** The value of each variable, by node. */
  readonly values: Float64Array;
  /** Grows with every change of the assignment. */
  readonly version: number;
  /** The variables that have changed lately. */
  readonly changes: ChangeLog;
  /** What the last probed move would add to the quality. */
  readonly delta: Quality;
  /** Whether a move may assign this variable. */
  isMovable(variable: number): boolean;
  /** Sets `delta` to the change of quality that the move would make. False when an invariant disallows the move. */
  probe(move: Move): boolean;
}

/** What the moves of an implicit constraint work with. */
export interface MoveContext {
  /** The current assignment. */
  readonly state: StateView;
  /** The source of all randomness. */
  readonly random: Random;
  /** A move that takes long to find adds to `meter.work` about how many numbers it reads. */
  readonly meter: Meter;
  /** Whether the model has an objective, beside any soft constraints. */
  readonly hasObjective: boolean;
  /** Whether the time is up, for a long loop to ask. */
  isOverdue(): boolean;
}

/** Adds to an empty move a random change of the variable at a position of `variables`. False when this try finds none. */
export type ImplicitMove = (position: number, move: Move) => boolean;

/**
 * A constraint that holds from the start and that the moves keep true, so that it needs no penalty (Björdal et al., 2015).
 * One object may serve several searches, so whatever follows an assignment belongs in `open`.
 */
export interface ImplicitConstraint {
  /** The nodes of the variables that only its moves may change. */
  readonly variables: readonly number[];
  /** Whether it stays true under every rearrangement of its variables' values that fits their domains. */
  readonly isSymmetric?: boolean;
  /** Of those that share a variable, the strongest is used. A permutation has 0, which is the default. */
  readonly strength?: number;
  /** Whether so few of its moves matter that annealing has to accept a far larger share of them. */
  readonly isNarrow?: boolean;
  /** Whether, after `establish`, the moves only aim at the constraint, so that it still needs its penalty. */
  readonly isApproximate?: boolean;
  /** Says that it holds exactly when these, as the next stop of each stop from 0, form one cycle. `tourSearch` can then solve it. */
  readonly successors?: readonly View[];
  /** Makes the constraint hold in `values`, by node, and changes as few as it can. False when it finds no way. */
  establish(values: Float64Array, random: Random): boolean;
  /** Prepares the moves for one search. They start from an assignment in which the constraint holds. */
  open(context: MoveContext): ImplicitMove;
}

/** Something that tasks compete for. The resources of a model and the precedences around them form one implicit constraint. */
export interface Resource {
  /** The most demand that it serves at a time. Without one, it serves one task at a time. */
  readonly capacity?: number;
  /** When each task starts. */
  readonly starts: readonly View[];
  /** How long each lasts. */
  readonly durations: readonly View[];
  /** How much of the capacity each takes; 1 by default. */
  readonly demands?: readonly View[];
  /** For one that serves a task at a time, row by row: the gap that it needs from each task to one right after it. */
  readonly setup?: Float64Array;
}

/** The parts of an interval. */
export interface IntervalViews {
  readonly start: View;
  readonly duration: View;
  /** 1 or 0. */
  readonly present: View;
}

/** A task that is carried out as exactly one of some options, or as none if it is absent. */
export interface Alternatives {
  readonly task: IntervalViews;
  readonly options: readonly IntervalViews[];
}
