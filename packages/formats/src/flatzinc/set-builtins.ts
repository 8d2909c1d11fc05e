import { InputError } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import { addConstraint } from './builtins.js';
import { type Argument, type FlatModel, FlatSet, FlatVariable, isVariable, type Scalar } from './flat-model.js';
import { Ranges } from './ranges.js';

/** Each possible element of a set costs a variable, so a set may have at most this many. */
const MOST_ELEMENTS = 1e6;

/** Writes the set builtins of one item of a file as constraints on a boolean for each element. */
export class SetWriter {
  constructor(
    private readonly flat: FlatModel,
    private readonly name: string,
    private readonly line: number,
  ) {}

  /** A set variable that may hold any of some elements. */
  declare(elements: Ranges, isIntroduced: boolean): FlatSet {
    const members = this.listed(elements).map((element) => {
      const member = this.boolean(`${element} in ${this.name}`);
      member.isIntroduced = isIntroduced;
      return [element, member] as const;
    });
    return new FlatSet(new Map(members));
  }

  /** A set variable or a constant set. */
  setOf(argument: Argument): FlatSet {
    if (argument instanceof FlatSet) return argument;
    if (argument instanceof Ranges) return new FlatSet(new Map(this.listed(argument).map((element) => [element, 1])));
    throw new InputError(`${quote(this.name)} needs a set where it has something else`);
  }

  setsOf(argument: Argument): FlatSet[] {
    if (!Array.isArray(argument)) throw new InputError(`${quote(this.name)} needs an array of sets`);
    return argument.map((item: Argument) => this.setOf(item));
  }

  post(name: string, ...args: Argument[]): void {
    const { constraints } = this.flat;
    const first = constraints.length;
    addConstraint(this.flat, name, args, undefined, this.line);
    for (let at = first; at < constraints.length; at++) constraints[at].name = this.name;
  }

  /** A new boolean, which a builtin takes as its last argument. */
  resultOf(name: string, ...args: Argument[]): FlatVariable {
    const result = this.boolean(`${this.name} at line ${this.line} #${this.flat.variables.length}`);
    this.post(name, ...args, result);
    return result;
  }

  /** Whether any of `positive` is true or any of `negative` is false. */
  any(positive: readonly Scalar[], negative: readonly Scalar[] = []): Scalar {
    if (positive.includes(1) || negative.includes(0)) return 1;
    const [trues, falses] = [positive.filter(isVariable), negative.filter(isVariable)];
    if (falses.length === 0 && trues.length <= 1) return trues[0] ?? 0;
    return this.resultOf('bool_clause_reif', trues, falses);
  }

  all(parts: readonly Scalar[]): Scalar {
    if (parts.includes(0)) return 0;
    const open = parts.filter(isVariable);
    return open.length <= 1 ? (open[0] ?? 1) : this.resultOf('array_bool_and', open);
  }

  private boolean(name: string): FlatVariable {
    const variable = new FlatVariable(this.flat.variables.length, name, Ranges.boolean, false, this.line);
    variable.isIntroduced = true;
    this.flat.variables.push(variable);
    return variable;
  }

  private listed(elements: Ranges): number[] {
    if (elements.size() <= MOST_ELEMENTS && elements.ends.every(Number.isInteger)) return elements.integers();
    throw new InputError(`${quote(this.name)} needs sets of at most ${MOST_ELEMENTS} listed integers`);
  }
}

const elementsOf = (sets: readonly FlatSet[]): number[] =>
  [...new Set(sets.flatMap(({ members }) => [...members.keys()]))].sort((a, b) => a - b);

/** For each element that any of the sets may hold, in ascending order: whether each holds it. */
function columnsOf(writer: SetWriter, args: readonly Argument[]): Scalar[][] {
  const sets = args.map((argument) => writer.setOf(argument));
  return elementsOf(sets).map((element) => sets.map((set) => set.has(element)));
}

/** Sets are ordered as the ascending lists of their elements are in a dictionary. */
function precedes(writer: SetWriter, args: readonly Argument[], isStrict: boolean): Scalar {
  // Of the elements above the present one: whether they are in order, and whether each set has any.
  let [holds, firstGoesOn, secondGoesOn]: Scalar[] = [+!isStrict, 0, 0];
  for (const [a, b] of columnsOf(writer, args).reverse()) {
    holds = writer.all([
      writer.any([b, secondGoesOn], [a]),
      writer.any([a], [b, firstGoesOn]),
      writer.any([a, b, holds]),
      writer.any([holds], [a, b]),
    ]);
    [firstGoesOn, secondGoesOn] = [writer.any([a, firstGoesOn]), writer.any([b, secondGoesOn])];
  }
  return holds;
}

function contains(writer: SetWriter, [x, given]: readonly Argument[]): Scalar {
  const set = writer.setOf(given);
  if (typeof x === 'number') return set.has(x);
  const members = [...set.members];
  return writer.any(
    members.map(([element, member]) => writer.all([member, writer.resultOf('int_eq_reif', x, element)])),
  );
}

/** A relation between two arguments holds when each of some builtins on two booleans does. */
type Relation = (writer: SetWriter, args: readonly Argument[]) => [name: string, a: Scalar, b: Scalar][];

const eachElement =
  (name: string): Relation =>
  (writer, args) =>
    columnsOf(writer, args).map(([a, b]) => [name, a, b]);
const whenTrue =
  (truthOf: (writer: SetWriter, args: readonly Argument[]) => Scalar): Relation =>
  (writer, args) => [['bool_eq', truthOf(writer, args), 1]];

const relations = new Map<string, Relation>([
  ['set_eq', eachElement('bool_eq')],
  ['set_subset', eachElement('bool_le')],
  ['set_superset', (writer, args) => eachElement('bool_le')(writer, args.toReversed())],
  [
    'set_ne',
    whenTrue((writer, args) => writer.any(columnsOf(writer, args).map((pair) => writer.resultOf('bool_xor', ...pair)))),
  ],
  ['set_le', whenTrue((writer, args) => precedes(writer, args, false))],
  ['set_lt', whenTrue((writer, args) => precedes(writer, args, true))],
  ['set_in', whenTrue(contains)],
]);

type Definition = readonly [arity: number, write: (writer: SetWriter, args: readonly Argument[]) => void];

const combining = (write: (writer: SetWriter, a: Scalar, b: Scalar, result: Scalar) => void): Definition => [
  3,
  (writer, args) => columnsOf(writer, args).forEach(([a, b, result]) => write(writer, a, b, result)),
];

const selecting: Definition = [
  3,
  (writer, [index, options, result]) => {
    const sets = writer.setsOf(options);
    writer.post('set_in', index, Ranges.between(1, sets.length));
    for (const [member, ...column] of columnsOf(writer, [result, ...sets]))
      writer.post(column.some(isVariable) ? 'array_var_bool_element' : 'array_bool_element', index, column, member);
  },
];

/** No element is in two of the sets. With a universe, each of its elements is in one, and no other is. */
function writeFamily(writer: SetWriter, [given, universe]: readonly Argument[]): void {
  const sets = writer.setsOf(given);
  const whole = universe === undefined ? undefined : writer.setOf(universe);
  if (whole)
    for (const set of sets) for (const call of eachElement('bool_le')(writer, [set, whole])) writer.post(...call);
  const elements = elementsOf(whole ? [whole] : sets);
  const members = sets.flatMap((set) => elements.map((element) => set.has(element)));
  writer.post('oneway_disjoint_sets', members, elements.length, +!!whole);
}

const definitions = new Map<string, Definition>([
  ['set_union', combining((writer, ...all) => writer.post('bool_or', ...all))],
  ['set_intersect', combining((writer, ...all) => writer.post('bool_and', ...all))],
  ['set_symdiff', combining((writer, ...all) => writer.post('bool_xor', ...all))],
  ['set_diff', combining((writer, a, b, result) => writer.post('bool_lt_reif', b, a, result))],
  ['array_set_element', selecting],
  ['array_var_set_element', selecting],
  ['fzn_all_disjoint', [1, writeFamily]],
  ['fzn_partition_set', [2, writeFamily]],
  [
    'set_card',
    [
      2,
      (writer, [set, size]) => {
        const members = [...writer.setOf(set).members.values()];
        writer.post(
          'bool_lin_eq',
          members.map(() => 1),
          members,
          size,
        );
      },
    ],
  ],
]);

/** Adds a call if it is of a builtin on sets, and says whether it is. Membership of a constant set is an ordinary builtin. */
export function addSetConstraint(flat: FlatModel, name: string, args: readonly Argument[], line: number): boolean {
  if (!name.includes('set') && name !== 'fzn_all_disjoint') return false;
  const base = name.replace(/_(reif|imp)$/, '');
  const [relation, definition] = [relations.get(base), definitions.get(name)];
  if ((!relation && !definition) || (base === 'set_in' && !(args[1] instanceof FlatSet))) return false;
  const arity = definition?.[0] ?? (base === name ? 2 : 3);
  if (args.length !== arity) throw new InputError(`${name} takes ${arity} arguments, not ${args.length}`);
  const writer = new SetWriter(flat, name, line);
  if (!relation) return (definition?.[1](writer, args), true);
  const calls = relation(writer, args.slice(0, 2));
  if (base === name) return (calls.forEach((call) => writer.post(...call)), true);
  const parts = calls.map(([call, a, b]) =>
    call === 'bool_eq' && b === 1 ? a : writer.resultOf(`${call}_reif`, a, b),
  );
  writer.post(name.endsWith('_imp') ? 'bool_le' : 'bool_eq', args[2], writer.all(parts));
  return true;
}
