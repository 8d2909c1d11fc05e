import type { ImplicitConstraint, ImplicitMove, Move, MoveContext, Random } from '@oneway/core';
import type { Inputs } from './inputs.js';
import { match, type Supply } from './matching.js';

/** The order often matters, and this share of the moves reverse or rotate a stretch. They cost more than a swap. */
const STRETCH_SHARE = 0.4;
const LONGEST_STRETCH = 40;

/** Inputs that use up a supply of values, in some order. Any rearrangement keeps that true. */
export class Permutation implements ImplicitConstraint {
  readonly variables: readonly number[];
  readonly isSymmetric: boolean;

  constructor(
    private readonly inputs: Inputs,
    private readonly supply: Supply,
  ) {
    this.variables = inputs.variables;
    this.isSymmetric = inputs.areAlike;
  }

  establish(values: Float64Array, random: Random): boolean {
    return match(this.inputs, this.supply, values, random);
  }

  open({ state: { values }, random, hasObjective }: MoveContext): ImplicitMove {
    const { inputs } = this;
    const { free } = inputs;
    const copy = (to: number, from: number, move: Move): boolean =>
      inputs.assign(free[to], inputs.read(free[from], values), move);
    const rearrange = (position: number, move: Move): boolean => {
      const length = Math.min(free.length, 2 + Math.floor((LONGEST_STRETCH - 1) ** random.float()));
      const first = Math.max(0, Math.min(free.length - length, random.chance(0.5) ? position : position - length + 1));
      const turn = random.below(3) - 1;
      for (let at = 0; at < length; at++)
        if (!copy(first + at, first + (turn === 0 ? length - 1 - at : (at + length + turn) % length), move))
          return false;
      return true;
    };
    return (position, move) => {
      const other = random.below(free.length);
      const fits =
        hasObjective && random.chance(STRETCH_SHARE)
          ? rearrange(position, move)
          : copy(position, other, move) && copy(other, position, move);
      return fits && (move.size > 2 || move.values[0] !== values[move.variables[0]]);
    };
  }
}
