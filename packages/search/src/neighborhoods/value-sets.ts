import type { ImplicitConstraint, Move, Random, State } from '@oneway/core';
import type { Search } from '../framework/search.js';
import { implicitConstraintsOf } from './implicit/with-implicit-constraints.js';
import { randomOtherValue } from './values.js';

/** A domain up to this wide is written out, while all of them together stay within a limit. */
const WIDEST = 256;
const MOST_CELLS = 2 ** 24;
const NOT_LISTED = -1;
const FREE = -1;
const LOCKED = -2;

/** The values that moves may give each variable without breaking an implicit constraint, in a form that answers in a few nanoseconds. */
export class ValueSets {
  readonly values: Float64Array;
  /** By variable: where its cells start, and how many values it has. A variable that cannot move has none. */
  private readonly first: Int32Array;
  private readonly size: Int32Array;
  /** By cell: whether the value at this distance from the lower bound is in the domain; and the domain's values in order. */
  private readonly isIn: Uint8Array;
  private readonly listed: Int32Array;
  /** By variable: the implicit constraint within which it may trade values, or `FREE` or `LOCKED`. */
  private readonly circle: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  private constructor(
    private readonly state: State,
    ensured: readonly ImplicitConstraint[],
  ) {
    const { lower, upper, integer } = state.domains;
    [this.values, this.lower, this.upper] = [state.values, lower, upper];
    this.first = new Int32Array(lower.length).fill(NOT_LISTED);
    this.size = new Int32Array(lower.length);
    this.circle = new Int32Array(lower.length).fill(LOCKED);
    for (const variable of state.variables) this.circle[variable] = FREE;
    ensured.forEach(({ variables, isSymmetric }, index) => {
      for (const variable of variables)
        if (state.isMovable(variable)) this.circle[variable] = isSymmetric ? index : LOCKED;
    });
    let cells = 0;
    for (const variable of state.variables) {
      const width = upper[variable] - lower[variable] + 1;
      if (integer[variable] === 1 && width <= WIDEST && cells < MOST_CELLS)
        this.first[variable] = (cells += width) - width;
    }
    this.isIn = new Uint8Array(cells);
    this.listed = new Int32Array(cells);
    for (const variable of state.variables) {
      const first = this.first[variable];
      for (let step = 0; first !== NOT_LISTED && lower[variable] + step <= upper[variable]; step++) {
        if (!state.domains.has(variable, lower[variable] + step)) continue;
        this.isIn[first + step] = 1;
        this.listed[first + this.size[variable]++] = step;
      }
    }
  }

  static of(search: Search): ValueSets {
    return search.once(ValueSets, () => new ValueSets(search.state, implicitConstraintsOf(search)));
  }

  /** Whether a move may change a variable on its own. */
  isFree(variable: number): boolean {
    return this.circle[variable] === FREE;
  }

  /** Whether a move may give a variable this value on its own. */
  fits(variable: number, value: number): boolean {
    return this.circle[variable] === FREE && this.has(variable, value);
  }

  /** Whether a move that rearranges values may give one variable the value of another. */
  private takes(to: number, from: number): boolean {
    return this.circle[to] === this.circle[from] && this.circle[to] !== LOCKED && this.has(to, this.values[from]);
  }

  /** A random value of a movable variable, other than its current one. */
  other(variable: number, random: Random): number {
    const first = this.first[variable];
    if (first === NOT_LISTED) return randomOtherValue(this.state, variable, random);
    const value = this.lower[variable] + this.listed[first + random.below(this.size[variable] - 1)];
    return value === this.values[variable] ? this.upper[variable] : value;
  }

  /** Adds an exchange of two variables' values to a move, if they differ and fit. */
  exchange(first: number, second: number, move: Move): void {
    const a = this.values[first];
    const b = this.values[second];
    if (a !== b && this.takes(first, second) && this.takes(second, first)) move.add(first, b).add(second, a);
  }

  /** Adds to a rearranging move that one variable takes another's value. If it cannot, the move is emptied, and this is false. */
  copy(from: number, to: number, move: Move): boolean {
    const value = this.values[from];
    if (value === this.values[to]) return true;
    return (this.takes(to, from) ? move.add(to, value) : move.clear()).size > 0;
  }

  private has(variable: number, value: number): boolean {
    const first = this.first[variable];
    if (first === NOT_LISTED) return this.state.domains.has(variable, value);
    const step = value - this.lower[variable];
    return step >= 0 && value <= this.upper[variable] && (step | 0) === step && this.isIn[first + (step | 0)] === 1;
  }
}
