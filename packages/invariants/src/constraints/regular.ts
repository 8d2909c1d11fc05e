import type { Automaton, DomainStore, Filtering, Input, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { StatefulConstraint } from '../base/stateful.js';
import { areWhole, LIST } from '../base/settings.js';
import { rowsOf } from '../base/lists.js';
import { RegularFilter } from './filters/regular-filter.js';

/**
 * How many inputs would have to change for the automaton to accept them; one more than all of them when it accepts no
 * sequence that long. It keeps the fewest changes that reach each state at each position, and that lead from there to
 * acceptance, so a probe only has to bridge the stretch that its move changes.
 */
export class Regular extends StatefulConstraint {
  static readonly codec = libraryCodec({
    name: 'regular',
    sample: { transitions: LIST, accepting: [] },
    encode: ({ source, label, destination, accepting }: Regular) => ({
      transitions: Float64Array.from(
        [...label].flatMap((value, arc) => [source[arc], value, destination[arc]]),
      ) as Float64Array,
      accepting,
    }),
    decode: (inputs, { transitions, accepting }) =>
      new Regular(inputs, {
        start: 0,
        accepting,
        transitions: rowsOf(transitions, 3).map(([from, value, to]) => [from, value, to]),
      }),
    accepts: (inputs, { transitions }) => transitions.length % 3 === 0 && areWhole(inputs),
  });

  override readonly isSequence = true;

  /** States are numbered, and the start is 0. */
  readonly stateCount: number;
  readonly accepting: readonly number[];
  readonly source: Int32Array;
  readonly label: Float64Array;
  readonly destination: Int32Array;
  /** By `position × stateCount + state`, for the committed values. */
  private readonly toReach: Int32Array;
  private readonly toFinish: Int32Array;
  private readonly scratch: Int32Array;
  /** More changes than there are inputs. */
  private readonly never: number;
  /** `toReach` is right up to this position, and `toFinish` from this one. Each is extended when it is needed. */
  private reachKnownTo = 0;
  private finishKnownFrom: number;

  constructor(inputs: readonly (Input | number)[], { start, accepting, transitions }: Automaton) {
    super(inputs);
    const names = new Set([start, ...transitions.flatMap(([from, , to]) => [from, to]), ...accepting]);
    const numberOf = new Map([...names].map((name, state) => [name, state]));
    this.stateCount = names.size;
    this.source = Int32Array.from(transitions, ([from]) => numberOf.get(from) ?? 0);
    this.label = Float64Array.from(transitions, ([, value]) => value);
    this.destination = Int32Array.from(transitions, ([, , to]) => numberOf.get(to) ?? 0);
    this.accepting = accepting.map((name) => numberOf.get(name) ?? 0);
    this.never = inputs.length + 1;
    this.toReach = new Int32Array(this.never * names.size).fill(this.never).fill(0, 0, 1);
    this.toFinish = new Int32Array(this.never * names.size).fill(this.never);
    for (const state of this.accepting) this.toFinish[inputs.length * names.size + state] = 0;
    this.finishKnownFrom = inputs.length;
    this.scratch = new Int32Array(2 * names.size);
  }

  evaluate(values: ArrayLike<number>): number {
    return this.bridge(values, 0, values.length);
  }

  override isInteger(): boolean {
    return true;
  }

  override updateValue(): void {
    super.updateValue();
    for (let i = 0; i < this.changedInputs.length; i++) {
      this.reachKnownTo = Math.min(this.reachKnownTo, this.changedInputs.data[i]);
      this.finishKnownFrom = Math.max(this.finishKnownFrom, this.changedInputs.data[i] + 1);
    }
  }

  override asAutomaton(): Automaton {
    const { source, label, destination, accepting } = this;
    return {
      start: 0,
      accepting,
      transitions: Array.from(label, (value, arc) => [source[arc], value, destination[arc]]),
    };
  }

  override addFilters(store: DomainStore, xs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    store.addFilter(new RegularFilter(store, xs, this));
    return 'partial';
  }

  protected rebuild(): void {
    this.reachKnownTo = 0;
    this.finishKnownFrom = this.values.length;
  }

  protected follow(): void {
    // The tables describe the committed values alone.
  }

  protected read(): number {
    const { firstChanged: first, changedEnd: end } = this;
    this.extend(first, end);
    return this.bridge(this.values, first, end);
  }

  /** Whether some way with the fewest changes changes this input. */
  protected isToBlame(input: number): boolean {
    const { stateCount, toReach, toFinish } = this;
    this.extend(input, 0);
    return this.label.some((value, arc) => {
      const through =
        toReach[input * stateCount + this.source[arc]] + 1 + toFinish[(input + 1) * stateCount + this.destination[arc]];
      return value !== this.values[input] && through <= toFinish[0];
    });
  }

  private extend(reachTo: number, finishFrom: number): void {
    const { stateCount: count, toReach, toFinish, source, destination, values } = this;
    for (let at = this.reachKnownTo; at < reachTo; this.reachKnownTo = ++at) {
      this.advance(toReach, at * count, toReach, (at + 1) * count, source, destination, values[at]);
    }
    for (let at = this.finishKnownFrom; at > finishFrom; this.finishKnownFrom = --at) {
      this.advance(toFinish, at * count, toFinish, (at - 1) * count, destination, source, values[at - 1]);
    }
  }

  /** The fewest changes overall, reading the positions from `first` up to `end` afresh. */
  private bridge(values: ArrayLike<number>, first: number, end: number): number {
    const { stateCount: count, scratch } = this;
    let layer = this.toReach;
    let offset = first * count;
    for (let at = first; at < end; at++) {
      this.advance(layer, offset, scratch, (at & 1) * count, this.source, this.destination, values[at]);
      layer = scratch;
      offset = (at & 1) * count;
    }
    let least = this.never;
    for (let state = 0; state < count; state++)
      least = Math.min(least, layer[offset + state] + this.toFinish[end * count + state]);
    return least;
  }

  private advance(
    from: Int32Array,
    fromAt: number,
    to: Int32Array,
    toAt: number,
    tails: Int32Array,
    heads: Int32Array,
    value: number,
  ): void {
    for (let state = 0; state < this.stateCount; state++) to[toAt + state] = this.never;
    for (let arc = 0; arc < tails.length; arc++) {
      const changes = from[fromAt + tails[arc]] + (this.label[arc] === value ? 0 : 1);
      if (changes < to[toAt + heads[arc]]) to[toAt + heads[arc]] = changes;
    }
  }
}
