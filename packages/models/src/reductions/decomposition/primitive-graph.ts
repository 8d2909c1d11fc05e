import { type Definition, type Input, type Interval, type Invariant, NO_NODE, remember, type View } from '@oneway/core';
import { Count, type Counters, IDENTITY, Lookup, Sum, type UnaryFunction } from '@oneway/invariants';
import { viewOf } from '../../propagation/invariant-filters.js';

const WHOLE: Input = { integer: true };

/** A view that is 0 where a term of a counter has its one exceptional value, and what the term then adds. */
interface Match {
  readonly view: View;
  readonly weight: number;
}

/** Writes counters as sums, counts and look-ups, on new nodes that come after the problem's own. */
export class PrimitiveGraph {
  /** Each comes after those of its inputs. */
  readonly definitions: Definition[] = [];
  readonly ranges: Interval[] = [];
  private readonly firstNode: number;
  /** By node of the counters. */
  private readonly views = new Map<number, View>();
  private readonly lookups = new Map<string, View>();
  private readonly tables = new Map<UnaryFunction, Float64Array>();
  private name = '';

  constructor(private readonly counters: Counters) {
    this.firstNode = counters.domains.lower.length;
  }

  /** A view of the counters as one of this graph, with new nodes under this name. Nothing if it involves a fraction. */
  add(view: View, name: string): View | undefined {
    const missing = this.missingUnder(view.node);
    const isWhole = ({ scale, offset }: View): boolean => Number.isInteger(scale) && Number.isInteger(offset);
    if (!isWhole(view) || missing.some((node) => this.counters.integer.data[node] === 0)) return undefined;
    this.name = name;
    for (const node of missing) {
      const opaque = this.counters.opaque.get(node);
      const inputs = opaque?.inputs.map((input) => this.translate(input)) ?? [];
      this.views.set(node, opaque ? this.define(opaque.invariant, inputs, this.rangeOf(node)) : this.addCounter(node));
    }
    return this.translate(view);
  }

  /** The nodes of the counters that one depends on, and that are not yet written, each after its inputs. */
  private missingUnder(root: number): number[] {
    const { start, source, opaque } = this.counters;
    const missing = new Set<number>();
    const reach = (node: number): unknown => node >= this.firstNode && !this.views.has(node) && missing.add(node);
    reach(root);
    for (const node of missing) {
      opaque.get(node)?.inputs.forEach((input) => reach(input.node));
      source.data.subarray(start.data[node], start.data[node + 1]).forEach(reach);
    }
    return [...missing].sort((a, b) => a - b);
  }

  private addCounter(node: number): View {
    const { counters } = this;
    const terms: View[] = [];
    const matches: Match[] = [];
    let constant = counters.constant.data[node];
    for (let term = counters.start.data[node]; term < counters.start.data[node + 1]; term++) {
      const [source, id, scale] = [counters.source.data[term], counters.function.data[term], counters.scale.data[term]];
      const own = id === IDENTITY ? undefined : counters.functions.all[id];
      const { lower, upper } = this.rangeOf(source);
      if (!own) terms.push(this.translate(viewOf(source, scale)));
      else if (upper - lower <= 1) {
        const slope = scale * (own.at(upper) - own.at(lower));
        terms.push(this.translate({ node: source, scale: slope, offset: scale * own.at(lower) - slope * lower }));
      } else if (own.exceptions.length === 1) {
        const [value] = own.exceptions;
        const view = this.translate({ node: source, scale: 1, offset: -value });
        matches.push({ view, weight: scale * (own.at(value) - own.base) });
        constant += scale * own.base;
      } else terms.push({ ...this.lookup(source, own), scale });
    }
    terms.push(...this.count(matches, 1), ...this.count(matches, -1));
    for (const { offset } of terms) constant += offset;
    const open = terms.filter((term) => term.node !== NO_NODE).map((term) => viewOf(term.node, term.scale));
    if (open.length <= 1) return { ...(open[0] ?? viewOf(NO_NODE, 0)), offset: constant };
    const { lower, upper } = this.rangeOf(node);
    const range = { lower: lower - constant, upper: upper - constant };
    return { ...this.define(new Sum(open.map(() => WHOLE)), open, range), offset: constant };
  }

  /** What the matches of one sign add up to, if there are any. */
  private count(matches: readonly Match[], sign: number): View[] {
    const own = matches.filter(({ weight }) => sign * weight > 0);
    if (own.length === 0) return [];
    const weights = Float64Array.from(own, ({ weight }) => sign * weight);
    const views = own.map(({ view }) => view);
    const count = new Count(
      views.map(() => WHOLE),
      0,
      weights.every((weight) => weight === 1) ? undefined : weights,
    );
    const upper = weights.reduce((total, weight) => total + weight);
    return [{ ...this.define(count, views, { lower: 0, upper }), scale: sign }];
  }

  private lookup(source: number, own: UnaryFunction): View {
    return remember(this.lookups, `${source} ${own.id}`, () => {
      const table = remember(this.tables, own, () => Float64Array.from([own.base, ...own.cells, own.base]));
      const index = this.translate({ node: source, scale: 1, offset: 1 - own.first });
      return this.define(new Lookup(WHOLE, table), [index], { lower: own.least, upper: own.most });
    });
  }

  private define(invariant: Invariant, inputs: readonly View[], range: Interval): View {
    const node = this.firstNode + this.ranges.push(range) - 1;
    this.definitions.push({ node, name: this.name, invariant, inputs, passive: false });
    return viewOf(node);
  }

  private translate({ node, scale, offset }: View): View {
    const inner = this.views.get(node) ?? viewOf(node);
    const shifted = scale * inner.offset + offset;
    if (inner.node === NO_NODE || scale === 0) return { node: NO_NODE, scale: 0, offset: shifted };
    return { node: inner.node, scale: scale * inner.scale, offset: shifted };
  }

  private rangeOf(node: number): Interval {
    return { lower: this.counters.lower.data[node], upper: this.counters.upper.data[node] };
  }
}
