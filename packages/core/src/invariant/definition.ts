import type { View } from './domain-store.js';
import { blameInvariant, InvariantError } from './errors.js';
import type { Interval } from './expander.js';
import type { Invariant } from './invariant.js';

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

/** Says that a node's value is an invariant of other nodes. */
export interface Definition {
  readonly node: number;
  readonly name: string;
  readonly invariant: Invariant;
  readonly inputs: readonly View[];
  /** Nothing reads this node, so commits keep it current and probes may skip it. */
  readonly passive: boolean;
  /** The node is one of the model's variables, so a state always shows its value. */
  readonly isVariable?: boolean;
}

/** Fills `into` with the values of the definition's inputs. */
export function gatherInputs({ inputs }: Definition, values: Float64Array, into: number[]): number[] {
  for (let slot = 0; slot < inputs.length; slot++) {
    const { node, scale, offset } = inputs[slot];
    into[slot] = node === NO_NODE ? offset : scale * values[node] + offset;
  }
  return into;
}

/** The definition's value from scratch, given the values of the nodes. `scratch` is empty or has one slot per input. */
export function evaluateDefinition(definition: Definition, values: Float64Array, scratch: number[] = []): number {
  try {
    const value = definition.invariant.evaluate(gatherInputs(definition, values, scratch));
    if (Number.isFinite(value)) return value;
    throw new InvariantError(definition.name, `returned ${String(value)} for the inputs ${listInputs(scratch)}`);
  } catch (thrown) {
    throw blameInvariant(definition.name, thrown);
  }
}

export function listInputs(values: readonly number[]): string {
  const shown = 8;
  return `[${values.slice(0, shown).join(', ')}${values.length > shown ? ', …' : ''}]`;
}
