import { type Definition, type Domains, Growable, type Interval, NO_NODE, type View } from '@oneway/core';
import { UnaryFunctions } from './unary-function.js';

/** In the place of a function's `id`: the node's own value. */
export const IDENTITY = -1;
/** In the place of a row: a penalty that is a term of the objective. */
export const OBJECTIVE = -1;

/**
 * What one node adds to the objective or to the violation of a row, before the row's price. With a function, or without
 * limits, that is `scale × function(node) + offset`. Otherwise it is by how much the node misses the limits.
 */
export interface Penalty {
  readonly row: number;
  readonly node: number;
  readonly function: number;
  readonly scale: number;
  readonly offset: number;
  readonly limits: Interval | undefined;
}

/** An invariant of the problem, and the node of the counters that its own `expand` says is equal to it. */
export interface Expansion {
  readonly definition: Definition;
  readonly view: View;
}

/**
 * A problem as *counters*: nodes that are a constant plus a sum of functions of one node each. The problem's variables keep
 * their numbers. Counters, and the invariants that do not expand, come after the problem's nodes, each after its inputs.
 */
export class Counters {
  readonly functions = new UnaryFunctions();
  /** By node. */
  readonly lower = new Growable(Float64Array);
  readonly upper = new Growable(Float64Array);
  readonly integer = new Growable(Uint8Array);
  readonly constant = new Growable(Float64Array);
  /** A node's terms are those from `start[node]` up to `start[node + 1]`: `scale × function(source)`. */
  readonly start = new Growable(Int32Array);
  readonly source = new Growable(Int32Array);
  readonly function = new Growable(Int32Array);
  readonly scale = new Growable(Float64Array);
  /** The invariants that do not expand, by their node here. */
  readonly opaque = new Map<number, Definition>();
  /** Those of them that are an `Expander`'s own `max` or `select`, and so can be written as linear rows. */
  readonly primitives = new Map<number, 'max' | 'select'>();
  /** A row's violation is the sum of its penalties, and the objective is `offset` plus the sum of its own. */
  readonly penalties: Penalty[] = [];
  offset = 0;
  /** By node of the problem: the node and the function that give its value, where there is one. */
  readonly readNode: Int32Array;
  readonly readFunction: Int32Array;
  /** The nodes whose values a state has to show, with the problem's nodes that they stand for. */
  readonly mirrors = new Map<number, number[]>();
  /** The expansions that their classes do not vouch for, each after those of its inputs. */
  readonly inDoubt: Expansion[] = [];
  private readonly byHash = new Map<number, number>();

  constructor(readonly domains: Domains) {
    this.start.push(0);
    this.readNode = new Int32Array(domains.lower.length).fill(NO_NODE);
    this.readFunction = this.readNode.slice();
    domains.lower.forEach((lower, node) => this.addNode(lower, domains.upper[node], domains.integer[node] === 1, 0));
  }

  get nodeCount(): number {
    return this.lower.length;
  }

  addOpaque(
    { name, invariant, inputs }: Omit<Definition, 'node' | 'passive'>,
    range: Interval,
    isInteger: boolean,
  ): number {
    const node = this.addNode(range.lower, range.upper, isInteger, 0);
    this.opaque.set(node, { node, name, invariant, inputs, passive: false });
    return node;
  }

  /** Adds a term to the counter that `finishCounter` will make. */
  addTerm(source: number, id: number, scale: number): void {
    this.source.push(source);
    this.function.push(id);
    this.scale.push(scale);
  }

  /** The node of the terms since the last one. An equal counter that is there already is used instead. */
  finishCounter(constant: number): number {
    const first = this.start.data[this.nodeCount];
    const { range, hash } = this.survey(first, constant);
    const known = this.byHash.get(hash);
    if (known !== undefined && this.isRepeatOf(known, first, constant)) {
      this.source.length = this.function.length = this.scale.length = first;
      return known;
    }
    this.byHash.set(hash, this.nodeCount);
    return this.addNode(range.lower, range.upper, range.isInteger, constant);
  }

  /** What a term adds to its counter, given the values of the nodes. */
  termAt(term: number, values: Float64Array): number {
    const id = this.function.data[term];
    const value = values[this.source.data[term]];
    return this.scale.data[term] * (id === IDENTITY ? value : this.functions.all[id].at(value));
  }

  /** A counter's value from scratch. */
  counterAt(node: number, values: Float64Array): number {
    let total = this.constant.data[node];
    for (let term = this.start.data[node]; term < this.start.data[node + 1]; term++) total += this.termAt(term, values);
    return total;
  }

  /** A penalty's amount when its node has this value, with no regard for its row's tolerance. */
  amountAt({ function: id, scale, offset, limits }: Penalty, value: number): number {
    if (limits) return Math.max(0, value - limits.upper, limits.lower - value);
    return scale * (id === IDENTITY ? value : this.functions.all[id].at(value)) + offset;
  }

  /** The range of the terms from `first` on, and a hash of them. */
  private survey(first: number, constant: number): { range: Interval & { isInteger: boolean }; hash: number } {
    const range = { lower: constant, upper: constant, isInteger: Number.isInteger(constant) };
    const result = { range, hash: constant | 0 };
    for (let term = first; term < this.source.length; term++) {
      const source = this.source.data[term];
      const id = this.function.data[term];
      const scale = this.scale.data[term];
      const own = id === IDENTITY ? undefined : this.functions.all[id];
      const least = own ? own.least : this.lower.data[source];
      const most = own ? own.most : this.upper.data[source];
      range.lower += scale * (scale > 0 ? least : most);
      range.upper += scale * (scale > 0 ? most : least);
      range.isInteger &&= Number.isInteger(scale) && (own ? own.isInteger : this.integer.data[source] === 1);
      result.hash = (Math.imul(result.hash, 0x01000193) + Math.imul(source, 0x9e3779b1) + 31 * id + scale) & 0x3fffffff;
    }
    return result;
  }

  private addNode(lower: number, upper: number, isInteger: boolean, constant: number): number {
    this.lower.push(lower);
    this.upper.push(upper);
    this.integer.push(+isInteger);
    this.constant.push(constant);
    this.start.push(this.source.length);
    return this.nodeCount - 1;
  }

  private isRepeatOf(node: number, first: number, constant: number): boolean {
    const [from, length] = [this.start.data[node], this.source.length - first];
    if (this.constant.data[node] !== constant || this.start.data[node + 1] - from !== length) return false;
    const [sources, ids, scales] = [this.source.data, this.function.data, this.scale.data];
    for (let a = from, b = first; b < first + length; a++, b++)
      if (sources[a] !== sources[b] || ids[a] !== ids[b] || scales[a] !== scales[b]) return false;
    return true;
  }
}
