import { InputError } from '@oneway/core';
import { checkFinite, show } from '../model/checks.js';
import { checkOperand, Variable } from '../model/expression.js';
import type { ModelStore } from '../model/model-store.js';
import { Evaluation } from './evaluation.js';

/** Pairs of a variable or its name with a value, or an object of values by name. */
type Values = Iterable<readonly [Variable | string, number]> | Readonly<Record<string, number>>;

/** The assignment as a value per node, with `missing` for each variable that it leaves out. */
export function readAssignment(store: ModelStore, assignment: Evaluation | Values, missing: number): Float64Array {
  if (typeof assignment !== 'object' || assignment === null) {
    throw new InputError(`an assignment is a solution, a Map or an object of values, not ${show(assignment)}`);
  }
  const values = new Float64Array(store.nodes.length).fill(missing);
  if (assignment instanceof Evaluation && assignment.store === store) {
    values.set(assignment.values);
    for (const { node } of store.definitions) values[node] = missing;
    return values;
  }
  let byName: Map<string, Variable | undefined> | undefined;
  for (const [key, value] of pairsOf(assignment)) {
    // A solution's names cannot be misspelt, so one that is unknown is of a variable that the model has lost.
    if (assignment instanceof Evaluation && !(byName ??= indexByName(store)).has(key as string)) continue;
    const variable = typeof key === 'string' ? findVariable((byName ??= indexByName(store)), key) : key;
    if (!(variable instanceof Variable)) throw new InputError(`the assignment has ${show(key)} in place of a variable`);
    checkOperand(variable, store, 'the assignment', 0);
    values[variable.index] = Number.isFinite(value) ? value : checkFinite(value, `the value of "${variable.name}"`);
  }
  return values;
}

/** A solution of another model is matched by name. */
function pairsOf(assignment: Evaluation | Values): Iterable<readonly [Variable | string, number]> {
  if (!(assignment instanceof Evaluation))
    return Symbol.iterator in assignment ? assignment : Object.entries(assignment);
  return assignment.variables.map(({ name, index }) => [name, assignment.values[index]]);
}

/** A name that several variables share maps to `undefined`. */
function indexByName(store: ModelStore): Map<string, Variable | undefined> {
  const byName = new Map<string, Variable | undefined>();
  for (const variable of store.variables) byName.set(variable.name, byName.has(variable.name) ? undefined : variable);
  return byName;
}

function findVariable(byName: Map<string, Variable | undefined>, name: string): Variable {
  const variable = byName.get(name);
  if (variable) return variable;
  throw new InputError(`the model has ${byName.has(name) ? 'more than one' : 'no'} variable named "${name}"`);
}
