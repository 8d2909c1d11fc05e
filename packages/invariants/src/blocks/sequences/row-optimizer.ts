import type { Meter, Move, Random } from '@oneway/core';
import type { CounterNetwork } from '../counters/counter-network.js';
import { Layers } from './layers.js';
import { Prices } from './prices.js';
import { Resources } from './resources.js';
import { Stretch } from './stretch.js';
import { UnfoldedRow } from './unfolded-row.js';

/** Room for the labels of a stretch. One that needs more is given up. */
const MOST_LABELS = 2 ** 15;
const HASH_BITS = 16;
/** The bound at which a beam is cut is estimated from this many labels. */
const SAMPLE = 24;
/** A path must be better than the current one by this much, which is more than the rounding errors and less than a tie-break. */
const LEAST_GAIN = 1e-9;

/**
 * Finds the best values for a stretch of a row, as a shortest path with resource constraints (Irnich and Desaulniers, 2005).
 * A *label* is the cheapest way to a state with certain totals. One that cannot beat the current values is dropped.
 */
export class RowOptimizer {
  readonly prices: Prices;
  private readonly layers: Layers;
  private readonly stretch: Stretch;
  private readonly resources: Resources;
  /** By label. Those of one cell are together. */
  private readonly state = new Int32Array(MOST_LABELS);
  private readonly code = new Int32Array(MOST_LABELS);
  private readonly cost = new Float64Array(MOST_LABELS);
  private readonly parent = new Int32Array(MOST_LABELS);
  private readonly choice = new Int32Array(MOST_LABELS);
  /** An open hash table of the latest cell's labels, and the slot of each. The first label is never in it, so 0 is empty. */
  private readonly table = new Uint16Array(2 ** HASH_BITS);
  private readonly slot = new Uint16Array(MOST_LABELS);
  private readonly sample = new Float64Array(SAMPLE);

  /** No row is longer than `longest`. */
  constructor(
    private readonly network: CounterNetwork,
    longest: number,
    private readonly isFree: (variable: number) => boolean,
    random: Random,
    private readonly meter: Meter,
  ) {
    this.layers = new Layers(network.layout.counters.functions.all, meter);
    this.prices = new Prices(network);
    this.stretch = new Stretch(longest, network, this.prices, random, meter);
    this.resources = new Resources(longest, network, this.prices.ofViolation, meter);
  }

  /** Whether the last row broke a rule of its own before its stretch was rebuilt. */
  get wasBroken(): boolean {
    return this.stretch.isRowBroken || this.resources.allowed > 0;
  }

  /** Compiles a row, given the values of each variable. Nothing if its rules have too many states. */
  unfold(variables: Int32Array, values: readonly (readonly number[])[]): UnfoldedRow | undefined {
    return UnfoldedRow.of(variables, values, this.network.layout, this.layers, this.meter);
  }

  /**
   * Adds the changes that make the cells from `first` up to `end` the best that they can be. They keep the short hard rules,
   * and the sums along the row if those hold now. Beyond `width` labels at a cell, it keeps the most promising, and may miss
   * the best. False if it is too much work.
   */
  optimize(row: UnfoldedRow, first: number, end: number, width: number, move: Move): boolean {
    const { stretch, resources } = this;
    stretch.load(row, first, end, this.isFree);
    if (!resources.load(row, stretch)) return false;
    const bound = stretch.relax(row) + resources.least;
    const gap = stretch.current - bound;
    if (!(gap > LEAST_GAIN)) return true;
    resources.adapt(stretch.relaxed, Math.min(gap, this.prices.steepest));
    [this.state[0], this.code[0], this.cost[0]] = [stretch.state[first], resources.start, 0];
    let [from, to] = [0, 1];
    for (let cell = first; cell < stretch.end && from < to; cell++) {
      const count = this.extend(row, cell, from, to);
      for (let label = to; label < count; label++) this.table[this.slot[label]] = 0;
      if (count === MOST_LABELS) return false;
      from = to;
      to = count - from > width && cell + 1 < stretch.end ? this.narrow(cell, from, count, width) : count;
    }
    let [best, least] = [0, stretch.current - LEAST_GAIN];
    for (let label = from; label < to; label++) {
      const cost = this.cost[label] + resources.costOf(this.code[label]);
      if (cost < least) [best, least] = [label, cost];
    }
    for (let cell = stretch.end - 1; best > 0; cell--, best = this.parent[best])
      if (this.choice[best] !== stretch.choice[cell])
        move.add(row.variables[cell], row.layers[cell].values[this.choice[best]]);
    return true;
  }

  /** Keeps about `width` of a cell's labels, those with the lowest bounds. Returns how many labels there are then. */
  private narrow(cell: number, from: number, to: number, width: number): number {
    const { state, code, cost, parent, choice, sample } = this;
    const toFinish = this.stretch.toFinish[cell + 1];
    for (let at = 0; at < SAMPLE; at++) {
      const label = from + Math.floor(((at + 0.5) * (to - from)) / SAMPLE);
      sample[at] = cost[label] + toFinish[state[label]];
    }
    const limit = sample.sort()[Math.floor((SAMPLE * width) / (to - from))];
    let count = from;
    for (let label = from; label < to; label++) {
      if (cost[label] + toFinish[state[label]] > limit) continue;
      state[count] = state[label];
      code[count] = code[label];
      cost[count] = cost[label];
      parent[count] = parent[label];
      choice[count++] = choice[label];
    }
    this.meter.work += 8 * SAMPLE + 2 * (to - from);
    return count;
  }

  /** Takes the labels from `from` up to `to` over a cell. Returns how many labels there are then. */
  private extend(row: UnfoldedRow, cell: number, from: number, to: number): number {
    const { stretch, resources, state, code, cost, parent, choice, table, slot } = this;
    const { next, outcome, values } = row.layers[cell];
    const { guards } = resources;
    const costs = stretch.costs[cell];
    const toFinish = stretch.toFinish[cell + 1];
    const increments = resources.increments[cell];
    const need = resources.needs[cell];
    const limit = stretch.current - resources.least - LEAST_GAIN;
    const firstChoice = cell < stretch.freeEnd ? 0 : stretch.choice[cell];
    const endChoice = cell < stretch.freeEnd ? values.length : firstChoice + 1;
    this.meter.work += (to - from) * (3 + endChoice - firstChoice);
    let count = to;
    for (let label = from; label < to; label++) {
      for (let own = firstChoice, arc = state[label] * values.length + own; own < endChoice; own++, arc++) {
        const target = next[arc];
        const total = cost[label] + costs[outcome[arc]];
        if (!(total + toFinish[target] < limit)) continue;
        const sums = code[label] + increments[outcome[arc]];
        if ((sums & guards) !== 0 || (((sums | guards) - need) & guards) !== guards) continue;
        let at = Math.imul(sums ^ Math.imul(target, 0x85ebca6b), 0x9e3779b1) >>> (32 - HASH_BITS);
        while (table[at] !== 0 && (code[table[at]] !== sums || state[table[at]] !== target))
          at = (at + 1) & (table.length - 1);
        let known = table[at];
        if (known === 0) {
          if (count === MOST_LABELS) return count;
          known = table[at] = count++;
          slot[known] = at;
          state[known] = target;
          code[known] = sums;
        } else if (cost[known] <= total) continue;
        cost[known] = total;
        parent[known] = label;
        choice[known] = own;
      }
    }
    return count;
  }
}
