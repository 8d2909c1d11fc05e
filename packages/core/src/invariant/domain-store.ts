import type { Meter } from '../state/meter.js';

/** `scale × node + offset`: how an invariant sees a node. A constant has no node. */
export interface View {
  /** The node's position in `State.values`, or −1. */
  readonly node: number;
  /** What the node's value is multiplied by. */
  readonly scale: number;
  /** What is added to that. */
  readonly offset: number;
}

/** What a filter waits for: a view becoming fixed, any change of its bounds, or the loss of any value. */
export type DomainEvent = 'fixed' | 'bounds' | 'values';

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
  /** Narrows the domains in the store, or calls its `fail`. */
  run(): void;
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
  /** Makes a whole number that backtracking restores, and returns its handle for `read` and `write`. */
  addCounter(value: number): number;
  /** The value of such a number. */
  read(counter: number): number;
  /** Changes such a number. */
  write(counter: number, value: number): void;
}
