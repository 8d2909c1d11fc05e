import type { View } from './domain-store.js';
import { blameInvariant, InvariantError } from './errors.js';
import type { Interval } from './expander.js';
import type { Invariant } from './invariant.js';
import { type Items, readItems } from '../variables/items.js';

/** The `node` of a constant view. */
export const NO_NODE = -1;

/** The range of a view, given the nodes' bounds. */
export function rangeOfView(
  { node, scale, offset }: View,
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
): Interval {
  if (node === NO_NODE) return { lower: offset, upper: offset };
  const [a, b] = [scale * lower[node] + offset, scale * upper[node] + offset];
  return { lower: Math.min(a, b), upper: Math.max(a, b) };
}

/** Makes views, of which those that read a node as it is are shared. They are most of a large model's objects. */
export class PlainViews {
  private byNode: (View | undefined)[] = [];

  of(node: number, scale: number, offset: number): View {
    if (scale !== 1 || offset !== 0 || node === NO_NODE) return { node, scale, offset };
    if (node >= this.byNode.length) this.byNode = this.byNode.concat(new Array<undefined>(node + 1).fill(undefined));
    return (this.byNode[node] ??= { node, scale, offset: 0 });
  }
}

/** What an input of an invariant is. */
export type InputKind = 'number' | 'list' | 'set';

/** Gives the items of the list or set at a node. */
export type ItemsOf = (node: number, isOrdered: boolean) => Items;

/**
 * Reads each list or set of an assignment once for all the invariants that watch a few items, since hundreds of those may have
 * every route as an input. The others, such as a user's function, get arrays of their own.
 */
export function sharedItemsOf(values: Float64Array): (definition: Definition) => ItemsOf | undefined {
  const byNode: (Items | undefined)[] = [];
  const itemsOf: ItemsOf = (node, isOrdered) => (byNode[node] ??= readItems(values, node, isOrdered));
  return ({ kinds, invariant }) => (kinds && invariant.watchedItems ? itemsOf : undefined);
}

/** Says that a node's value is an invariant of other nodes. */
export interface Definition {
  readonly node: number;
  readonly name: string;
  readonly invariant: Invariant;
  readonly inputs: readonly View[];
  /** What each input is, if any is a list or a set. */
  readonly kinds?: readonly InputKind[];
  /** Nothing reads this node, so commits keep it current and probes may skip it. */
  readonly passive: boolean;
  /** The node is one of the model's variables, so a state always shows its value. */
  readonly isVariable?: boolean;
}

/** Fills `into` with the values of the definition's inputs. That of a list or a set is its items, whatever the type says. */
export function gatherInputs(
  { inputs, kinds }: Definition,
  values: Float64Array,
  into: number[],
  itemsOf?: ItemsOf,
): number[] {
  if (kinds) return gatherMixed(inputs, kinds, values, itemsOf) as number[];
  for (let slot = 0; slot < inputs.length; slot++) {
    const { node, scale, offset } = inputs[slot];
    into[slot] = node === NO_NODE ? offset : scale * values[node] + offset;
  }
  return into;
}

function gatherMixed(
  inputs: readonly View[],
  kinds: readonly InputKind[],
  values: Float64Array,
  itemsOf?: ItemsOf,
): (number | Items)[] {
  return inputs.map(({ node, scale, offset }, slot) => {
    if (kinds[slot] === 'number') return node === NO_NODE ? offset : scale * values[node] + offset;
    return itemsOf ? itemsOf(node, kinds[slot] === 'list') : readItems(values, node, kinds[slot] === 'list');
  });
}

/** The definition's value from scratch, given the values of the nodes. `scratch` is empty or has one slot per input. */
export function evaluateDefinition(
  definition: Definition,
  values: Float64Array,
  scratch: number[] = [],
  itemsOf?: ItemsOf,
): number {
  try {
    const inputs = gatherInputs(definition, values, scratch, itemsOf);
    const value = definition.invariant.evaluate(inputs);
    if (Number.isFinite(value)) return value;
    throw new InvariantError(definition.name, `returned ${String(value)} for the inputs ${listInputs(inputs)}`);
  } catch (thrown) {
    throw blameInvariant(definition.name, thrown);
  }
}

export function listInputs(values: readonly (number | Items)[]): string {
  const shown = values.slice(0, 8).map((value) => (typeof value === 'object' ? listInputs(value) : value));
  return `[${shown.join(', ')}${values.length > shown.length ? ', …' : ''}]`;
}
