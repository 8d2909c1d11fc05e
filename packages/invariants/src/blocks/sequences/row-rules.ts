import { blameInvariant, type Definition, type Meter, NO_NODE, SOFT } from '@oneway/core';
import { type CounterLayout, Table } from '../counters/counter-layout.js';
import { IDENTITY } from '../counters/counters.js';
import type { Layers, Step, StepTerm } from './layers.js';

/** A short counter has at most this many values. */
const WIDEST_SHORT = 4096;
const TERM_WORK = 60;

/** The cells from `first` to `last`, both included. */
interface Span {
  first: number;
  last: number;
}

/** A term of a short counter or an input of an automaton. It is known at the cell `at`. */
interface Reading {
  readonly at: number;
  readonly source: number;
  readonly id: number;
  readonly scale: number;
  readonly offset: number;
}

/**
 * Sorts the counters that a row feeds. One that depends on a few neighboring cells alone is *short*, and becomes a rule in the
 * steps of those cells, as does a required automaton. Any other that reads cells or short counters is *outer*.
 */
export class RowRules {
  readonly steps: Step[];
  /** By cell: the nodes whose values are the `results` of its outcomes. */
  readonly results: number[][];
  /** The outer counters that read more than one variable of the row. */
  readonly resources = new Set<number>();
  /** Of cells and short counters. */
  private readonly spans = new Map<number, Span>();
  /** The register of each short counter at its last cell. */
  private readonly registers = new Map<number, number>();

  constructor(
    private readonly layout: CounterLayout,
    private readonly layers: Layers,
    private readonly meter: Meter,
    row: Int32Array,
    values: readonly (readonly number[])[],
    longestShort: number,
  ) {
    this.steps = values.map((own) => ({ values: own, rules: [] }));
    this.results = Array.from(row, (variable) => [variable]);
    // By stage, for each counter that is reached: the one node through which it is, or `NO_NODE`.
    const reached = Array.from(layout.stageStart, () => new Map<number, number>());
    const reach = (source: number, counter: number): void => {
      const own = reached[layout.stage[counter]];
      own.set(counter, (own.get(counter) ?? source) === source && layout.stage[source] === 0 ? source : NO_NODE);
    };
    row.forEach((variable, at) => {
      this.spans.set(variable, { first: at, last: at });
      for (const value of values[at]) layout.forEachReader(variable, value, (counter) => reach(variable, counter));
    });
    for (const counters of reached) {
      for (const node of Int32Array.from(counters.keys()).sort()) {
        const opaque = layout.counters.opaque.get(node);
        const readings = opaque ? undefined : this.readingsOf(node, longestShort);
        meter.work += TERM_WORK * (1 + (readings?.length ?? 0));
        if (opaque) this.addAutomaton(opaque);
        else if (readings) for (const reader of this.addShort(node, readings)) reach(node, reader);
        else if (counters.get(node) === NO_NODE) this.resources.add(node);
      }
    }
  }

  /** Whether a counter that the row feeds is outer, and has penalties. */
  isPricedOutside(node: number): boolean {
    const { penaltiesAt, counters } = this.layout;
    return penaltiesAt[node] < penaltiesAt[node + 1] && !this.spans.has(node) && !counters.opaque.has(node);
  }

  /** The terms of a counter if it is short, which it then notes. */
  private readingsOf(node: number, longest: number): Reading[] | undefined {
    const { start, source, function: ids, scale, lower, upper, integer } = this.layout.counters;
    if (integer.data[node] === 0 || !(upper.data[node] - lower.data[node] < WIDEST_SHORT)) return undefined;
    const span = { first: Infinity, last: 0 };
    const readings: Reading[] = [];
    for (let term = start.data[node]; term < start.data[node + 1]; term++) {
      const own = this.spans.get(source.data[term]);
      if (!own) return undefined;
      [span.first, span.last] = [Math.min(span.first, own.first), Math.max(span.last, own.last)];
      if (span.last - span.first >= longest) return undefined;
      readings.push({
        at: own.last,
        source: source.data[term],
        id: ids.data[term],
        scale: scale.data[term],
        offset: 0,
      });
    }
    this.spans.set(node, span);
    return readings;
  }

  /** Returns the counters that read it. */
  private addShort(node: number, readings: readonly Reading[]): Set<number> {
    const { layout } = this;
    const { lower, upper, constant } = layout.counters;
    const readers = new Set<number>();
    const lastValue = layout.slots[node] === Table.None ? lower.data[node] : upper.data[node];
    for (let value = lower.data[node]; value <= lastValue; value++)
      layout.forEachReader(node, value, (reader) => readers.add(reader));
    const last = this.addRule(readings, constant.data[node], this.kindOf(node), readers.size > 0, true);
    this.registers.set(node, this.steps[last].rules.length);
    if (readers.size > 0) this.results[last].push(node);
    return readers;
  }

  /** It has to be required, and to read the row in its order. */
  private addAutomaton({ node, invariant, inputs, name }: Definition): void {
    if (!invariant.asAutomaton || this.costAt(node, 0) === Infinity || this.costAt(node, 1) < Infinity) return;
    const readings: Reading[] = [];
    let at = 0;
    for (const { node: source, scale, offset } of inputs) {
      const own = source === NO_NODE ? at : (this.spans.get(source)?.last ?? -1);
      if (own < at) return;
      readings.push({ at: (at = own), source, id: IDENTITY, scale: source === NO_NODE ? 0 : scale, offset });
    }
    try {
      const automaton = invariant.asAutomaton();
      this.meter.work += TERM_WORK * (inputs.length + (automaton?.transitions.length ?? 0));
      if (automaton) this.addRule(readings, 0, this.layers.kindOfAutomaton(automaton), false, false);
    } catch (thrown) {
      throw blameInvariant(name, thrown);
    }
  }

  /** Returns its last cell. */
  private addRule(readings: readonly Reading[], start: number, kind: number, isRead: boolean, isSum: boolean): number {
    const { functions, lower, upper } = this.layout.counters;
    const first = readings.reduce((least, { at }) => Math.min(least, at), Infinity);
    const last = readings.reduce((most, { at }) => Math.max(most, at), 0);
    for (let cell = last, least = 0, most = 0; cell >= first; cell--) {
      const terms: StepTerm[] = [];
      const initial = cell === first ? start : undefined;
      this.steps[cell].rules.push({ initial, terms, isLast: cell === last, isRead, least, most, kind });
      for (const { at, source, id, scale, offset } of readings) {
        if (at !== cell) continue;
        terms.push([this.registers.get(source) ?? 0, id, scale, offset]);
        if (!isSum) continue;
        const a = scale * (id === IDENTITY ? lower.data[source] : functions.all[id].least);
        const b = scale * (id === IDENTITY ? upper.data[source] : functions.all[id].most);
        least += Math.min(a, b);
        most += Math.max(a, b);
      }
    }
    return last;
  }

  private kindOf(node: number): number {
    const { penaltiesAt, penaltyTable, level, price, offset, lower: floor, upper: ceiling, counters } = this.layout;
    const [lower, upper] = [counters.lower.data[node], counters.upper.data[node]];
    let key = `${lower} ${upper}`;
    for (let at = penaltiesAt[node]; at < penaltiesAt[node + 1]; at++)
      key += ` ${penaltyTable[at]} ${level[at]} ${price[at]} ${offset[at]} ${floor[at]} ${ceiling[at]}`;
    return this.layers.kindOfCosts(key, () => ({
      lower,
      costs: new Float64Array(upper - lower + 1).map((_, at) => this.costAt(node, lower + at)),
    }));
  }

  /** What a node's soft penalties cost at a value, or Infinity if that breaks a hard one. */
  private costAt(node: number, value: number): number {
    const { penaltiesAt, penalties, level, price, scale, tolerance, counters } = this.layout;
    let cost = 0;
    for (let at = penaltiesAt[node]; at < penaltiesAt[node + 1]; at++) {
      const amount = counters.amountAt(penalties[at], value);
      if (amount === 0 || (amount > 0 && amount <= tolerance[at])) continue;
      cost += level[at] === SOFT ? (amount * price[at]) / scale[at] : Infinity;
    }
    return cost;
  }
}
