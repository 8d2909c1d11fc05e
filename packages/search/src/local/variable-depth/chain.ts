import type { IndexSet } from '@oneway/core';

/** Moves that are tried out one after another, under weights of the constraints. */
export interface Chain {
  /** Finds a variable's best other value. Returns what that would gain, or −Infinity when it has none. */
  weigh(variable: number): number;
  /** Moves a variable to that value, and adds to `reached` the variables of the constraints that this breaks. */
  extend(variable: number, reached: IndexSet): void;
  /** Makes the first `length` moves stand, and takes back the others. With `reweighs`, it adjusts the weights. */
  cut(length: number, reweighs: boolean): void;
}
