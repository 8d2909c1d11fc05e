/** An expression of a model, as far as an invariant needs to know. */
export interface Input {
  /** Whether the expression takes whole numbers only. */
  readonly integer: boolean;
  /** Only of a list or set variable: the items that it may hold, in ascending order. */
  readonly universe?: Int32Array;
  /** Only of a list or set variable: whether it is a list. */
  readonly isOrdered?: boolean;
}

/** A closed range of numbers, whose ends may be infinite. */
export interface Interval {
  /** The least value. */
  readonly lower: number;
  /** The greatest value. */
  readonly upper: number;
}

/** An expression, a constraint that counts as 1 or 0, or a number. */
export type Term = Input | number;

/** What `Invariant.expand` gets for an input. It is an `Expr`, so every function of the library takes it. */
export interface Expression extends Input {
  /** This plus another term. */
  plus(other: Term): Expression;
  /** This minus another term. */
  minus(other: Term): Expression;
  /** This times another term. */
  times(other: Term): Expression;
}

/**
 * The simplest expressions there are, in which every expansion ends. They cost less to build than the library's
 * functions. One that would be too large gives the expansion up, and the invariant then stays as it is.
 */
export interface Expander {
  /** Whether the expansion is for probing moves, where a few small tables are best, or for linear rows. */
  readonly purpose: 'probing' | 'linear';
  /** The sum of the terms, each times its coefficient if those are given. */
  sum(terms: readonly Term[], coefficients?: ArrayLike<number>): Expression;
  /** How many of the terms equal a value, or their total weight. */
  count(terms: readonly Term[], value: number, weights?: ArrayLike<number>): Expression;
  /** By how much a term exceeds a limit, or 0. */
  excess(term: Term, limit: number): Expression;
  /** The greatest of one or more terms. */
  max(terms: readonly Term[]): Expression;
  /** The option at an integer index, from 0; the nearest one when the index is out of range. */
  select(index: Term, options: readonly Term[]): Expression;
  /** A function of one integer term. Passing the same function object again reuses its table. */
  map(term: Term, compute: (value: number) => number): Expression;
  /** The same for a few integer terms of small ranges. */
  tabulate(terms: readonly Term[], compute: (values: ArrayLike<number>) => number): Expression;
  /** Every value that one of some integer terms can take, in ascending order, and maybe more. */
  valuesOf(terms: readonly Term[]): number[];
  /** A range that holds a term's value. */
  rangeOf(term: Term): Interval;
}

/** What a linear program calls an invariant. */
export interface LinearMeaning extends Interval {
  /**
   * `sum`: the sum of the inputs, whatever the limits are. `semi-continuous`: 0 when the input is 0 or within the limits, and
   * else positive. `indicator`: likewise when the first input is 0 or the second is within them. `within`: 1 when the input
   * is within them, and else 0.
   */
  readonly kind: 'sum' | 'semi-continuous' | 'indicator' | 'within';
}
