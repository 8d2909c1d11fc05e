import { type Editable, type Input, InputError, NONE, refuseUnknownOptions, remember } from '@oneway/core';
import { PathCost, Size, SumOf } from '@oneway/invariants';
import { checkWhole, show } from './checks.js';
import type { Expr, NodeStore } from './expression.js';
import { amountsByItem, type LegCost, legCostsOf } from './item-data.js';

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
    return remember(this.expressions, 'size', () =>
      this.store.addHidden(new Size(this, this.universe.length), `${this.name}.size`),
    );
  }

  /** The total of `weights[item]` over its items. */
  sumOf(weights: ArrayLike<number>): Expr {
    const name = `${this.name}.sumOf`;
    return this.store.addHidden(
      new SumOf(this, amountsByItem(this.store, weights, this.universe, `${name}: the weights`)),
      name,
    );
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
    const [start, end] = (['start', 'end'] as const).map((key) =>
      options[key] === undefined ? NONE : checkWhole(options[key], `${name}: ${key}`, 0),
    );
    if (typeof closed !== 'boolean') throw new InputError(`${name}: closed is ${show(closed)}, not true or false`);
    if (closed && Math.max(start, end) !== NONE)
      throw new InputError(`${name}: a closed path has no start or end; leave them out, or leave out closed`);
    const legs = legCostsOf(
      this.store,
      cost,
      Math.max(this.universe.at(-1) ?? NONE, start, end) + 1,
      `${name}: the cost`,
    );
    return this.store.addHidden(new PathCost(this, legs, start, end, closed), name);
  }
}
