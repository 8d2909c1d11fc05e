import {
  type Editable,
  type Input,
  InputError,
  type Invariant,
  NONE,
  refuseUnknownOptions,
  remember,
} from '@oneway/core';
import { ComputedPathCost, Fold, Has, ItemAt, PathCost, PeakLoad, PositionOf, Size, SumOf } from '@oneway/invariants';
import { checkWhole, show } from './checks.js';
import { checkOperand, type Expr, type NodeStore, type Operand, sum } from './expression.js';
import { amountsByItem, type LegCost, legCostsOf, placeOf } from './item-data.js';
import { counted, INSPECT } from './print.js';
import { Timeline, type TimelineOptions } from './timeline.js';

/** A variable that holds some of a range of items, each at most once. */
export abstract class CollectionVariable implements Input, Editable {
  /** True for a list, and false for a set. */
  abstract readonly isOrdered: boolean;
  /** Items are whole numbers. */
  readonly integer = true;
  private readonly expressions = new Map<string, Expr>();

  /** @internal */
  constructor(
    /** @internal */
    readonly store: NodeStore,
    /** Its node. */
    readonly index: number,
    /** The name that results and messages use. */
    readonly name: string,
    /** The items that it may hold, in ascending order. */
    readonly universe: Int32Array,
  ) {}

  /** How many items it holds. */
  get size(): Expr {
    return this.shared('size', () => new Size(this, this.universe.length));
  }

  /** 1 if it holds an item, and 0 if not. */
  has(item: number): Expr {
    checkWhole(item, `${this.name}.has: the item`, 0);
    return this.shared(`has(${item})`, () => new Has(this, item));
  }

  /** The total of `weights[item]` over its items. */
  sumOf(weights: ArrayLike<number>): Expr {
    const name = `${this.name}.sumOf`;
    return this.store.addHidden(
      new SumOf(this, amountsByItem(this.store, weights, this.universe, `${name}: the weights`)),
      name,
    );
  }

  /** Its kind, name and number of items, such as `list route[0] over 12 items`. */
  toString(): string {
    return `${this.isOrdered ? 'list' : 'set'} ${this.name} over ${counted(this.universe.length, 'item')}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal The one expression for a call that always means the same. */
  protected shared(call: string, create: () => Invariant<unknown>): Expr {
    return remember(this.expressions, call, () => this.store.addHidden(create(), `${this.name}.${call}`));
  }
}

/** A set of items. Make one with `Model.setVar` or `setVars`. */
export class SetVariable extends CollectionVariable {
  readonly isOrdered = false;
}

/** Where a path starts and ends. */
export interface PathOptions {
  /** The place before the first item, such as a depot. */
  readonly start?: number;
  /** The place after the last item. */
  readonly end?: number;
  /** Whether the path returns from the last item to the first. */
  readonly closed?: boolean;
}

/** A sequence of different items. Make one with `Model.listVar` or `listVars`. */
export class ListVariable extends CollectionVariable {
  readonly isOrdered = true;

  /** The cost of going from item to item. An empty list costs 0, whatever its ends are. */
  pathCost(cost: LegCost, options: PathOptions = {}): Expr {
    const name = `${this.name}.pathCost`;
    refuseUnknownOptions(name, options, { start: true, end: true, closed: true });
    const { closed = false } = options;
    const [start, end] = [placeOf(options.start, `${name}: start`), placeOf(options.end, `${name}: end`)];
    if (typeof closed !== 'boolean') throw new InputError(`${name}: closed is ${show(closed)}, not true or false`);
    if (closed && Math.max(start, end) !== NONE)
      throw new InputError(`${name}: a closed path has no start or end; leave them out, or leave out closed`);
    const legs = legCostsOf(this.store, cost, Math.max(this.universe.at(-1) ?? NONE, start, end) + 1, name, 'the cost');
    return this.store.addHidden(new (legs.compute ? ComputedPathCost : PathCost)(this, legs, start, end, closed), name);
  }

  /** The item at a position, which counts from 0. It is −1 if the position is negative or past the end. */
  at(position: Operand): Expr {
    const name = `${this.name}.at`;
    checkOperand(position, this.store, name, 0);
    const index = typeof position === 'number' ? checkWhole(position, `${name}: the position`) : sum([position]);
    if (typeof index !== 'number' && !index.integer)
      throw new InputError(`${name}: the position can be fractional, but must be an integer expression`);
    return this.store.addHidden(new ItemAt(this, index, this.universe.at(-1) ?? NONE), name);
  }

  /** The position of an item, which counts from 0. It is −1 if the list does not hold the item. */
  positionOf(item: number): Expr {
    checkWhole(item, `${this.name}.positionOf: the item`, 0);
    return this.shared(`positionOf(${item})`, () => new PositionOf(this, item, this.universe.length));
  }

  /** The times at which a vehicle serves the items, which waits where it comes early. */
  timeline(options: TimelineOptions): Timeline {
    return new Timeline(this, options);
  }

  /** The highest running total of `change[item]`. The total starts at 0, so this is never negative. */
  peakLoad(change: ArrayLike<number>): Expr {
    const name = `${this.name}.peakLoad`;
    const amounts = amountsByItem(this.store, change, this.universe, `${name}: the change`);
    return this.store.addHidden(new PeakLoad(this, amounts), name);
  }

  /**
   * Any rule along the list. `step` returns the state after an item, and must not change the one that it gets. `finish` turns the
   * last state into the value, and may be left out if that is a number. `previous` and `last` are −1 where there is no such item.
   */
  fold<State>(
    initial: State,
    step: (state: State, item: number, previous: number) => State,
    finish?: (state: State, last: number) => number,
  ): Expr {
    const name = `${this.name}.fold`;
    if (typeof step !== 'function')
      throw new InputError(`${name}: the second argument is ${show(step)}, but must be a function`);
    if (finish !== undefined && typeof finish !== 'function')
      throw new InputError(`${name}: the third argument is ${show(finish)}, but must be a function`);
    if (!finish && typeof initial !== 'number')
      throw new InputError(`${name}: the state is ${show(initial)}, so a third argument must turn it into a number`);
    return this.store.addHidden(new Fold(this, { initial: frozenCopyOf(initial), step, finish }, name), name);
  }
}

/** States are kept and used again. A step that changes a plain one in place then fails at once, instead of spoiling the values. */
function frozenCopyOf<State>(state: State): State {
  if (Array.isArray(state)) return Object.freeze([...state]) as State;
  const isPlain = typeof state === 'object' && state !== null && Object.getPrototypeOf(state) === Object.prototype;
  return isPlain ? Object.freeze({ ...state }) : state;
}
