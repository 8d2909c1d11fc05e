import type { Meter } from '../state/meter.js';
import type { Interval } from './expander.js';

/** `scale × node + offset`: how an invariant sees a node. A constant has no node. */
export interface View {
  /** The node's position in `State.values`, or −1. */
  readonly node: number;
  /** What the node's value is multiplied by. */
  readonly scale: number;
  /** What is added to that. */
  readonly offset: number;
}

/**
 * What a filter waits for: a view becoming fixed, any change of its bounds, or the loss of any value. With `zero`, it hears only
 * when the view loses the value 0 or a bound reaches that, which is all that a comparison needs.
 */
export type DomainEvent = 'fixed' | 'bounds' | 'values' | 'zero';

/**
 * What an invariant's filters do once its inputs are fixed: `'exact'` ones fix its value, and `'partial'` ones leave that
 * to `evaluate`. It is `'none'` when it has added no filter.
 */
export type Filtering = 'exact' | 'partial' | 'none';

/** Removes values that cannot be part of a solution. It may leave some. */
export interface Filter {
  /** What makes it run again. */
  readonly watches: Partial<Record<DomainEvent, readonly View[]>>;
  /** A slow filter waits until the quick ones are done. */
  readonly isSlow?: boolean;
  /** Says that a second run would find nothing more, so that its own narrowings need not wake it. */
  readonly isIdempotent?: boolean;
  /** Narrows the domains in the store, or calls its `fail`. */
  run(): void;
  /**
   * Names facts from which one of its narrowings or failures follows, so that a search can learn from a dead end. Unless it
   * returns true, the explanation is all that is known of the invariant's inputs and value, which teaches less.
   */
  explain?(why: Reasons): boolean;
}

/**
 * One narrowing by a filter, and the facts that are given as its reasons. It reads the domains as they were just before.
 * Each fact must have held then, and the weaker the facts are, the more the search learns.
 */
export interface Reasons {
  /** Whether the filter has called `fail`, so that no narrowing is to be explained. */
  readonly isFailure: boolean;
  /** If the narrowing has raised the least value of this view, the value that it must be shown to reach. Otherwise NaN. */
  raised(view: View): number;
  /** If it has lowered the greatest value, the value that the view must be shown not to exceed. Otherwise NaN. */
  lowered(view: View): number;
  /** If it has removed one value by `remove` or `keep`, that value. Otherwise NaN. */
  removed(view: View): number;
  /** The least value that was left. */
  min(view: View): number;
  /** The greatest value that was left. */
  max(view: View): number;
  /** Whether just one was. */
  isFixed(view: View): boolean;
  /** Whether this one was. */
  has(view: View, value: number): boolean;
  /** Gives the fact that the view was at least a value, by default its least. This and the following return true. */
  atLeast(view: View, value?: number): true;
  /** Gives the fact that it was at most a value, by default its greatest. */
  atMost(view: View, value?: number): true;
  /** Gives both of its bounds, which for a fixed view is its value. */
  bounds(view: View): true;
  /** Gives the fact that it did not have a value. */
  without(view: View, value: number): true;
  /** Gives its bounds and its holes. */
  domain(view: View): true;
  /** Gives lower bounds of some views that add up to `total`, and are no stronger than they need to be. */
  sumAtLeast(views: readonly View[], total: number): true;
}

/** What is known of a function of integers. */
export interface Hull {
  /** A range that holds its values within a box. It is exact at a point, and no wider for a smaller box. */
  readonly over: (box: readonly Interval[]) => Interval;
  /** Whether `over` is quick enough to find the inputs' bounds by bisection. */
  readonly isQuick: boolean;
  /** Whether its values jump about, so that trying each is worth the time. */
  readonly isJagged: boolean;
}

/**
 * The values that are left for each node during a tree search. Filters are given views of integers only. A narrowing that
 * would empty a domain changes nothing and fails, and the search takes back every change when it backtracks.
 */
export interface DomainStore {
  /** Whether the domains have been found to hold no solution. */
  readonly hasFailed: boolean;
  /** A filter adds to `meter.work` about how many numbers it reads, so that the search pauses in time. */
  readonly meter: Meter;
  /** The least value left. */
  min(view: View): number;
  /** The greatest value left. */
  max(view: View): number;
  /** How many values are left. */
  size(view: View): number;
  /** Whether just one is. */
  isFixed(view: View): boolean;
  /** Whether this one is. */
  has(view: View, value: number): boolean;
  /** Removes the values below `value`. */
  atLeast(view: View, value: number): void;
  /** Removes the values above `value`. */
  atMost(view: View, value: number): void;
  /** Removes the values outside a range. */
  narrow(view: View, lower: number, upper: number): void;
  /** Removes one value. In a very wide domain, it does so only at either end. */
  remove(view: View, value: number): void;
  /** Removes each value that fails a test. */
  keep(view: View, passes: (value: number) => boolean): void;
  /** Says that the domains hold no solution. */
  fail(): void;
  /** Runs a filter now, and again after each event that it watches. */
  addFilter(filter: Filter): void;
  /** Adds a filter, with explanations, that keeps the sum of some views within limits. */
  addSumFilter(terms: readonly View[], limits: Interval): void;
  /** Adds one for `result = f(inputs)` that needs only the range of `f` over any box. Return its answer from `addFilters`. */
  addHullFilter(inputs: readonly View[], result: View, hull: Hull): Filtering;
  /** Makes a whole number that backtracking restores, and returns its handle for `read` and `write`. */
  addCounter(value: number): number;
  /** The value of such a number. */
  read(counter: number): number;
  /** Changes such a number. */
  write(counter: number, value: number): void;
}
