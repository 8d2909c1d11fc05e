import type { Counters } from '@oneway/invariants';
import type { LinearForm } from '../../model/linear-form.js';
import { constantForm, type ProgramBuilder } from './program-builder.js';

/** For each value of a node, a form that is 1 when the node has it, and else 0. */
export type Literals = ReadonlyMap<number, LinearForm>;

/** A counter of two variables, as a table: `cells[i][j]` is its value at the first's `i`th value and the second's `j`th. */
export interface Pair {
  readonly variables: readonly number[];
  readonly cells: readonly (readonly number[])[];
}

/** The limits of a table, beyond which a few rows with large coefficients serve better than a row per value. */
const MOST_CELLS = 4096;
const LONGEST_SIDE = 256;

export function valuesOf({ domains, lower, upper }: Counters, node: number): number[] {
  const values: number[] = [];
  if (node < domains.lower.length)
    for (let at = 0; at < domains.size(node); at++) values.push(domains.valueAt(node, at));
  else for (let value = lower.data[node]; value <= upper.data[node]; value++) values.push(value);
  return values;
}

/** The nodes that a counter reads, each once. */
export function sourcesOf({ source, start }: Counters, node: number): number[] {
  return [...new Set(source.data.subarray(start.data[node], start.data[node + 1]))];
}

/** A counter as a table, if it reads two small variables and nothing else. `scratch` has a place for each variable. */
export function pairOf(counters: Counters, node: number, scratch: Float64Array): Pair | undefined {
  const { domains } = counters;
  const variables = sourcesOf(counters, node);
  const sizes = variables.map((variable) => (variable < domains.lower.length ? domains.size(variable) : Infinity));
  if (sizes.length !== 2 || sizes[0] * sizes[1] > MOST_CELLS || Math.max(...sizes) > LONGEST_SIDE) return undefined;
  const [firsts, seconds] = variables.map((variable) => valuesOf(counters, variable));
  const cellAt = (first: number, second: number): number => {
    scratch[variables[0]] = first;
    scratch[variables[1]] = second;
    return counters.counterAt(node, scratch);
  };
  return { variables, cells: firsts.map((first) => seconds.map((second) => cellAt(first, second))) };
}

/** The literals of a form that takes one value, or two in a row. */
export function binaryLiterals(program: ProgramBuilder, form: LinearForm, values: readonly number[]): Literals {
  if (values.length === 1) return new Map([[values[0], constantForm(1)]]);
  return new Map(values.map((value, at) => [value, program.sum([form], [2 * at - 1], at ? -values[0] : values[1])]));
}

/** A flag per value, of which exactly one is 1. */
export function oneHotLiterals(program: ProgramBuilder, node: number, values: readonly number[]): Literals {
  const flags = values.map((value) => program.addFlag(node, `is_${value}`, (all) => all[node] === value));
  program.addTie({ node, part: 'picks' }, program.sum(flags), 1, 1);
  return new Map(values.map((value, at) => [value, flags[at]]));
}

/** A flag per cell of a table. Those of a line add up to the literal of that line. */
export function jointLiterals(program: ProgramBuilder, node: number, pair: Pair, sides: readonly Literals[]): Literals {
  const [x, y] = pair.variables;
  const [firsts, seconds] = sides.map((side) => [...side.keys()]);
  const flags = firsts.map((a) =>
    seconds.map((b) => program.addFlag(node, `is_${a}_${b}`, (all) => all[x] === a && all[y] === b)),
  );
  const tie = (line: LinearForm[], literal: LinearForm): void =>
    program.addTie({ node, part: 'line' }, program.sum([program.sum(line), literal], [1, -1]), 0, 0);
  [...sides[0].values()].forEach((literal, at) => tie(flags[at], literal));
  [...sides[1].values()].forEach((literal, at) =>
    tie(
      flags.map((line) => line[at]),
      literal,
    ),
  );
  const literals = new Map<number, LinearForm>();
  pair.cells.forEach((line, i) =>
    line.forEach((value, j) => {
      const earlier = literals.get(value);
      literals.set(value, earlier ? program.sum([earlier, flags[i][j]]) : flags[i][j]);
    }),
  );
  return literals;
}

/** The value that literals stand for. */
export function valueForm(program: ProgramBuilder, literals: Literals): LinearForm {
  return program.sum([...literals.values()], [...literals.keys()]);
}
