import { type Definition, type Growable, type Input, InputError, type Invariant } from '@oneway/core';
import { type ArrayPool, EQViolation, LEQViolation, NEViolation } from '@oneway/invariants';
import { adviceOn, checkFinite, checkNumber, isList, show } from './checks.js';
import { checkSameLabels, codeOf } from './labels.js';
import { FormBuilder, type LinearForm } from './linear-form.js';
import { INSPECT, printForm, printRelation } from './print.js';
import { limitsOf, type Relation } from './relation.js';

/** What expressions need of the model that holds their nodes. */
export interface NodeStore {
  readonly nodes: readonly NodeExpr[];
  readonly definitions: readonly Definition[];
  readonly lower: Growable<Float64Array>;
  readonly upper: Growable<Float64Array>;
  readonly integer: Growable<Uint8Array>;
  readonly forms: FormBuilder;
  readonly grids: ArrayPool;
  readonly labels: Map<number, readonly string[]>;
  hasIntegerTerms(form: LinearForm): boolean;
  valuesOf(node: number, most: number): Float64Array | undefined;
  product(left: Expr, right: Expr): Expr;
  addHidden(invariant: Invariant<unknown>, name?: string): Expr;
  addRow(constraint: Constraint, name: string | undefined, priority: number, price: number): void;
}

/** An expression, a number, or a constraint, which counts as 1 when it holds and as 0 when not. */
export type Operand = Expr | number | Constraint;

/** A value computed from a model's variables. Expressions never change: each method returns a new one. */
export abstract class Expr implements Input {
  /** @internal The model's data; none for a constant. */
  abstract readonly store: NodeStore | undefined;

  /** Whether the expression takes whole numbers only. */
  get integer(): boolean {
    const form = flatten(this);
    return Number.isInteger(form.constant) && (this.store?.hasIntegerTerms(form) ?? true);
  }

  /** The strings that its values 0, 1, 2, … stand for, if it comes from `Model.enumVar`. */
  get labels(): readonly string[] | undefined {
    return this instanceof NodeExpr ? this.store.labels.get(this.index) : undefined;
  }

  /** This plus another expression or a number. */
  plus(other: Operand): Expr {
    return combine('plus', [this, other], [1, 1]);
  }

  /** This minus another expression or a number. */
  minus(other: Operand): Expr {
    return combine('minus', [this, other], [1, -1]);
  }

  /** This times a number or another expression. */
  times(other: Operand): Expr {
    if (other instanceof Constraint) return this.times(other.toExpr());
    if (typeof other === 'object' && !((other as unknown) instanceof Expr)) checkOperand(other, this.store, 'times', 1);
    if (!(other instanceof Expr)) return combine('times', [this], [checkFinite(other, 'times: the factor')]);
    if (!other.store) return this.times(flatten(other).constant);
    if (!this.store) return other.times(this);
    checkOperand(other, this.store, 'times', 1);
    return this.store.product(this, other);
  }

  /** The constraint that this is at most `other`. */
  le(other: Operand): Constraint {
    return new Constraint(combine('le', [this, other], [1, -1]), '<=');
  }

  /** The constraint that this is at least `other`. */
  ge(other: Operand): Constraint {
    return new Constraint(combine('ge', [this, other], [1, -1]), '>=');
  }

  /** The constraint that this is less than `other`: by at least 10⁻⁵ where either can be fractional. */
  lt(other: Operand): Constraint {
    return new Constraint(combine('lt', [this, other], [1, -1]), '<');
  }

  /** The constraint that this is greater than `other`: by at least 10⁻⁵ where either can be fractional. */
  gt(other: Operand): Constraint {
    return new Constraint(combine('gt', [this, other], [1, -1]), '>');
  }

  /** The constraint that this equals `other`. */
  eq(other: Operand): Constraint {
    return new Constraint(differenceOf(this, other, 'eq'), '=');
  }

  /** The constraint that this differs from `other`. Its violation is 1 or 0. */
  ne(other: Operand): Constraint {
    return new Constraint(differenceOf(this, other, 'ne'), '!=');
  }

  /** The constraint that this is from `lower` to `upper`. Either may be infinite. */
  between(lower: number, upper: number): Constraint {
    if (typeof lower === 'object' || typeof upper === 'object')
      throw new InputError(
        `between: the limits are ${show(lower)} and ${show(upper)}, but must be numbers; for expressions, use ge and le`,
      );
    checkNumber(lower, 'between: the lower limit');
    checkNumber(upper, 'between: the upper limit');
    if (lower > upper || lower === Infinity || upper === -Infinity) {
      throw new InputError(`between: no number is from ${lower} to ${upper}`);
    }
    return new Constraint(this, { lower, upper });
  }

  /** A short formula, such as `2 * x + max(y, z)`. A variable prints as its name. */
  toString(): string {
    return printForm(this.store, flatten(this));
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal By how much this misses a relation to zero. */
  missOf(relation: Relation): Expr {
    const { nodes, coefficients, constant } = flatten(this);
    const { store } = this;
    const isOwnMiss =
      relation === '<=' &&
      constant === 0 &&
      nodes.every((node, at) => coefficients[at] > 0 && store?.lower.data[node] === 0);
    if (isOwnMiss) return this;
    const isPoint = typeof relation === 'object' ? relation.lower === relation.upper : relation === '=';
    const kind = relation === '!=' ? 'equals' : isPoint ? 'distance' : 'excess';
    const misses = measuresOf(this, relation).map(
      (measure) =>
        store?.addHidden(measure, `${kind}#${store.definitions.length}`) ??
        measure.evaluate([flatten(measure.inputs[0] as Expr).constant]),
    );
    return misses.length === 1 ? asExpr(misses[0]) : sum(misses);
  }
}

/** What `eq` and `ne` compare with zero. They alone take a label. */
function differenceOf(left: Expr, right: Operand | string, call: string): Expr {
  if (right instanceof Expr && right.labels) checkSameLabels([left, right], call);
  return combine(call, [left, codeOf(left, right, call)], [1, -1]);
}

/** Invariants whose values add up to the amount by which an expression misses a relation. */
function measuresOf(expression: Expr, relation: Relation): Invariant[] {
  if (relation === '!=') return [new NEViolation(expression, 0)];
  const { lower, upper } = limitsOf(relation, 0, expression.integer);
  if (lower === upper) return [new EQViolation(expression, upper)];
  return [
    ...(upper < Infinity ? [new LEQViolation(expression, upper)] : []),
    ...(lower > -Infinity ? [new LEQViolation(expression.times(-1), 0 - lower)] : []),
  ];
}

/**
 * A condition on a model's variables. Give it to `Model.require` or `Model.prefer`, or use it as an expression, which
 * is 1 when it holds and 0 when not.
 */
export class Constraint implements Input {
  /** As an expression, a constraint takes whole numbers only. */
  readonly integer = true;
  /** @internal The opposite constraint, once `not` has built it. A formula that uses it twice shares it. */
  negation: Constraint | undefined = undefined;
  private measured: Expr | undefined = undefined;
  private indicator: Expr | undefined = undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly expression: Expr,
    /** @internal */
    readonly relation: Relation,
  ) {}

  /** A short formula, such as `x + y <= 5`. */
  toString(): string {
    return this.print(0);
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  print(depth: number): string {
    return printRelation(this.expression.store, flatten(this.expression), this.relation, depth);
  }

  /** By how much the constraint is missed, as an expression. */
  violation(): Expr {
    return (this.measured ??= this.equatesLabels ? sum([1, this], [1, -1]) : this.expression.missOf(this.relation));
  }

  /** @internal Whether it is an `eq` of three or more labels. No label is nearer than another, so it is missed by 1 or 0. */
  get equatesLabels(): boolean {
    const { expression, relation } = this;
    if (relation !== '=' || !expression.store?.labels.size) return false;
    return expression instanceof Combination && (expression.terms[0]?.labels?.length ?? 0) > 2;
  }

  /** 1 when the constraint holds, and 0 when not. */
  toExpr(): Expr {
    const { expression, relation } = this;
    if (relation === '!=') return (this.indicator ??= sum([1, this.violation()], [1, -1]));
    return (this.indicator ??= (relation === '=' ? expression : this.violation()).missOf('!='));
  }

  /** Its value, 1 or 0, plus another expression or a number. */
  plus(other: Operand): Expr {
    return this.toExpr().plus(other);
  }

  /** Its value, 1 or 0, minus another expression or a number. */
  minus(other: Operand): Expr {
    return this.toExpr().minus(other);
  }

  /** Its value, 1 or 0, times a number or another expression. */
  times(other: Operand): Expr {
    return this.toExpr().times(other);
  }

  /** The constraint that its value, 1 or 0, is at most `other`. */
  le(other: Operand): Constraint {
    return this.toExpr().le(other);
  }

  /** The constraint that its value, 1 or 0, is at least `other`. */
  ge(other: Operand): Constraint {
    return this.toExpr().ge(other);
  }

  /** The constraint that its value, 1 or 0, is less than `other`. */
  lt(other: Operand): Constraint {
    return this.toExpr().lt(other);
  }

  /** The constraint that its value, 1 or 0, is greater than `other`. */
  gt(other: Operand): Constraint {
    return this.toExpr().gt(other);
  }

  /** The constraint that its value, 1 or 0, equals `other`. */
  eq(other: Operand): Constraint {
    return this.toExpr().eq(other);
  }

  /** The constraint that its value, 1 or 0, differs from `other`. */
  ne(other: Operand): Constraint {
    return this.toExpr().ne(other);
  }

  /** The constraint that its value, 1 or 0, is from `lower` to `upper`. */
  between(lower: number, upper: number): Constraint {
    return this.toExpr().between(lower, upper);
  }
}

/** One node of the dependency graph: a variable, or the value of an invariant. */
export class NodeExpr extends Expr {
  /** @internal */
  constructor(
    /** @internal */
    readonly store: NodeStore,
    /** The node's position in `State.values`. */
    readonly index: number,
    /** The name that results and messages use. */
    readonly name: string,
  ) {
    super();
  }

  override get integer(): boolean {
    return this.store.integer.data[this.index] === 1;
  }
}

/** A decision variable. Make one with `Model.boolVar`, `intVar`, `intVarOf`, `enumVar` or `realVar`. */
export class Variable extends NodeExpr {
  /** The least value that it may take. */
  get lower(): number {
    return this.store.lower.data[this.index];
  }

  /** The greatest value that it may take. */
  get upper(): number {
    return this.store.upper.data[this.index];
  }
}

/** An expression whose values are labels. As a number, it is the position of its label, counted from 0. */
export interface EnumExpr<Label extends string = string> extends Expr {
  /** The labels that it may take. */
  readonly labels: readonly Label[];
  /** The constraint that this has a label, or the same one as another expression. */
  eq(other: Label | Operand): Constraint;
  /** The constraint that this does not have a label, or not the same one as another expression. */
  ne(other: Label | Operand): Constraint;
}

/** A decision variable whose values are labels. Make one with `Model.enumVar` or `enumVars`. */
export type EnumVariable<Label extends string = string> = EnumExpr<Label> & Variable;

/** The labels of an expression, and `never` for one of numbers. */
export type LabelOf<Of> = Of extends { readonly labels: readonly (infer Label extends string)[] } ? Label : never;

/** A weighted sum, kept as a tree so that `total = total.plus(x)` in a loop takes constant time. */
class Combination extends Expr {
  constructor(
    readonly store: NodeStore | undefined,
    readonly terms: readonly Expr[],
    readonly factors: readonly number[],
    readonly constant: number,
    /** How many visits flattening takes. Shared branches count each time. */
    readonly treeSize: number,
  ) {
    super();
  }
}

/** The sum of the arguments. */
export function sum(...terms: Operand[]): Expr;
/** The sum of the terms, each times its coefficient if those are given. A variable may come up more than once. */
export function sum(terms: readonly Operand[], coefficients?: ArrayLike<number>): Expr;
export function sum(...given: unknown[]): Expr {
  if (!isList(given[0])) return combine('sum', given as Operand[]);
  const [terms, coefficients] = given as [Operand[], ArrayLike<number>?];
  if (coefficients === undefined) return combine('sum', terms);
  if (!isList(coefficients))
    throw new InputError(
      `sum: the second argument is ${show(coefficients)}, but must be a list of coefficients; to add a term, write sum(xs).plus(y)`,
    );
  if (coefficients.length !== terms.length) {
    throw new InputError(`sum: there are ${terms.length} terms but ${coefficients.length} coefficients`);
  }
  return combine('sum', terms, coefficients);
}

/** The operand as an expression. */
export function asExpr(operand: Operand): Expr {
  return operand instanceof Expr ? operand : operand instanceof Constraint ? operand.toExpr() : sum([operand]);
}

/** Throws unless `operand` is a finite number or an expression that fits `store`. Returns the store that they share. */
export function checkOperand(
  operand: unknown,
  store: NodeStore | undefined,
  call: string,
  position: number,
): NodeStore | undefined {
  if (operand instanceof Constraint) return checkOperand(operand.expression, store, call, position);
  if (operand instanceof Expr) {
    if (!store || !operand.store || operand.store === store) return store ?? operand.store;
    throw new InputError(`${call}: ${describe(operand)} belongs to another model`);
  }
  if (Number.isFinite(operand)) return store;
  throw new InputError(
    `${call}: operand ${position} is ${show(operand)}, but must be an expression or a finite number${adviceOn(operand)}`,
  );
}

/** Names an expression in a message, by its first variable. */
export function describe(expression: Expr): string {
  if (expression instanceof NodeExpr) return `"${expression.name}"`;
  const [first] = flatten(expression).nodes;
  return expression.store && first !== undefined
    ? `the expression with "${expression.store.nodes[first].name}"`
    : String(flatten(expression).constant);
}

function combine(call: string, operands: readonly Operand[], coefficients?: ArrayLike<number>): Expr {
  // An array that grows by `push` starts with room for 17 items, and most of these hold one or two for good.
  let count = 0;
  for (let i = 0; i < operands.length; i++) if (typeof operands[i] !== 'number') count++;
  const terms = new Array<Expr>(count);
  const factors = new Array<number>(count);
  count = 0;
  let store: NodeStore | undefined;
  let constant = 0;
  let treeSize = 1;
  for (let i = 0; i < operands.length; i++) {
    const operand = operands[i];
    const factor = coefficients ? coefficients[i] : 1;
    store = checkOperand(operand, store, call, i);
    if (!Number.isFinite(factor)) {
      if (typeof factor === 'object' && factor !== null)
        throw new InputError(
          `${call}: coefficient ${i} is ${show(factor)}, but must be a number; join lists as [...xs, ...ys], and multiply expressions with times`,
        );
      checkFinite(factor, `${call}: coefficient ${i}${operand instanceof Expr ? `, of ${describe(operand)},` : ''}`);
    }
    if (typeof operand === 'number') {
      constant += factor * operand;
    } else {
      const term = operand instanceof Constraint ? operand.toExpr() : operand;
      terms[count] = term;
      factors[count++] = factor;
      treeSize += term instanceof Combination ? term.treeSize : 1;
    }
  }
  const tree = new Combination(store, terms, factors, constant, treeSize);
  // A tree much larger than its model repeats itself, and would grow exponentially if it were doubled again and again.
  return treeSize > 64 + 4 * (store?.nodes.length ?? 0) ? compact(tree) : tree;
}

function compact(tree: Combination): Combination {
  const { nodes, coefficients, constant } = flatten(tree);
  const terms = nodes.flatMap((node) => tree.store?.nodes[node] ?? []);
  return new Combination(tree.store, terms, coefficients, constant, 1 + terms.length);
}

const constantForms = new FormBuilder();

/** The expression as a sum of distinct nodes and a constant. */
export function flatten(operand: Operand): LinearForm {
  if (typeof operand === 'number') return { nodes: [], coefficients: [], constant: operand };
  if (operand instanceof Constraint) return flatten(operand.toExpr());
  if (operand instanceof NodeExpr) return { nodes: [operand.index], coefficients: [1], constant: 0 };
  const { terms: own, factors: scales, constant: offset } = operand as Combination;
  if (own.length === 1 && own[0] instanceof NodeExpr && scales[0] !== 0)
    return { nodes: [own[0].index], coefficients: [scales[0]], constant: offset };
  const builder = operand.store?.forms ?? constantForms;
  const trees = [operand as Combination];
  const multipliers = [1];
  let constant = 0;
  for (let at = 0; at < trees.length; at++) {
    const { terms, factors } = trees[at];
    constant += multipliers[at] * trees[at].constant;
    for (let i = 0; i < terms.length; i++) {
      const term = terms[i];
      if (term instanceof NodeExpr) {
        builder.add(term.index, multipliers[at] * factors[i]);
      } else {
        trees.push(term as Combination);
        multipliers.push(multipliers[at] * factors[i]);
      }
    }
  }
  return builder.finish(constant);
}
