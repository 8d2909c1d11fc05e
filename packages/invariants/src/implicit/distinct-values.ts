import type { Domains, ImplicitConstraint, ImplicitMove, MoveContext, Random, State, View } from '@oneway/core';
import { spanOf } from '../base/intervals.js';
import { Inputs } from './inputs.js';
import { match, type Supply } from './matching.js';
import { Permutation } from './permutation.js';

/** Of a domain with more values than this, a move takes one nearby, since nearly all the others are far off. */
const MOST_VALUES_DRAWN = 1024;
/** Holders are kept in an array if the range has at most this many values per input, and else in a slower hash map. */
const SLOTS_PER_INPUT = 256;
const NOBODY = -1;

/** Which input holds each value. An entry stays when its input moves on, so it counts only while it is true. */
class Holders {
  private readonly least: number;
  private readonly dense: Int32Array | undefined;
  private readonly sparse = new Map<number, number>();
  private readonly inputOf: Map<number, number>;
  private seen = -Infinity;

  constructor(
    private readonly inputs: Inputs,
    private readonly state: State,
  ) {
    const ends = (input: number): number[] =>
      inputs.size(input) < Infinity
        ? [inputs.valueAt(input, 0), inputs.valueAt(input, inputs.size(input) - 1)]
        : [Infinity];
    const { lower, upper } = spanOf(Array.from({ length: inputs.count }, (_, input) => ends(input)).flat());
    this.least = lower;
    this.dense = upper - lower < SLOTS_PER_INPUT * inputs.count ? new Int32Array(upper - lower + 1) : undefined;
    this.inputOf = new Map(inputs.variables.map((variable, position) => [variable, inputs.free[position]]));
  }

  of(value: number): number {
    if (this.seen !== this.state.changes.count) this.catchUp();
    const input = this.dense ? this.dense[value - this.least] : (this.sparse.get(value) ?? 0);
    return this.inputs.read(input, this.state.values) === value ? input : NOBODY;
  }

  private catchUp(): void {
    const { changes } = this.state;
    const { count } = this.inputs;
    if (changes.reaches(this.seen) && changes.count - this.seen < count && this.sparse.size < 4 * count) {
      for (let change = this.seen; change < changes.count; change++)
        this.note(this.inputOf.get(changes.variableAt(change)) ?? 0);
    } else {
      this.sparse.clear();
      for (let input = 0; input < count; input++) this.note(input);
    }
    this.seen = changes.count;
  }

  private note(input: number): void {
    const value = this.inputs.read(input, this.state.values);
    if (this.dense) this.dense[value - this.least] = input;
    else this.sparse.set(value, input);
  }
}

/** Inputs that differ and leave values over. One takes a free value, or trades with the holder of another. */
class DistinctValues implements ImplicitConstraint {
  readonly variables: readonly number[];
  readonly isSymmetric: boolean;
  readonly strength = -1;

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

  open({ state, random }: MoveContext): ImplicitMove {
    const { inputs, supply } = this;
    const holders = new Holders(inputs, state);
    const pick = (input: number, own: number): number => {
      const size = inputs.size(input);
      if (size <= MOST_VALUES_DRAWN) return inputs.valueAt(input, random.below(size));
      if (random.chance(0.5)) return inputs.read(random.below(inputs.count), state.values);
      const steps = (size < Infinity ? size : 4 * (Math.abs(own) + inputs.count)) ** random.float();
      return inputs.valueBeyond(input, own, Math.floor(steps) * (random.chance(0.5) ? 1 : -1));
    };
    return (position, move) => {
      const input = inputs.free[position];
      const own = inputs.read(input, state.values);
      const value = pick(input, own);
      if (value === own || !inputs.assign(input, value, move)) return false;
      const holder = holders.of(value);
      return holder === NOBODY || supply.roomFor(value) > 1 || inputs.assign(holder, own, move);
    };
  }
}

/** Inputs that all differ, though any number of them may hold an excepted value. */
export function distinctValues(
  views: readonly View[],
  domains: Domains,
  excepted: ReadonlySet<number>,
): ImplicitConstraint {
  const inputs = new Inputs(views, domains);
  if (excepted.size > 0)
    return new DistinctValues(inputs, { roomFor: (value) => (excepted.has(value) ? Infinity : 1) });
  return new (leavesValuesOver(inputs) ? DistinctValues : Permutation)(inputs, { roomFor: () => 1 });
}

function leavesValuesOver(inputs: Inputs): boolean {
  const all = Array.from({ length: inputs.count }, (_, input) => input);
  if (all.some((input) => inputs.size(input) > inputs.count)) return true;
  const { lower, upper } = spanOf(
    all.flatMap((at) => [inputs.valueAt(at, 0), inputs.valueAt(at, inputs.size(at) - 1)]),
  );
  if (upper - lower < inputs.count) return false;
  const values = new Set<number>();
  return all.some((input) => {
    for (let rank = inputs.size(input) - 1; rank >= 0; rank--) values.add(inputs.valueAt(input, rank));
    return values.size > inputs.count;
  });
}
