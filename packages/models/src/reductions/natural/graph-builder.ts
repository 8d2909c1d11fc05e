import { type Definition, Domains, type Input, type Interval, type Invariant } from '@oneway/core';
import { AllDifferent, ArrayPool, Count, Lookup, Sum } from '@oneway/invariants';

const WHOLE: Input = { integer: true };

/** A node and its coefficient. */
export type Term = readonly [node: number, scale: number];

/** Makes the nodes of a problem. All but copied variables take whole numbers from 0. An invariant that is asked for twice is made once. */
export class GraphBuilder {
  readonly definitions: Definition[] = [];
  readonly upper: number[] = [];
  private readonly lower: number[] = [];
  private readonly integer: number[] = [];
  private readonly listed = new Map<number, Float64Array>();
  private readonly known = new Map<string, number>();
  private readonly pool = new ArrayPool();

  constructor(private readonly original: Domains) {}

  domains(): Domains {
    const [lower, upper] = [Float64Array.from(this.lower), Float64Array.from(this.upper)];
    return new Domains(lower, upper, Uint8Array.from(this.integer), this.listed, this.original.horizon);
  }

  /** A variable with the domain of one of the original's. */
  copy(node: number): number {
    const { lower, upper, integer, listed } = this.original;
    return this.add({ lower: lower[node], upper: upper[node] }, integer[node] === 1, listed.get(node));
  }

  variable(values: Iterable<number>): number {
    const sorted = Float64Array.from(values).sort();
    const [lower, upper] = [sorted[0], sorted[sorted.length - 1]];
    return this.add({ lower, upper }, true, upper - lower >= sorted.length ? sorted : undefined);
  }

  sum(terms: readonly Term[]): number {
    if (terms.length === 1 && terms[0][1] === 1) return terms[0][0];
    return this.define(`sum ${terms}`, terms, (inputs) => new Sum(inputs));
  }

  count(nodes: readonly number[], value: number): number {
    return this.define(`count ${value} ${nodes}`, plain(nodes), (inputs) => new Count(inputs, value));
  }

  /** How many of the nodes repeat a value that is not excepted. */
  repeats(nodes: readonly number[], excepted: ReadonlySet<number>): number {
    const range = { lower: 0, upper: nodes.reduce((most, node) => Math.max(most, this.upper[node]), 0) };
    const make = (inputs: Input[]): Invariant => new AllDifferent(inputs, range, excepted);
    return this.define(`allDifferent ${[...excepted]} of ${nodes}`, plain(nodes), make);
  }

  /** The table's item at a node's value, or its last one beyond that. */
  lookup(node: number, table: readonly number[]): number {
    const make = ([index]: Input[]): Invariant => new Lookup(index, this.pool.intern(Float64Array.from(table)));
    return this.define(`element ${node} ${table}`, plain([node]), make);
  }

  private define(key: string, terms: readonly Term[], make: (inputs: Input[]) => Invariant): number {
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const invariant = make(terms.map(() => WHOLE));
    const ranges = terms.map(([node, scale]) => ({ lower: scale * this.lower[node], upper: scale * this.upper[node] }));
    const bounds = invariant.bounds?.(ranges) ?? { lower: -Infinity, upper: Infinity };
    const node = this.add(bounds, invariant.isInteger?.(true) ?? false, undefined);
    const inputs = terms.map(([input, scale]) => ({ node: input, scale, offset: 0 }));
    this.definitions.push({ node, name: invariant.constructor.name, invariant, inputs, passive: false });
    this.known.set(key, node);
    return node;
  }

  private add({ lower, upper }: Interval, isInteger: boolean, values: Float64Array | undefined): number {
    if (values) this.listed.set(this.lower.length, values);
    this.integer.push(+isInteger);
    this.upper.push(upper);
    return this.lower.push(lower) - 1;
  }
}

const plain = (nodes: readonly number[]): Term[] => nodes.map((node) => [node, 1]);
