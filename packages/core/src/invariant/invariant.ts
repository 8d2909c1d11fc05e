import type { Automaton } from './automaton.js';
import type { DomainStore, Filtering, View } from './domain-store.js';
import type { Expander, Expression, Input, Interval, LinearMeaning, Term } from './expander.js';
import type { Alternatives, ImplicitConstraint, Resource } from './implicit-constraint.js';
import type { Collection } from '../variables/collection.js';
import type { Edit } from '../variables/edit.js';
import type { PackingRule } from './packing-rule.js';
import type { PathCosts } from './path-costs.js';
import type { Domains } from '../variables/domains.js';
import { type Kernel, kernel } from './kernel.js';
import type { Random } from '../collections/random.js';

/** An invariant holds the state of one node, so it can be added only once. This property says that it has been. */
export const isAdded = Symbol('isAdded');

/** What `calculateDelta` returns to refuse a move. */
export const DISALLOWED = Infinity;

/**
 * A one-way constraint: a value that is a function of its inputs. `evaluate` is the only required method.
 *
 * A class becomes incremental by adding `proposeChange` and `calculateDelta`. For each move that is probed or
 * committed, the engine calls `proposeChange` once per changed input, then `calculateDelta` once, and then, only if
 * the move is committed, `updateValue`. For an input that is a list or a set, it calls `proposeEdit` instead of `proposeChange`.
 *
 * @typeParam Value - What `evaluate` gets for an input: a number, or the `Items` of a list or a set.
 */
export abstract class Invariant<Value = number> {
  /**
   * Set to true by the class that defines `expand`, to vouch that it always agrees with `evaluate`. Otherwise the engine compares
   * the two, and rests a bound or a proof on the expansion only if it has been able to try every assignment.
   */
  static readonly isExpansionExact: boolean = false;

  /** The expressions or constants whose values `evaluate` receives, in this order. */
  readonly inputs: readonly (Input | number)[];

  /** @internal */
  [isAdded] = false;

  /**
   * About how many numbers pricing one move reads, where that grows with the inputs. The search counts it as work, and
   * so pauses in time for its limits.
   */
  declare readonly probeWork?: number;

  /** True if the inputs follow one another, as the days of a roster do. The search then moves stretches of them. */
  declare readonly isSequence?: boolean;

  /** True if the value is the number of different values that the inputs have. As an objective, it is then a bottleneck. */
  declare readonly countsDistinctValues?: boolean;

  /** Whether the value is the product of the inputs. */
  declare readonly isProduct?: boolean;

  /** If given, the value depends only on which inputs hold these items, and in which order. Edits of other items pass it by. */
  declare readonly watchedItems?: readonly number[];

  /** Says that the value is 0 exactly when no item is in two inputs, and for a `partition`, when each is in one as well. */
  declare readonly sharing?: 'partition' | 'disjoint';

  /** Says that the value is 0 only if one input holds all these items, in this order, or none holds any. A search moves them together. */
  declare readonly tiedItems?: readonly number[];

  /** True if the value depends on which items a list holds, but not on their order. A search then asks `valueWith` once per list. */
  declare readonly ignoresOrder?: boolean;

  /** Takes the input expressions. */
  constructor(inputs: readonly (Input | number)[]) {
    this.inputs = inputs;
  }

  /** The value for the given values of the inputs, from scratch. It must neither use nor change stored state. */
  abstract evaluate(values: ArrayLike<Value>): number;

  /**
   * Rebuilds stored state for the given values of the inputs. Called before the first move, and at any restart. For each input
   * that is a list or a set, `collections` has an object that stays current until the next call.
   */
  reset?(values: ArrayLike<Value>, collections?: readonly (Collection | undefined)[]): void;

  /** Notes that the move changes the input at position `input`. */
  proposeChange?(input: number, from: number, to: number): void;

  /** Notes that the move edits the list or set at position `input`. The edit is good until the move is priced or committed. */
  proposeEdit?(input: number, edit: Edit): void;

  /**
   * For an invariant of one list or set: its value if an item were put at a position, given its `current` one. It lets a search
   * compare many places before it probes the best. Where the value would rise, a lower bound that is above `current` will do.
   */
  valueWith?(collection: Collection, item: number, position: number, current: number): number;

  /** Says that the value is the cost of the path along its one list. A search finds near neighbors, and improves tours, by it. */
  pathCosts?(): PathCosts;

  /**
   * Returns by how much the proposed changes move the value away from `current`, or {@link DISALLOWED}. The next
   * `proposeChange` belongs to another move.
   */
  calculateDelta?(current: number): number;

  /** Makes the changes that `calculateDelta` has just priced part of the stored state. */
  updateValue?(): void;

  /** Whether `calculateDelta` may return {@link DISALLOWED}. If not, the engine may tabulate the invariant or drop it. */
  mayDisallowMoves(): boolean {
    return this.calculateDelta !== undefined;
  }

  /** The positions of the inputs that are to blame for a value above 0. A search tries to change those first. */
  blame?(values: ArrayLike<number>): readonly number[];

  /** The position of one input that is to blame, drawn from stored state. A faster alternative to `blame`. */
  suspect?(random: Random): number;

  /**
   * Makes the parts of the constraint that are violated now weigh more, until the next `reset`. The weighted search calls
   * it where it is stuck, in place of raising the weight of the whole constraint. The value does not change.
   */
  raiseWeights?(): void;

  /** What those weights add to the change that `calculateDelta` last returned. */
  declare surchargeDelta?: number;

  /**
   * The same value in simpler expressions of the inputs, or nothing. It lets the engine fuse the invariant, and write it
   * as linear rows. The engine may use it in place of all the other methods, so it cannot disallow a move.
   */
  expand?(inputs: readonly Expression[], expander: Expander): Term | undefined;

  /** What a linear program calls this invariant, if it has a word for it. Unlike an expansion, that needs no bounds. */
  linearMeaning?(): LinearMeaning | undefined;

  /**
   * Adds filters to a tree search, for integer inputs and an integer `result`, which is this invariant's value. A required
   * constraint has `store.max(result) === 0`.
   */
  addFilters?(store: DomainStore, inputs: readonly View[], result: View): Filtering;

  /**
   * A start and moves that keep the value at 0, or nothing. The engine asks when the model requires that value, and
   * each input is a whole constant or a view of an integer variable that no other input has.
   */
  asImplicitConstraint?(inputs: readonly View[], domains: Domains): ImplicitConstraint | undefined;

  /** The resource whose capacity is respected exactly when the value is 0. The engine asks in the same cases. */
  asResource?(inputs: readonly View[]): Resource | undefined;

  /** The packing that the value measures: it is at least the overload of any bin, and at least 1 if an item is in none. */
  asPacking?(inputs: readonly View[]): PackingRule | undefined;

  /** Says that the value is a total over its one list or set: of an amount by item, or of one amount for every item. */
  itemAmounts?(): ArrayLike<number> | number;

  /** The task and its options, which agree exactly when the value is 0. The engine asks when the model requires that. */
  asAlternatives?(inputs: readonly View[]): Alternatives | undefined;

  /** An automaton that accepts the inputs exactly when the value is 0. If that is required, `rebuildRow` keeps to it. */
  asAutomaton?(): Automaton | undefined;

  /**
   * Says that the invariant is a look-up table, which the engine then fuses. It gets a sorted list of values per input,
   * and returns the value for each combination, the last input running fastest; or nothing, to have each evaluated.
   */
  valuesOnGrid?(axes: readonly Float64Array[]): Float64Array | undefined;

  /** The value of its first input that it tests for, which a search of a wide domain should try exactly. */
  anchorOfInput?(): number;

  /** A range that holds the value whenever the inputs are within the given ranges. */
  bounds?(inputs: readonly Interval[]): Interval;

  /** 1 if the value is the greatest of the inputs, and −1 if it is the least. As an objective, it is then a bottleneck. */
  extremumSign?(): 1 | -1;

  /** Whether the value is a whole number, given whether every input is. */
  isInteger?(inputsAreIntegers: boolean): boolean;

  /** @internal */
  [kernel]?(): Kernel | undefined;
}
