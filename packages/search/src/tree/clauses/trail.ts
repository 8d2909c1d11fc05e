/** A literal is `2 × variable` for the variable at its upper value, and one more for it at its lower. */
export const variableOf = (literal: number): number => literal >> 1;
export const negated = (literal: number): number => literal ^ 1;

/** The reason of a decision, or of a fact. Any other is a clause (from 0 up) or the complement of an inequality. */
export const NO_REASON = 0x7fffffff;

/**
 * The literals that have been made true, in order, with the decision level and the reason of each. The domain store's
 * trail would do, but it updates every row of a variable, which watched literals avoid: on random clauses of three,
 * setting a literal and taking it back costs over twenty times as much there.
 */
export class Trail {
  /** By literal: 1 when true, −1 when false, else 0. */
  readonly truth: Int8Array;
  readonly literals: Int32Array;
  size = 0;
  /** By variable. */
  readonly level: Int32Array;
  readonly position: Int32Array;
  readonly reason: Int32Array;
  /** Where each decision level begins. */
  readonly levelStarts: number[] = [];

  constructor(variableCount: number) {
    this.truth = new Int8Array(2 * variableCount);
    this.literals = new Int32Array(variableCount);
    this.level = new Int32Array(variableCount);
    this.position = new Int32Array(variableCount);
    this.reason = new Int32Array(variableCount);
  }

  push(literal: number, reason: number): void {
    const variable = variableOf(literal);
    this.truth[literal] = 1;
    this.truth[negated(literal)] = -1;
    this.level[variable] = this.levelStarts.length;
    this.reason[variable] = reason;
    this.position[variable] = this.size;
    this.literals[this.size++] = literal;
  }

  pop(): number {
    const literal = this.literals[--this.size];
    this.truth[literal] = this.truth[negated(literal)] = 0;
    return literal;
  }
}
