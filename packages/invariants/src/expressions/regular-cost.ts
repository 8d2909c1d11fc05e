import type { DomainStore, Filtering, Input, Interval, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { rowsOf } from '../base/lists.js';
import { areWhole, isCount, LIST } from '../base/settings.js';
import { StatefulInvariant } from '../base/stateful.js';
import { PathFilter, type WeightedAutomaton } from './path-filter.js';

/** The state after a value that has no transition. */
const STUCK = -1;

/** Whether rows of from, value, to and cost have at most one transition for each state and value. */
const isDeterministic = (transitions: readonly (readonly number[])[]): boolean =>
  new Set(transitions.map(([from, value]) => `${from} ${value}`)).size === transitions.length;

/**
 * The total cost of the transitions by which a deterministic automaton reads the inputs, or `rejected` if it does not accept
 * them. A probe reads from the first change on, until it is past the last one and in the same state as before.
 */
export class RegularCost extends StatefulInvariant {
  static readonly codec = libraryCodec({
    name: 'regularCost',
    sample: { transitions: LIST, accepting: [] },
    encode: ({ automaton: { source, label, destination, cost, accepting } }: RegularCost) => ({
      transitions: Float64Array.from(
        [...label].flatMap((value, arc) => [source[arc], value, destination[arc], cost[arc]]),
      ) as Float64Array,
      accepting,
    }),
    decode: (inputs, { transitions, accepting }) => new RegularCost(inputs, rowsOf(transitions, 4), accepting),
    accepts: (inputs, { transitions, accepting }) =>
      transitions.length % 4 === 0 &&
      areWhole(inputs) &&
      accepting.every((state) => isCount(state, 0)) &&
      isDeterministic(rowsOf(transitions, 4)),
  });

  override readonly isSequence = true;
  readonly automaton: WeightedAutomaton;
  /** One more than the highest cost, or 0, for every input, and so more than any accepted sequence costs. */
  readonly rejected: number;
  /** By state, the transition for each value. */
  private readonly arcs: Map<number, number>[];
  private readonly isAccepting: Uint8Array;
  /** By position, for the committed values: the state, and the cost so far. */
  private readonly states: Int32Array;
  private readonly paid: Float64Array;

  /** A transition is from, value, to and cost. The start is the state 0. */
  constructor(
    inputs: readonly (Input | number)[],
    transitions: readonly (readonly number[])[],
    accepting: readonly number[],
  ) {
    super(inputs);
    const names = new Set([0, ...transitions.flatMap(([from, , to]) => [from, to]), ...accepting]);
    const numberOf = new Map([...names].map((name, state) => [name, state]));
    const stateOf = (name: number): number => numberOf.get(name) ?? 0;
    this.automaton = {
      stateCount: names.size,
      accepting: accepting.map(stateOf),
      source: Int32Array.from(transitions, ([from]) => stateOf(from)),
      label: Float64Array.from(transitions, ([, value]) => value),
      destination: Int32Array.from(transitions, ([, , to]) => stateOf(to)),
      cost: Float64Array.from(transitions, ([, , , cost]) => cost),
    };
    this.rejected = inputs.length * this.automaton.cost.reduce((most, cost) => Math.max(most, cost), 0) + 1;
    this.arcs = Array.from(names, () => new Map());
    transitions.forEach(([from, value], arc) => this.arcs[stateOf(from)].set(value, arc));
    this.isAccepting = new Uint8Array(names.size);
    for (const state of this.automaton.accepting) this.isAccepting[state] = 1;
    this.states = new Int32Array(inputs.length + 1);
    this.paid = new Float64Array(inputs.length + 1);
  }

  evaluate(values: ArrayLike<number>): number {
    return this.costOf(values, 0, Infinity);
  }

  override bounds(): Interval {
    const cheapest = this.automaton.cost.reduce((least, cost) => Math.min(least, cost), 0);
    return { lower: this.inputs.length * cheapest, upper: this.rejected };
  }

  override isInteger(): boolean {
    return this.automaton.cost.every(Number.isInteger);
  }

  override updateValue(): void {
    super.updateValue();
    this.rebuild();
  }

  override addFilters(store: DomainStore, xs: readonly View[], result: View): Filtering {
    for (const sign of [1, -1]) store.addFilter(new PathFilter(store, xs, this.automaton, result, sign, this.rejected));
    return 'partial';
  }

  protected rebuild(): void {
    const { states, paid, values, automaton } = this;
    for (let at = 0; at < values.length; at++) {
      const arc = states[at] === STUCK ? undefined : this.arcs[states[at]].get(values[at]);
      states[at + 1] = arc === undefined ? STUCK : automaton.destination[arc];
      paid[at + 1] = arc === undefined ? 0 : paid[at] + automaton.cost[arc];
    }
  }

  protected follow(): void {
    // The states describe the committed values alone.
  }

  protected read(): number {
    return this.costOf(this.values, this.firstChanged, this.changedEnd);
  }

  /** The value, given that only the inputs from `first` up to `end` differ from the committed ones. */
  private costOf(values: ArrayLike<number>, first: number, end: number): number {
    const { states, paid, automaton } = this;
    let state = states[first];
    let total = paid[first];
    for (let at = first; at < values.length && state !== STUCK; at++) {
      if (at >= end && state === states[at]) {
        state = states[values.length];
        total += paid[values.length] - paid[at];
        break;
      }
      const arc = this.arcs[state].get(values[at]);
      if (arc === undefined) return this.rejected;
      state = automaton.destination[arc];
      total += automaton.cost[arc];
    }
    return state !== STUCK && this.isAccepting[state] === 1 ? total : this.rejected;
  }
}
