import { InputError, type Items, refuseUnknownOptions } from '@oneway/core';
import { checkFinite, show } from '../model/checks.js';
import { CollectionVariable } from '../model/collection-variable.js';
import { checkOperand, flatten, Variable } from '../model/expression.js';
import { IntervalVariable } from '../model/interval-variable.js';
import { codeOf } from '../model/labels.js';
import type { ModelStore } from '../model/model-store.js';
import { Evaluation } from './evaluation.js';
import type { Plan } from './plan.js';

type Key = Variable | IntervalVariable | CollectionVariable | string;
/** The value of an interval is its start, or any of these parts. */
type IntervalValue = { readonly start?: number; readonly duration?: number; readonly present?: number | boolean };
type Value = number | string | ArrayLike<number> | IntervalValue;

/** Pairs of a variable or its name with a value, or an object of values by name. A value may be a label, and that of a list or set is its items. */
export type Values = Iterable<readonly [Key, Value]> | Readonly<Record<string, Value>>;

/** What an assignment says, as it says it. */
export interface Given {
  /** By node of the model. Those of lists and sets have no value here. */
  readonly values: Float64Array;
  readonly plan: Plan;
}

/** Reads an assignment, with `missing` for each variable that it leaves out. */
export function readAssignment(store: ModelStore, assignment: Evaluation | Values, missing: number): Given {
  if (typeof assignment !== 'object' || assignment === null) {
    throw new InputError(`an assignment is a solution, a Map or an object of values, not ${show(assignment)}`);
  }
  const values = new Float64Array(store.nodes.length).fill(missing);
  const plan = new Map<number, Items>();
  if (assignment instanceof Evaluation && assignment.store === store) {
    values.set(assignment.values);
    for (const { node } of store.definitions) values[node] = missing;
    for (const { index } of store.collections) values[index] = missing;
    for (const collection of assignment.collections) plan.set(collection.index, assignment.items(collection));
    return { values, plan };
  }
  let byName: ByName | undefined;
  for (const [key, value] of pairsOf(assignment)) {
    // A solution's names cannot be misspelt, so one that is unknown is of a variable that the model has lost.
    if (assignment instanceof Evaluation && !(byName ??= indexByName(store)).has(key as string)) continue;
    const variable = typeof key === 'string' ? findVariable((byName ??= indexByName(store)), key) : key;
    if (variable instanceof CollectionVariable) {
      if (variable.store !== store) throw new InputError(`the assignment uses "${variable.name}" of another model`);
      plan.set(variable.index, checkItems(value, `the value of "${variable.name}"`));
      continue;
    }
    if (variable instanceof IntervalVariable) {
      checkOperand(variable.start, store, 'the assignment', 0);
      writeInterval(values, variable, value);
      continue;
    }
    if (!(variable instanceof Variable)) throw new InputError(`the assignment has ${show(key)} in place of a variable`);
    checkOperand(variable, store, 'the assignment', 0);
    values[variable.index] = Number.isFinite(value)
      ? (value as number)
      : checkFinite(
          variable.labels ? codeOf(variable, value, 'the assignment') : value,
          `the value of "${variable.name}"`,
        );
  }
  return { values, plan };
}

function writeInterval(values: Float64Array, interval: IntervalVariable, value: Value): void {
  const what = `the value of "${interval.name}"`;
  const parts = (
    typeof value === 'object' && value !== null ? value : { start: checkFinite(value, what) }
  ) as IntervalValue;
  refuseUnknownOptions(what, parts, { start: true, duration: true, present: true });
  for (const key of ['start', 'duration', 'present'] as const) {
    const [part, given] = [interval[key], parts[key]];
    if (given === undefined) continue;
    const number = checkFinite(key === 'present' && typeof given === 'boolean' ? +given : given, `${what}: ${key}`);
    if (part instanceof Variable) values[part.index] = number;
    else if (number !== flatten(part).constant)
      throw new InputError(`${what}: ${key} is ${number}, but the model fixes it at ${flatten(part).constant}`);
  }
}

/** A copy of a list of numbers. Whether they are items of some collection is for the caller to judge. */
export function checkItems(value: unknown, what: string): number[] {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value))
    throw new InputError(`${what} is ${show(value)}, but must be an array of items`);
  return Array.from(value as ArrayLike<number>, (item, at) =>
    Number.isFinite(item) ? item + 0 : checkFinite(item, `${what} at position ${at}`),
  );
}

/** A solution of another model is matched by name. */
function pairsOf(assignment: Evaluation | Values): Iterable<readonly [Key, Value]> {
  if (!(assignment instanceof Evaluation))
    return Symbol.iterator in assignment ? assignment : Object.entries(assignment);
  return [
    ...assignment.variables.map(
      ({ name, index, labels }) => [name, labels?.[assignment.values[index]] ?? assignment.values[index]] as const,
    ),
    ...assignment.collections.map((collection) => [collection.name, assignment.items(collection)] as const),
  ];
}

/** A name that several variables share maps to `undefined`. */
type ByName = Map<string, Exclude<Key, string> | undefined>;

function indexByName({ variables, collections, intervals }: ModelStore): ByName {
  const byName: ByName = new Map();
  for (const all of [variables, collections])
    for (const variable of all) byName.set(variable.name, byName.has(variable.name) ? undefined : variable);
  for (const interval of intervals)
    if (!byName.has(interval.name)) byName.set(interval.name, interval);
    else if (byName.get(interval.name) instanceof IntervalVariable) byName.set(interval.name, undefined);
  return byName;
}

function findVariable(byName: ByName, name: string): Exclude<Key, string> {
  const variable = byName.get(name);
  if (variable) return variable;
  throw new InputError(`the model has ${byName.has(name) ? 'more than one' : 'no'} variable named "${name}"`);
}
