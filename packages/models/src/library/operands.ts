import { InputError, type Interval, type Invariant } from '@oneway/core';
import { spanOf } from '@oneway/invariants';
import { checkFinite, checkList } from '../model/checks.js';
import {
  asExpr,
  checkOperand,
  type Constraint,
  type Expr,
  flatten,
  type NodeStore,
  type Operand,
  sum,
} from '../model/expression.js';

/** The list as expressions of one model. Throws for anything else, and for fewer than `least`. */
export function expressionsOf(operands: readonly Operand[], call: string, least = 0): Expr[] {
  checkList(operands, `${call}: the list`);
  if (operands.length < least) throw new InputError(`${call}: the list is empty`);
  let store: NodeStore | undefined;
  const expressions = new Array<Expr>(operands.length);
  for (let at = 0; at < operands.length; at++) {
    store = checkOperand(operands[at], store, call, at);
    expressions[at] = asExpr(operands[at]);
  }
  return expressions;
}

/** The same, where each must take whole numbers only. */
export function integersOf(operands: readonly Operand[], call: string, least = 0): Expr[] {
  const expressions = expressionsOf(operands, call, least);
  const at = expressions.findIndex(({ integer }) => !integer);
  if (at >= 0) throw new InputError(`${call}: operand ${at} can be fractional, but must be an integer`);
  return expressions;
}

/** The list as finite numbers of at least `least`. */
export function numbersOf(values: ArrayLike<number>, what: string, least = -Infinity): Float64Array {
  checkList(values, what);
  return Float64Array.from(values, (value, at) => {
    if (Number.isFinite(value) && value >= least) return value;
    throw new InputError(
      `${what}: item ${at} is ${checkFinite(value, `${what}: item ${at}`)}, but must be at least ${least}`,
    );
  });
}

export function checkSameLength(call: string, lists: Readonly<Record<string, ArrayLike<unknown>>>): void {
  const entries = Object.entries(lists);
  if (entries.every(([, { length }]) => length === entries[0][1].length)) return;
  throw new InputError(
    `${call}: the lists must be equally long, but there are ${entries.map(([name, { length }]) => `${length} ${name}`).join(' and ')}`,
  );
}

/** Adds an invariant to the model of its inputs. Of constants alone, it is just a constant. */
export function attach(invariant: Invariant, call: string): Expr {
  const inputs = invariant.inputs as readonly Operand[];
  const store = inputs.reduce<NodeStore | undefined>(
    (found, input, at) => checkOperand(input, found, call, at),
    undefined,
  );
  if (!store) return sum([invariant.evaluate(inputs.map((input) => flatten(input).constant))]);
  return store.addHidden(invariant, `${call}#${store.definitions.length}`);
}

/** The least and the greatest value that the bounds of its variables allow an expression. */
export function rangeOf(expression: Expr): Interval {
  const { nodes, coefficients, constant } = flatten(expression);
  const { store } = expression;
  const range = { lower: constant, upper: constant };
  for (let at = 0; store && at < nodes.length; at++) {
    const isRising = coefficients[at] > 0;
    range.lower += coefficients[at] * (isRising ? store.lower : store.upper).data[nodes[at]];
    range.upper += coefficients[at] * (isRising ? store.upper : store.lower).data[nodes[at]];
  }
  return range;
}

/** A range that holds all the expressions' values, if they are integers. */
export function integerRangeOf(expressions: readonly Expr[]): Interval | undefined {
  if (expressions.length === 0 || !expressions.every(({ integer }) => integer)) return undefined;
  return spanOf(expressions.map(rangeOf).flatMap(({ lower, upper }) => [lower, upper]));
}

/** Requires what an expression needs to be defined, as a constraint of priority 1. For a constant, it is an error. */
export function guard(constraint: Constraint, name: string): void {
  const { store } = constraint.expression;
  if (store) store.addRow(constraint, name, 1, 1);
  else if (flatten(constraint.toExpr()).constant === 0) throw new InputError(`${name}, but it does not`);
}

/** `guard` for a range, unless the expression cannot leave it. */
export function guardRange(expression: Expr, lower: number, upper: number, name: string): void {
  const range = rangeOf(expression);
  if (range.lower < lower || range.upper > upper) guard(expression.between(lower, upper), name);
}
