import type { Random } from '../collections/random.js';
import type { Invariant } from '../invariant/invariant.js';
import type { Move } from '../variables/move.js';
import type { Quality } from './quality.js';

/** A variable that is to blame for something, or −1; and a value of it that would help, or NaN. */
export interface Blame {
  variable: number;
  value: number;
}

/** The whole problem in a fused form. A state that has one probes and commits on it, and leaves its graph behind. */
export interface Network {
  /** At position 0: what the last probed move adds to the weighted violation. */
  readonly weighted: Float64Array;
  /** Recomputes everything from the state's variables, and records the violations in its ledger. */
  load(): void;
  /** The objective without the soft constraints. */
  objective(): number;
  /** Sets `delta`. False if the move is disallowed, or adds more than `most` to the weighted violation. */
  probe(move: Move, delta: Quality, most: number): boolean;
  /** Makes a move, writes it to the state, and keeps the ledger current. False if it is disallowed. */
  commit(move: Move): boolean;
  /** The value of one of the graph's invariants, or NaN if it is not at hand. */
  valueOf(node: number): number;
  /** See `State.adaptWeights`. */
  adaptWeights(growth: number, decay: number, least: number, most: number): void;
  /** See `State.raiseWeights`. */
  raiseWeights(): void;
  /** The position of an input that one of the graph's invariants blames, if it does not expand. */
  suspectOf(node: number, random: Random): number | undefined;
  /** Blames a random violated hard constraint on a variable, or else a random cost. The answer is reused. */
  blame(isHard: boolean, random: Random): Readonly<Blame>;
  /** Rebuilds the stored state of some invariants. Returns the work that it took. */
  resetInvariants(isChosen?: (invariant: Invariant) => boolean): number;
}
