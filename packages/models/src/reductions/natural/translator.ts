import { NO_NODE } from '@oneway/core';
import { FormBuilder } from '../../model/linear-form.js';
import type { Problem } from '../../problem/problem.js';
import { type Choice, type Choices, NONE } from './choices.js';
import { GraphBuilder, type Term } from './graph-builder.js';

/** Interchangeable variables are counted value by value in a sum that reads up to this many values, since sums can share counts. */
const MOST_COUNTED_VALUES = 3;

/** One number about each of a choice's `count` picks: its code, or a digit of that. */
export interface Aspect {
  readonly nodes: readonly number[];
  readonly valueOf: (code: number) => number;
  /** For each value that the nodes can take: how many literals have it. */
  readonly sizes: ReadonlyMap<number, number>;
}

/** The nodes of a choice. With one digit, that is the code. */
export interface Picks {
  readonly digits: readonly Aspect[];
  readonly code: Aspect;
}

/** The sum over an aspect's nodes of a function, which is 0 at the values that are not listed. */
export interface Part {
  readonly aspect: Aspect;
  readonly weights: ReadonlyMap<number, number>;
}

/** A sum over the original's nodes, as one function per choice and some other terms. */
export interface Translation {
  readonly parts: readonly Part[];
  readonly others: readonly Term[];
}

/** Makes the variables of a natural form, and translates sums into it. */
export class Translator {
  readonly graph: GraphBuilder;
  /** By choice. */
  readonly picks: readonly Picks[];
  /** By node of the original: its node here, if it is neither a literal nor a sum of literals. */
  readonly nodeOf: Int32Array;
  private readonly choiceOf: Int32Array;
  private readonly codeOf: Int32Array;
  private readonly forms = new FormBuilder();

  constructor(
    { domains }: Problem,
    private readonly found: Choices,
  ) {
    const { choices, auxiliaries } = found;
    const graph = (this.graph = new GraphBuilder(domains));
    [this.nodeOf, this.choiceOf, this.codeOf] = [0, 1, 2].map(() => new Int32Array(domains.lower.length).fill(NO_NODE));
    choices.forEach(({ literalAt }, choice) =>
      literalAt.forEach((literal, code) => ([this.choiceOf[literal], this.codeOf[literal]] = [choice, code])),
    );
    this.picks = choices.map((choice) => this.picksOf(choice));
    this.choiceOf.forEach(
      (choice, node) => choice < 0 && !auxiliaries.has(node) && (this.nodeOf[node] = graph.copy(node)),
    );
    for (const [node, { kind, flags }] of auxiliaries)
      if (kind === 'any') this.nodeOf[node] = graph.lookup(graph.sum(this.termsOf(this.translate(flags))), [0, 1]);
  }

  translate(nodes: ArrayLike<number>, coefficients?: ArrayLike<number>): Translation {
    const byChoice = new Map<number, Map<number, number>>();
    const add = (node: number, weight: number): void => {
      const [choice, code] = [this.choiceOf[node], this.codeOf[node]];
      if (this.nodeOf[node] !== NO_NODE) return this.forms.add(this.nodeOf[node], weight);
      if (choice < 0) return this.found.auxiliaries.get(node)?.flags.forEach((flag) => add(flag, weight));
      const weights = byChoice.get(choice) ?? new Map<number, number>();
      byChoice.set(choice, weights.set(code, (weights.get(code) ?? 0) + weight));
    };
    for (let at = 0; at < nodes.length; at++) add(nodes[at], coefficients?.[at] ?? 1);
    const parts = [...byChoice]
      .sort(([a], [b]) => a - b)
      .map(([choice, weights]) => partOf(this.picks[choice], weights));
    return { parts, others: this.finishTerms() };
  }

  /** Parts that all look for one value become a count, as do a few values of interchangeable nodes. The others become a table per node. */
  termsOf({ parts, others }: Translation): Term[] {
    const { graph, forms } = this;
    const counts = new Map<string, { value: number; weight: number; nodes: number[] }>();
    // A count inside a longer sum would hide its variables from a search that rebuilds their row.
    const [[sought, price] = []] = parts[0]?.weights ?? [];
    const isOneCount =
      others.length === 0 && parts.every(({ weights }) => weights.size === 1 && weights.get(sought ?? NONE) === price);
    for (const { aspect, weights } of parts) {
      const isCounted = isOneCount || (aspect.nodes.length > 1 && weights.size <= MOST_COUNTED_VALUES);
      for (const [value, weight] of isCounted ? weights : []) {
        const count = counts.get(`${value} ${weight}`) ?? { value, weight, nodes: [] };
        counts.set(`${value} ${weight}`, count);
        count.nodes.push(...aspect.nodes);
      }
      if (isCounted) continue;
      // Multiples of one table share its node.
      const [first] = weights.values();
      const scale = [...weights.values()].every((weight) => weight === first) ? first : 1;
      const table = new Array<number>(graph.upper[aspect.nodes[0]] + 1).fill(0);
      for (const [value, weight] of scale === 0 ? [] : weights) table[value] = weight / scale;
      for (const node of aspect.nodes) forms.add(graph.lookup(node, table), scale);
    }
    for (const { value, weight, nodes } of counts.values()) forms.add(graph.count(nodes, value), weight);
    for (const [node, scale] of others) forms.add(node, scale);
    return this.finishTerms();
  }

  private finishTerms(): Term[] {
    const { nodes, coefficients } = this.forms.finish(0);
    return nodes.map((node, at) => [node, coefficients[at]]);
  }

  private picksOf({ literalAt, count, radix, isOptional }: Choice): Picks {
    const readers = [(code: number): number => Math.floor(code / radix), (code: number): number => code % radix];
    const digits = readers.slice(0, radix > 1 ? 2 : 1).map((valueOf): Aspect => {
      const sizes = new Map<number, number>(isOptional ? [[NONE, 0]] : []);
      for (const code of literalAt.keys()) sizes.set(valueOf(code), (sizes.get(valueOf(code)) ?? 0) + 1);
      return { nodes: Array.from({ length: count }, () => this.graph.variable(sizes.keys())), valueOf, sizes };
    });
    if (radix === 1) return { digits, code: digits[0] };
    const [major, minor] = digits;
    const sizes = new Map<number, number>();
    for (const high of major.sizes.keys())
      for (const low of minor.sizes.keys()) sizes.set(high * radix + low, +literalAt.has(high * radix + low));
    const nodes = major.nodes.map((node, at) =>
      this.graph.sum([
        [node, radix],
        [minor.nodes[at], 1],
      ]),
    );
    return { digits, code: { nodes, valueOf: (code) => code, sizes } };
  }
}

/** A function of codes, as one of a single digit if the other does not matter. */
function partOf({ digits, code }: Picks, byCode: ReadonlyMap<number, number>): Part {
  for (const aspect of digits.length > 1 ? digits : []) {
    const weights = new Map<number, number>();
    let [covered, isUniform] = [0, true];
    for (const [own, weight] of byCode) {
      const value = aspect.valueOf(own);
      if (!weights.has(value)) covered += aspect.sizes.get(value) ?? 0;
      isUniform &&= (weights.get(value) ?? weight) === weight;
      weights.set(value, weight);
    }
    if (isUniform && covered === byCode.size) return { aspect, weights };
  }
  return { aspect: code, weights: byCode };
}
