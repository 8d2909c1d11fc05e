import { type Expander, type Expression, type Input, Invariant } from '@oneway/core';

/** A function of one input. */
export abstract class Unary extends Invariant {
  static override readonly isExpansionExact = true;

  private proposed = 0;

  /** Takes the input expression. */
  constructor(input: Input | number) {
    super([input]);
  }

  /** The value when the input has this value. */
  protected abstract apply(value: number): number;

  evaluate(values: ArrayLike<number>): number {
    return this.apply(values[0]);
  }

  override expand([input]: readonly Expression[], expander: Expander): Expression | undefined {
    if (this.mayDisallowMoves() || this.evaluate !== Unary.prototype.evaluate) return undefined;
    return this.expandPlain(input, expander);
  }

  /** @internal */
  protected expandPlain(input: Expression, expander: Expander): Expression {
    return expander.map(input, (value) => this.apply(value));
  }

  override mayDisallowMoves(): boolean {
    return this.calculateDelta !== Unary.prototype.calculateDelta;
  }

  override proposeChange(_input: number, _from: number, to: number): void {
    this.proposed = to;
  }

  override calculateDelta(current: number): number {
    return this.apply(this.proposed) - current;
  }
}
