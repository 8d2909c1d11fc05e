import { InputError } from '@oneway/core';
import { listIn, show } from '../model/checks.js';
import { Constraint, type Expr, sum } from '../model/expression.js';
import { printSome } from '../model/print.js';
import { min } from './arithmetic.js';
import { expressionsOf, rangeOf } from './operands.js';

/** A constraint, or an expression such as a boolean variable, which holds when it is not 0. */
export type Condition = Constraint | Expr;

function constraintsOf(conditions: readonly Condition[], call: string): Constraint[] {
  return conditions.map((condition) => {
    if (Array.isArray(condition))
      throw new InputError(`${call}: a list is no condition; join its items with and(list) or or(list)`);
    if (condition instanceof Constraint) return condition;
    const [expression] = expressionsOf([condition], call);
    if (expression.labels) throw new InputError(`${call}: ${show(expression)} has labels; compare it with eq or ne`);
    return isBoolean(expression) ? expression.ge(1) : expression.ne(0);
  });
}

/** A conjunction or a disjunction. Its expression is its violation, so nesting it reads none of its parts again. */
class Junction extends Constraint {
  constructor(
    readonly needs: 'all' | 'any',
    readonly parts: readonly Constraint[],
  ) {
    const misses = parts.map((part) => part.violation());
    super(needs === 'all' ? sum(misses) : misses.length === 0 ? sum([1]) : min(misses), '<=');
  }

  override print(depth: number): string {
    return `${this.needs === 'all' ? 'and' : 'or'}(${printSome(this.parts, (part) => part.print(depth + 1), depth)})`;
  }

  override violation(): Expr {
    return this.expression;
  }
}

/** All of the conditions hold. The violation is the sum of theirs. */
export function and(conditions: readonly Condition[]): Constraint;
/** The same for conditions that are given one by one. */
export function and(...conditions: Condition[]): Constraint;
export function and(...given: unknown[]): Constraint {
  return new Junction('all', constraintsOf(listIn(given, 'and'), 'and'));
}

/** At least one of the conditions holds. The violation is the least of theirs. */
export function or(conditions: readonly Condition[]): Constraint;
/** The same for conditions that are given one by one. */
export function or(...conditions: Condition[]): Constraint;
export function or(...given: unknown[]): Constraint {
  return new Junction('any', constraintsOf(listIn(given, 'or'), 'or'));
}

/** The condition does not hold. The violation is that of the opposite comparison; 1 for a global constraint of integers. */
export function not(condition: Condition): Constraint {
  const [root] = constraintsOf([condition], 'not');
  // Parts are negated before their whole, from a stack, since a fold nests as deep as its list is long.
  const pending = [root];
  while (!root.negation) {
    const constraint = pending[pending.length - 1];
    const missing = constraint instanceof Junction ? constraint.parts.filter((part) => !part.negation) : [];
    for (const part of missing.reverse()) pending.push(part);
    if (missing.length > 0) continue;
    pending.pop();
    (constraint.negation ??= oppositeOf(constraint)).negation = constraint;
  }
  return root.negation;
}

function oppositeOf(constraint: Constraint): Constraint {
  if (constraint instanceof Junction)
    return new Junction(constraint.needs === 'all' ? 'any' : 'all', constraint.parts.map(not));
  const { expression, relation } = constraint;
  if (typeof relation === 'object') {
    const { lower, upper } = relation;
    return or(
      ...(lower > -Infinity ? [expression.lt(lower)] : []),
      ...(upper < Infinity ? [expression.gt(upper)] : []),
    );
  }
  const opposite = ({ '<=': '>', '>=': '<', '<': '>=', '>': '<=', '=': '!=', '!=': '=' } as const)[relation];
  return new Constraint(expression, opposite);
}

/** If the premise holds, so does the conclusion. */
export function implies(premise: Condition, conclusion: Condition): Constraint {
  const [first, second] = constraintsOf([premise, conclusion], 'implies');
  return or(not(first), second);
}

/** Exactly one of the two holds. */
export function xor(a: Condition, b: Condition): Constraint {
  const [first, second] = constraintsOf([a, b], 'xor');
  return or(and(first, not(second)), and(not(first), second));
}

function isBoolean(expression: Expr): boolean {
  const { lower, upper } = rangeOf(expression);
  return expression.integer && lower >= 0 && upper <= 1;
}
