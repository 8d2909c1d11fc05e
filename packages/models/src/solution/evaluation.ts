import { evaluateDefinition, InputError, type ItemsOf, readItems } from '@oneway/core';
import { show } from '../model/checks.js';
import { CollectionVariable } from '../model/collection-variable.js';
import { checkOperand, type EnumExpr, Expr, flatten, type Operand, type Variable } from '../model/expression.js';
import type { ModelStore } from '../model/model-store.js';
import { counted, INSPECT, printSome } from '../model/print.js';
import type { Verdict, Violation } from './verdict.js';

/** A solution as plain data. */
export interface SolutionJson {
  /** A result's status. Of any other solution, `feasible` or `infeasible`, which concerns only its own values. */
  readonly status: string;
  /** Whether every hard constraint holds. */
  readonly feasible: boolean;
  /** The objective; of several, the first. */
  readonly objective: number;
  /** The objective of each rank. */
  readonly objectives: readonly number[];
  /** What does not hold. */
  readonly violations: readonly Violation[];
  /** Each variable's value or label, and the items of each list or set, by name. A repeated name gains `#2`, `#3` and so on. */
  readonly values: Readonly<Record<string, number | string | number[]>>;
}

/** All of a `Solution` but its `Model`, which needs this to evaluate assignments. */
export abstract class Evaluation {
  /** The objective in the model's sense, with the penalties of soft constraints. Of several, it is the first. */
  readonly objective: number;
  /** The objective of each rank in use, highest first. */
  readonly objectives: readonly number[];
  /** Whether every hard constraint holds, and every value is in its domain. */
  readonly feasible: boolean;
  /** What does not hold, highest priority first. A value outside its domain ranks above every constraint. */
  readonly violations: readonly Violation[];

  /** @internal By node of the model. */
  readonly values: Float64Array;

  /** @internal */
  constructor(
    /** @internal */
    readonly store: ModelStore,
    /** @internal */
    readonly verdict: Verdict,
  ) {
    const { values, objectives, violations, snapshot } = verdict;
    this.values = values.subarray(0, snapshot.nodeCount);
    this.objective = objectives[0];
    this.objectives = objectives;
    this.violations = violations;
    this.feasible = violations.length === 0 || violations[0].priority === 0;
  }

  /** The variables that this assigns: those that the model had at the time. */
  get variables(): readonly Variable[] {
    return this.store.variables.filter(({ index }) => index < this.values.length);
  }

  /** The lists and sets that this assigns: those that the model had at the time. */
  get collections(): readonly CollectionVariable[] {
    return this.store.collections.filter(({ index }) => index < this.values.length);
  }

  /** The label of a variable from `Model.enumVar`. */
  value<Label extends string>(expression: EnumExpr<Label>): Label;
  /** The value of a variable or an expression, even one that was built after solving. */
  value(expression: Operand): number;
  value(expression: Operand): number | string {
    const number = this.numberOf(expression);
    return (expression instanceof Expr ? expression.labels?.[number] : undefined) ?? number;
  }

  /** @internal `value`, with the position of a label in place of the label. */
  numberOf(expression: Operand): number {
    const advice =
      expression instanceof CollectionVariable
        ? 'items(variable)'
        : Array.isArray(expression) && 'list.map((x) => result.value(x))';
    if (advice) throw new InputError(`value: ${show(expression)} has no single value; use ${advice}`);
    if (typeof expression === 'string')
      throw new InputError(`value: ${show(expression)} is a string; pass the variable itself, not its name`);
    checkOperand(expression, this.store, 'value', 0);
    const { nodes, coefficients, constant } = flatten(expression);
    const values = nodes.every((node) => node < this.values.length) ? this.values : this.withLaterNodes();
    return nodes.reduce((total, node, at) => {
      if (!Number.isNaN(values[node])) return total + coefficients[at] * values[node];
      throw new InputError(`value: "${this.store.nodes[node].name}" needs a variable newer than this solution`);
    }, constant + 0);
  }

  /** The items of a list in their order, or those of a set in ascending order. */
  items(collection: CollectionVariable): number[] {
    if (!(collection instanceof CollectionVariable))
      throw new InputError(`items: ${show(collection)} is not a list or set variable`);
    if (collection.store !== this.store) throw new InputError(`items: "${collection.name}" belongs to another model`);
    if (collection.index >= this.values.length)
      throw new InputError(`items: "${collection.name}" is newer than this solution`);
    const given = this.verdict.plan?.get(collection.index);
    if (given) return collection.isOrdered ? [...given] : [...given].sort((a, b) => a - b);
    return readItems(this.verdict.values, collection.index, collection.isOrdered);
  }

  /** What `JSON.stringify` writes. */
  toJSON(): SolutionJson {
    const { feasible, objective, objectives, violations } = this;
    const values = byUniqueName<SolutionJson['values'][string]>([
      ...this.variables.map((variable) => [variable.name, this.value(variable)] as const),
      ...this.collections.map((collection) => [collection.name, this.items(collection)] as const),
    ]);
    return { status: feasible ? 'feasible' : 'infeasible', feasible, objective, objectives, violations, values };
  }

  /** Its status, its objective and its first few values. */
  toString(): string {
    const { status = this.feasible ? 'feasible' : 'not feasible' } = this as { status?: string };
    const values = printSome([...this.variables, ...this.collections], (own) =>
      own instanceof CollectionVariable
        ? `${own.name} = [${printSome(this.items(own), String)}]`
        : `${own.name} = ${JSON.stringify(this.value(own))}`,
    );
    const broken = this.violations.length > 0 ? `, ${counted(this.violations.length, 'violation')}` : '';
    return `${status}, objective ${this.objectives.join(', ')}${broken}: ${values}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** The values of all the nodes that the model has by now. NaN where they depend on a later variable. */
  private withLaterNodes(): Float64Array {
    const values = new Float64Array(this.store.nodes.length).fill(NaN);
    const itemsOf: ItemsOf = (node, isOrdered) => readItems(this.verdict.values, node, isOrdered);
    values.set(this.values);
    for (const definition of this.store.definitions) {
      const known = definition.inputs.every(({ node }) => !Number.isNaN(values[node]));
      if (definition.node >= this.values.length && known)
        values[definition.node] = evaluateDefinition(definition, values, [], itemsOf);
    }
    return values;
  }
}

/** `Object.fromEntries` makes even `__proto__` an ordinary key. */
function byUniqueName<Value>(entries: readonly (readonly [string, Value])[]): Record<string, Value> {
  const uses = new Map(entries.map(([name]) => [name, 0]));
  return Object.fromEntries(
    entries.map(([name, value]) => {
      let use = (uses.get(name) ?? 0) + 1;
      while (use > 1 && uses.has(`${name}#${use}`)) use++;
      uses.set(name, use);
      return [use > 1 ? `${name}#${use}` : name, value];
    }),
  );
}
