import { tableOf } from '../../elements.js';
import {
  domainOf,
  type FlatConstraint,
  type FlatVariable,
  isVariable,
  type Linear,
  type Scalar,
} from '../../flat-model.js';
import { isWhole } from '../proposal.js';
import type { Readers } from '../readers.js';

/** A variable that follows from where the tour goes after one stop, with its value for each stop that may be. */
export interface Leg {
  readonly from: number;
  readonly values: readonly number[];
}

/** A stretch of the tour between two depots. With a single depot, both are the same stop. */
export interface Route {
  readonly start: number;
  readonly end: number;
}

/**
 * A circuit over successor variables, whose stops count from 0. Several vehicles are written as one such tour, with a fixed arc
 * from the depot at which each route ends to that at which the next starts.
 */
export class GiantTour {
  readonly legs = new Map<Scalar, Leg>();
  /** By stop, and then by the next one: whether the domains allow that arc. */
  readonly isAllowed: boolean[][];
  /** The stops whose successor is fixed, and the others. */
  readonly ends: number[];
  readonly open: number[];
  /** The constraints that the routes will stand for. */
  readonly absorbed: Set<FlatConstraint>;
  /** The compiler's booleans that only those have a part in. */
  readonly dropped: FlatVariable[] = [];

  constructor(
    readonly circuit: FlatConstraint,
    readonly first: number,
    readonly readers: Readers,
  ) {
    const { inputs } = circuit;
    const stops = inputs.map((_, stop) => stop);
    this.ends = stops.filter((stop) => !isVariable(inputs[stop]));
    this.open = stops.filter((stop) => isVariable(inputs[stop]));
    this.absorbed = new Set([circuit]);
    const starts = new Set(this.ends.map((end) => this.after(end)));
    this.isAllowed = stops.map((from) => stops.map((to) => to !== from && !starts.has(to)));
    const numbers = stops.map((stop) => stop + first);
    for (const from of this.open) this.addLeg(inputs[from] as FlatVariable, { from, values: numbers });
    for (const [variable, leg] of this.legs)
      for (const reader of readers.of(variable)) this.follow(reader, variable, leg);
  }

  /** Whether the successors are different variables, and the fixed arcs lead to different stops that are open. */
  get isWellFormed(): boolean {
    const { inputs } = this.circuit;
    return new Set(inputs).size === inputs.length && this.ends.every((end) => isVariable(inputs[this.after(end)] ?? 0));
  }

  /** The start that follows an end. */
  after(end: number): number {
    return (this.circuit.inputs[end] as number) - this.first;
  }

  /** The least and the greatest of some values, one for each stop that may come after `from`. */
  rangeAfter(from: number, values: readonly number[]): [least: number, most: number] {
    const possible = values.filter((_, to) => this.isAllowed[from][to]);
    return [Math.min(...possible), Math.max(...possible)];
  }

  private addLeg(variable: FlatVariable, leg: Leg): void {
    this.legs.set(variable, leg);
    leg.values.forEach((value, to) => (this.isAllowed[leg.from][to] &&= domainOf(variable).covers(value)));
  }

  /** Takes in a constraint that gives one more variable as a function of a leg alone. */
  private follow(reader: FlatConstraint, known: Scalar, { from, values }: Leg): void {
    const [other, ...more] = [reader.result, ...reader.inputs].filter(isVariable).filter((each) => each !== known);
    if (!other || more.length > 0 || other.isFloat || this.legs.has(other) || reader.result === known) return;
    const table = tableOf.get(reader);
    const compute = table
      ? (value: number): number => table[value - 1] ?? NaN
      : reader.kind === 'linear' && isWhole(reader) && functionOf(reader, known, other);
    if (!compute) return;
    this.absorbed.add(reader);
    this.addLeg(other, { from, values: values.map(compute) });
  }
}

/** What a row makes of `other`, which is its truth or a term of an equation, for each value of `known`. */
function functionOf(row: Linear, known: Scalar, other: Scalar): ((value: number) => number) | undefined {
  const { inputs, factors, relation, constant, result } = row;
  const excessAt = (value: number): number =>
    inputs.reduce<number>(
      (total, input, at) => total + factors[at] * (input === known ? value : isVariable(input) ? 0 : input),
      -constant,
    );
  if (result === other) return (value) => +HOLDS[relation](excessAt(value));
  const factor = factors[inputs.indexOf(other as FlatVariable)];
  const isGiven = result === 1 && relation === 'eq' && Math.abs(factor) === 1;
  return isGiven ? (value): number => 0 - excessAt(value) / factor : undefined;
}

const HOLDS: Record<Linear['relation'], (excess: number) => boolean> = {
  le: (excess) => excess <= 0,
  lt: (excess) => excess < 0,
  eq: (excess) => excess === 0,
  ne: (excess) => excess !== 0,
};
