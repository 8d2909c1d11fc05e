import type { Input, Interval } from '@oneway/core';
import type { Expr } from './expression.js';

/** How an expression is to compare with zero, or the range in which it is to lie. */
export type Relation = '<=' | '>=' | '<' | '>' | '=' | '!=' | Interval;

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

  /** By how much the constraint is missed, as an expression. */
  violation(): Expr {
    return (this.measured ??= this.expression.missOf(this.relation));
  }

  /** 1 when the constraint holds, and 0 when not. */
  toExpr(): Expr {
    const { expression, relation } = this;
    return (this.indicator ??= (relation === '=' ? expression : this.violation()).missOf('!='));
  }
}
