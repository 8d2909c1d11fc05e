import { InputError, Invariant, type Items, refuseUnknownOptions, SOFT } from '@oneway/core';
import { Formula } from '@oneway/invariants';
import { readAssignment, type Values } from '../solution/assignment.js';
import { adviceOn, checkFinite, checkList, checkNumber, checkOptions, checkRoom, checkWhole, show } from './checks.js';
import {
  checkOperand,
  Constraint,
  type EnumVariable,
  Expr,
  flatten,
  type Operand,
  type Variable,
} from './expression.js';
import { type CollectionVariable, ListVariable, SetVariable } from './collection-variable.js';
import { checkLabels } from './labels.js';
import { counted, INSPECT } from './print.js';
import { fillShape, type Shape, type Shaped } from './shape.js';
import { rangeOf } from '../library/operands.js';
import { universeOf } from './item-data.js';
import { createInterval, type IntervalOptions, type IntervalVariable } from './interval-variable.js';
import { ModelStore } from './model-store.js';
import { LARGEST_INT64 } from './no-bound.js';
import { Evaluation } from '../solution/evaluation.js';
import { judgeNow, type Verdict } from '../solution/verdict.js';

/** What `define` is told of a function. A value that belies it is an `InvariantError`. */
export interface DefineOptions {
  /** The name that messages use. */
  readonly name?: string;
  /** Whether every value is a whole number, so that the expression can be an index and can be filtered. */
  readonly integer?: boolean;
  /** No value is below this. */
  readonly min?: number;
  /** No value is above this. */
  readonly max?: number;
}

/** Priorities are stored as 32-bit integers. */
const HIGHEST_PRIORITY = 2 ** 31 - 1;

/** How a hard constraint is named and ranked. */
export interface RequireOptions {
  /** What results call the constraint. By default `c0`, `c1`, … in the order of `require` and `prefer`. */
  readonly name?: string;
  /** A whole number from 1, the default. When not all constraints can hold, higher priorities are met first. */
  readonly priority?: number;
}

/** How a soft constraint is named and priced. */
export interface PreferOptions {
  /** What results call the constraint. By default `c0`, `c1`, … in the order of `require` and `prefer`. */
  readonly name?: string;
  /** What each unit of violation costs in the objective. 1 by default. */
  readonly weight?: number;
  /** The rank of the objective that it counts against. 0 by default. */
  readonly rank?: number;
}

/** Where an objective stands among several. */
export interface ObjectiveOptions {
  /** A whole number, 0 by default. A higher rank comes first, and a lower one only decides between its ties. */
  readonly rank?: number;
}

/** Variables, constraints and an objective. Give it to `solve`; it can be extended and solved again afterwards. */
export class Model {
  /** @internal */
  readonly store = new ModelStore();

  /** The decision variables, in the order in which they were made. */
  get variables(): readonly Variable[] {
    return this.store.variables;
  }

  /** The list and set variables, in the order in which they were made. */
  get collections(): readonly CollectionVariable[] {
    return this.store.collections;
  }

  /** The intervals, in the order in which they were made. */
  get intervals(): readonly IntervalVariable[] {
    return this.store.intervals;
  }

  /** How many constraints there are, hard and soft. */
  get constraintCount(): number {
    return this.store.rows.count;
  }

  /** Which way the objective goes; of several, the first. */
  get sense(): 'minimize' | 'maximize' {
    return this.store.sign > 0 ? 'minimize' : 'maximize';
  }

  /** The ranks that have an objective or a soft constraint, highest first. It is `[0]` if none has. */
  get ranks(): readonly number[] {
    return this.store.objectives.ranks;
  }

  /** A variable that is 0 or 1. Without a name, it is called `x` and its position in `variables`. */
  boolVar(name?: string): Variable {
    return this.intVar(0, 1, name);
  }

  /** Nested arrays of variables that are 0 or 1. The shape `[3, 7]` gives 3 rows of 7, named `name[0][0]` to `name[2][6]`. */
  boolVars<const Sizes extends Shape>(shape: Sizes, name?: string): Shaped<Sizes, Variable>;
  /** `count` variables that are 0 or 1, named `name[0]`, `name[1]`, … */
  boolVars(count: number, name?: string): Variable[];
  boolVars(shape: number | Shape, name?: string): unknown[] {
    return fillShape(shape, name, this.variables.length, (own) => this.intVar(0, 1, own));
  }

  /** An integer variable. Bounds may be infinite, as the largest 64-bit integer is; fractional ones are rounded inward. */
  intVar(lower: number, upper: number, name?: string): Variable {
    const label = this.variableName(name);
    checkBounds(lower, upper, label);
    const bounds = {
      lower: lower <= -LARGEST_INT64 ? -Infinity : Math.ceil(lower) + 0,
      upper: upper >= LARGEST_INT64 ? Infinity : Math.floor(upper) + 0,
    };
    if (bounds.lower > bounds.upper) throw new InputError(`"${label}" has no integer from ${lower} to ${upper}`);
    for (const bound of [bounds.lower, bounds.upper]) {
      if (Number.isFinite(bound) && !Number.isSafeInteger(bound)) {
        throw new InputError(`"${label}" has the bound ${bound}, but integers are exact only up to 2^53; use Infinity`);
      }
    }
    return this.store.addVariable(label, bounds, true);
  }

  /** Nested arrays of integer variables. The shape `[3, 7]` gives 3 rows of 7, named `name[0][0]` to `name[2][6]`. */
  intVars<const Sizes extends Shape>(
    shape: Sizes,
    lower: number,
    upper: number,
    name?: string,
  ): Shaped<Sizes, Variable>;
  /** `count` integer variables, named `name[0]`, `name[1]`, … */
  intVars(count: number, lower: number, upper: number, name?: string): Variable[];
  intVars(shape: number | Shape, lower: number, upper: number, name?: string): unknown[] {
    return fillShape(shape, name, this.variables.length, (own) => this.intVar(lower, upper, own));
  }

  /** An integer variable that takes one of the listed values. */
  intVarOf(values: ArrayLike<number>, name?: string): Variable {
    const label = this.variableName(name);
    checkList(values, `the domain of "${label}"`);
    if (values.length === 0) throw new InputError(`"${label}" has an empty domain; list at least one value`);
    const list = Array.from(values);
    const stray = list.findIndex((value) => !Number.isSafeInteger(value));
    if (typeof list[stray] === 'string')
      throw new InputError(
        `value ${stray} of "${label}" is ${show(list[stray])}, but must be a whole number; for strings, use enumVar`,
      );
    if (stray >= 0) checkWhole(list[stray], `value ${stray} of "${label}"`);
    const sorted = this.store.domainLists.obtain(list, () => Float64Array.from(new Set(list)).sort());
    const bounds = { lower: sorted[0], upper: sorted[sorted.length - 1] };
    const hasHoles = bounds.upper - bounds.lower + 1 > sorted.length;
    return this.store.addVariable(label, bounds, true, hasHoles ? sorted : undefined);
  }

  /** A real variable. Bounds may be infinite. */
  realVar(lower: number, upper: number, name?: string): Variable {
    const label = this.variableName(name);
    checkBounds(lower, upper, label);
    return this.store.addVariable(label, { lower, upper }, false);
  }

  /** Nested arrays of real variables. The shape `[3, 7]` gives 3 rows of 7, named `name[0][0]` to `name[2][6]`. */
  realVars<const Sizes extends Shape>(
    shape: Sizes,
    lower: number,
    upper: number,
    name?: string,
  ): Shaped<Sizes, Variable>;
  /** `count` real variables, named `name[0]`, `name[1]`, … */
  realVars(count: number, lower: number, upper: number, name?: string): Variable[];
  realVars(shape: number | Shape, lower: number, upper: number, name?: string): unknown[] {
    return fillShape(shape, name, this.variables.length, (own) => this.realVar(lower, upper, own));
  }

  /** A variable that takes one of the strings, such as `['off', 'day', 'night']`. */
  enumVar<const Label extends string>(labels: readonly Label[], name?: string): EnumVariable<Label> {
    return this.addEnum(
      checkLabels(labels, `${callName('enumVar', name)}: the list of labels`),
      name,
    ) as EnumVariable<Label>;
  }

  /** Nested arrays of variables that each take one of the strings. The shape `[3, 7]` gives 3 rows of 7, named `name[0][0]` to `name[2][6]`. */
  enumVars<const Sizes extends Shape, const Label extends string>(
    shape: Sizes,
    labels: readonly Label[],
    name?: string,
  ): Shaped<Sizes, EnumVariable<Label>>;
  /** `count` variables that each take one of the strings, named `name[0]`, `name[1]`, … */
  enumVars<const Label extends string>(count: number, labels: readonly Label[], name?: string): EnumVariable<Label>[];
  enumVars(shape: number | Shape, labels: readonly string[], name?: string): unknown[] {
    const shared = checkLabels(labels, `${callName('enumVars', name)}: the list of labels`);
    return fillShape(shape, name, this.variables.length, (own) => this.addEnum(shared, own));
  }

  /** A sequence of different items, out of 0 to `items − 1` or out of the listed whole numbers. */
  listVar(items: number | ArrayLike<number>, name?: string): ListVariable {
    return this.addCollections(ListVariable, 1, items, name, false)[0];
  }

  /** `count` lists of the same items, named `name[0]`, `name[1]`, … */
  listVars(count: number, items: number | ArrayLike<number>, name?: string): ListVariable[] {
    return this.addCollections(ListVariable, count, items, name, true);
  }

  /** A set of items, out of 0 to `items − 1` or out of the listed whole numbers. */
  setVar(items: number | ArrayLike<number>, name?: string): SetVariable {
    return this.addCollections(SetVariable, 1, items, name, false)[0];
  }

  /** `count` sets of the same items, named `name[0]`, `name[1]`, … */
  setVars(count: number, items: number | ArrayLike<number>, name?: string): SetVariable[] {
    return this.addCollections(SetVariable, count, items, name, true);
  }

  /** A task with a start, a duration and an end. Without a name, it is called `interval` and its position in `intervals`. */
  intervalVar(options: IntervalOptions, name?: string): IntervalVariable {
    const label = name === undefined ? `interval${this.intervals.length}` : this.variableName(name);
    const interval = createInterval(label, options, (lower, upper, own) => this.intVar(lower, upper, own));
    this.store.intervals.push(interval);
    return interval;
  }

  /** Adds a hard constraint. An expression that is 0 or 1, such as a boolean variable, must be 1. */
  require(condition: Constraint | Expr, options: RequireOptions = {}): void {
    checkOptions('require', options, { name: true, priority: true });
    const { name, priority = 1 } = options;
    const constraint = this.constraintOf(condition, 'require', name);
    if (!Number.isInteger(priority) || priority < 1 || priority > HIGHEST_PRIORITY) {
      const range = `a whole number from 1 to ${HIGHEST_PRIORITY}`;
      throw new InputError(`${callName('require', name)}: the priority is ${show(priority)}, but must be ${range}`);
    }
    this.store.addRow(constraint, name, priority, 1);
  }

  /** Adds a soft constraint: weight × violation counts against the objective. An expression that is 0 or 1 should be 1. */
  prefer(condition: Constraint | Expr, options: PreferOptions = {}): void {
    checkOptions('prefer', options, { name: true, weight: true, rank: true });
    const { name, weight = 1, rank = 0 } = options;
    const constraint = this.constraintOf(condition, 'prefer', name);
    if (checkFinite(weight, `${callName('prefer', name)}: the weight`) < 0) {
      throw new InputError(`${callName('prefer', name)}: the weight is ${weight}, but must not be negative`);
    }
    checkWhole(rank, `${callName('prefer', name)}: the rank`);
    this.store.addRow(constraint, name, SOFT, weight, rank);
  }

  /** Makes this the objective of its rank, in place of any earlier one there. */
  minimize(objective: Operand, options: ObjectiveOptions = {}): void {
    this.setObjective(objective, 'minimize', options);
  }

  /** Makes this the objective of its rank, in place of any earlier one there. */
  maximize(objective: Operand, options: ObjectiveOptions = {}): void {
    this.setObjective(objective, 'maximize', options);
  }

  /** Adds an invariant to the dependency graph, and returns its value as an expression. */
  add(invariant: Invariant<unknown>, name?: string): Expr {
    if (!(invariant instanceof Invariant)) throw new InputError(`add: ${show(invariant)} is not an Invariant`);
    checkList(invariant.inputs, `add: what ${invariant.constructor.name} passed to its base constructor`);
    if (typeof invariant.evaluate !== 'function') {
      throw new InputError(`add: ${invariant.constructor.name} has no evaluate method`);
    }
    return this.store.addInvariant(invariant, name);
  }

  /** An expression that is a function of other expressions. The function must depend on its argument alone. */
  define(inputs: readonly Operand[], compute: (values: number[]) => number, options?: DefineOptions | string): Expr;
  /** The same with lists or sets among the inputs. The function gets an array of the items of each, which it must not change. */
  define<const Inputs extends readonly (Operand | CollectionVariable)[]>(
    inputs: Inputs,
    compute: (values: { [At in keyof Inputs]: Inputs[At] extends CollectionVariable ? Items : number }) => number,
    options?: DefineOptions | string,
  ): Expr;
  define(inputs: readonly Operand[], compute: (values: number[]) => number, options?: DefineOptions | string): Expr {
    const given = typeof options === 'string' ? { name: options } : (options ?? {});
    const { name, integer = false, min = -Infinity, max = Infinity } = given;
    const call = callName('define', name);
    refuseUnknownOptions(call, given, { name: true, integer: true, min: true, max: true });
    checkList(inputs, `${call}: the first argument`);
    if (typeof compute !== 'function') {
      throw new InputError(`${call}: the second argument is ${show(compute)}, not a function`);
    }
    if (typeof integer !== 'boolean') throw new InputError(`${call}: integer is ${show(integer)}, not true or false`);
    const [lower, upper] = integer ? [Math.ceil(min), Math.floor(max)] : [min, max];
    if (
      typeof min !== 'number' ||
      typeof max !== 'number' ||
      !(lower <= upper && lower < Infinity && upper > -Infinity)
    )
      throw new InputError(`${call}: no value lies from min ${show(min)} to max ${show(max)}`);
    const label = name ?? (compute.name || `define#${this.store.definitions.length}`);
    return this.add(new Formula(inputs, compute, { name: label, integer, lower, upper }), label);
  }

  /** Evaluates an assignment from scratch. A variable that it leaves out is 0, and a list or set is empty. */
  evaluate(assignment: Assignment): Solution {
    const { values, plan } = readAssignment(this.store, assignment, 0);
    return new Solution(this, judgeNow(this.store, values, plan));
  }

  /** Its size, such as `model with 21 variables and 9 constraints`. */
  toString(): string {
    const variables = counted(this.variables.length + this.collections.length, 'variable');
    return `model with ${variables} and ${counted(this.constraintCount, 'constraint')}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  private addEnum(labels: readonly string[], name: string | undefined): Variable {
    const variable = this.intVar(0, labels.length - 1, name);
    this.store.labels.set(variable.index, labels);
    return variable;
  }

  private addCollections<Own extends CollectionVariable>(
    Type: new (store: ModelStore, index: number, name: string, universe: Int32Array) => Own,
    count: number,
    items: number | ArrayLike<number>,
    name: string | undefined,
    isIndexed: boolean,
  ): Own[] {
    const { store } = this;
    const label = name === undefined ? `collection${store.collections.length}` : this.variableName(name);
    const what = `the number of variables for "${label}"`;
    checkRoom(store.collections.length, checkWhole(count, what, 0), 'variables', what);
    const universe = universeOf(items, label);
    return Array.from({ length: count }, (_, at) =>
      store.addCollection((node) => new Type(store, node, isIndexed ? `${label}[${at}]` : label, universe)),
    );
  }

  private variableName(name: string | undefined): string {
    checkRoom(this.variables.length, 1, 'variables', 'the number of new variables');
    if (name === undefined) return `x${this.store.variables.length}`;
    if (typeof name !== 'string')
      throw new InputError(
        `a variable's name is ${show(name)}, but must be a string; the name comes last, as in intVar(0, 9, 'x')`,
      );
    return name;
  }

  private constraintOf(condition: Constraint | Expr, call: string, name: string | undefined): Constraint {
    if (condition instanceof Constraint && condition.expression.store === this.store) return condition;
    const what = callName(call, name);
    if (!(condition instanceof Constraint || condition instanceof Expr)) {
      const advice = Array.isArray(condition)
        ? `; call ${call} for each item, or join them with and(list)`
        : adviceOn(condition);
      throw new InputError(`${what}: ${show(condition)} is not a constraint such as x.le(3)${advice}`);
    }
    checkOperand(condition, this.store, what, 0);
    if (condition instanceof Constraint) return condition;
    const { lower, upper } = rangeOf(condition);
    if (condition.integer && lower >= 0 && upper <= 1 && !condition.labels) return condition.ge(1);
    throw new InputError(
      `${what}: ${show(condition)} is not a constraint such as x.le(3), and is not just 0 or 1; compare it with eq, le or ge`,
    );
  }

  private setObjective(objective: Operand, sense: 'minimize' | 'maximize', options: ObjectiveOptions): void {
    checkOptions(sense, options, { rank: true });
    const { rank = 0 } = options ?? {};
    checkWhole(rank, `${sense}: the rank`);
    checkOperand(objective, this.store, sense, 0);
    const form = flatten(objective);
    this.store.checkExact(form, 'the objective');
    this.store.objectives.set(rank, { form, sign: sense === 'minimize' ? 1 : -1 });
  }
}

function callName(call: string, name: string | undefined): string {
  return name === undefined ? call : `${call} "${name}"`;
}

function checkBounds(lower: number, upper: number, name: string): void {
  if (typeof lower === 'number' && typeof upper === 'number' && lower <= upper && upper - lower >= 0) return;
  if (typeof lower !== 'number' && typeof upper !== 'number')
    throw new InputError(
      `the lower bound of "${name}" is ${show(lower)}, but must be a number; the bounds come before the name, as in intVar(0, 9, 'x')`,
    );
  checkNumber(lower, `the lower bound of "${name}"`);
  checkNumber(upper, `the upper bound of "${name}"`);
  if (lower > upper) throw new InputError(`"${name}" has lower bound ${lower} above its upper bound ${upper}`);
  throw new InputError(`"${name}" has no finite value from ${lower} to ${upper}`);
}

/** An assignment, evaluated from scratch against the model as it was written. */
export class Solution extends Evaluation {
  /** @internal */
  constructor(
    /** The model that this assigns. */
    readonly model: Model,
    verdict: Verdict,
  ) {
    super(model.store, verdict);
  }
}

/**
 * Values for variables: an earlier solution, pairs of a variable or its name with a value, or an object by name.
 * The value of a list or set is an array of items.
 */
export type Assignment = Solution | Values;
