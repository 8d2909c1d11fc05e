import type { Domains, ImplicitConstraint, ImplicitMove, MoveContext, Random, StateView, View } from '@oneway/core';
import { Inputs } from './inputs.js';
import { match, type Supply } from './matching.js';
import { Permutation } from './permutation.js';

/** Of a domain with more values than this, and twice as many as inputs, a move takes one nearby. */
const MOST_VALUES_DRAWN = 1024;
/** In such a domain, this share of the moves aim at another input's value, which chance would hardly ever hit. */
const TRADE_SHARE = 0.2;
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
    private readonly state: StateView,
  ) {
    const { lower, upper } = inputs.span();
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
      if (size <= Math.max(MOST_VALUES_DRAWN, 2 * inputs.count)) return inputs.valueAt(input, random.below(size));
      if (random.chance(TRADE_SHARE)) return inputs.read(random.below(inputs.count), state.values);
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
  const { lower, upper } = inputs.span();
  if (upper - lower < inputs.count) return false;
  const values = new Set<number>();
  for (let input = 0; input < inputs.count; input++) {
    for (let rank = 0; rank < inputs.size(input); rank++)
      if (values.add(inputs.valueAt(input, rank)).size > inputs.count) return true;
  }
  return false;
}
