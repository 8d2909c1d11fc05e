import { buildDigraph, type Digraph, type Meter, SOFT } from '@oneway/core';
import { type CounterLayout, Table } from './counter-layout.js';
import { IDENTITY } from './counters.js';

/** A rule over a longer stretch than this is taken to be about the row's counts, which no rearrangement changes. */
const WIDEST_RULE = 12;
/** A unit of violation counts as this many times the dearest cost. */
const HARD_FACTOR = 4;

/**
 * The short rules along one row, by the *seams* between neighboring cells that they span. Moving or reversing a stretch
 * leaves the order within it, so if the rules are the same all along the row, only those across its ends change. Pricing
 * those alone takes the same time for a stretch of any length.
 */
export class Seams {
  /** From the seam before each position to the rules that span it. */
  private readonly spanning: Digraph;
  /** By rule: its constant, its table in the layout's pool and its price; and where its terms start. */
  private readonly constant: Int32Array;
  private readonly table: Int32Array;
  private readonly price: Float64Array;
  private readonly start: Int32Array;
  /** By term: its position in the row, and where its amounts are in `amounts`, by value. */
  private readonly position: Int32Array;
  private readonly amountsAt: Int32Array;
  private readonly amounts: Int32Array;

  /** `least` and `most` bound the values of the row's variables. */
  constructor(
    private readonly layout: CounterLayout,
    row: Int32Array,
    { lower: least, upper: most }: { lower: number; upper: number },
    private readonly meter: Meter,
  ) {
    const { counters, penaltiesAt, penaltyTable, level, price, penalties } = layout;
    const { start, source, function: ids, scale, functions } = counters;
    const positionOf = new Map(Array.from(row, (variable, position) => [variable, position]));
    const termsOf = (node: number): number[] =>
      Array.from({ length: start.data[node + 1] - start.data[node] }, (_, at) => start.data[node] + at);
    const positionsOf = (node: number): number[] =>
      termsOf(node).map((term) => positionOf.get(source.data[term]) ?? NaN);
    const readers = new Set<number>();
    for (const variable of row)
      for (let value = counters.lower.data[variable]; value <= counters.upper.data[variable]; value++)
        layout.forEachReader(
          variable,
          value,
          (node) => start.data[node + 1] - start.data[node] <= WIDEST_RULE && readers.add(node),
        );
    const rules = [...readers]
      .filter(
        (node) =>
          counters.integer.data[node] === 1 &&
          Math.max(...positionsOf(node)) - Math.min(...positionsOf(node)) < WIDEST_RULE,
      )
      .flatMap((node) =>
        Array.from({ length: penaltiesAt[node + 1] - penaltiesAt[node] }, (_, at) => penaltiesAt[node] + at),
      )
      .filter((penalty) => penaltyTable[penalty] > Table.Limits);
    const nodes = rules.map((penalty) => penalties[penalty].node);
    const dearest = rules.reduce((all, penalty) => Math.max(all, Math.abs(price[penalty])), 1);
    this.constant = Int32Array.from(nodes, (node) => counters.constant.data[node]);
    this.table = Int32Array.from(rules, (penalty) => penaltyTable[penalty]);
    this.price = Float64Array.from(
      rules,
      (penalty) => price[penalty] * (level[penalty] === SOFT ? 1 : HARD_FACTOR * dearest),
    );
    this.start = buildDigraph(nodes.length, (rule, add) => termsOf(nodes[rule]).forEach((term) => add(term))).start;
    this.position = Int32Array.from(nodes.flatMap(positionsOf));
    const amounts: number[] = [];
    const places = new Map<string, number>();
    const placeOf = (term: number): number => {
      const [id, factor] = [ids.data[term], scale.data[term]];
      const place = places.get(`${id} ${factor}`) ?? amounts.length - least;
      for (let value = least; value <= most && !places.has(`${id} ${factor}`); value++)
        amounts.push(factor * (id === IDENTITY ? value : functions.all[id].at(value)));
      places.set(`${id} ${factor}`, place);
      return place;
    };
    this.amountsAt = Int32Array.from(nodes.flatMap(termsOf), placeOf);
    this.amounts = Int32Array.from(amounts);
    const spans = nodes.map(positionsOf).map((positions) => [Math.min(...positions), Math.max(...positions)]);
    const bySeam = Array.from({ length: row.length + 1 }, (): number[] => []);
    spans.forEach(([first, last], rule) => bySeam.slice(first + 1, last + 1).forEach((own) => own.push(rule)));
    this.spanning = buildDigraph(bySeam.length, (seam, add) => bySeam[seam].forEach((rule) => add(rule)));
  }

  /** How many cells on each side of a seam `costAt` may read. */
  static readonly REACH = WIDEST_RULE - 1;

  get isEmpty(): boolean {
    return this.table.length === 0;
  }

  /** What the rules across the seam before a position cost, were the row to have these values. Each must be in its domain. */
  costAt(seam: number, values: Int32Array): number {
    const { start, position, amountsAt, amounts, spanning } = this;
    let cost = 0;
    for (let at = spanning.start[seam], end = spanning.start[seam + 1]; at < end; at++) {
      const rule = spanning.target[at];
      let total = this.constant[rule];
      for (let term = start[rule], last = start[rule + 1]; term < last; term++)
        total += amounts[amountsAt[term] + values[position[term]]];
      cost += this.price[rule] * this.layout.pool[this.table[rule] + total];
    }
    this.meter.work += 4 * (spanning.start[seam + 1] - spanning.start[seam]);
    return cost;
  }
}
