import type { Meter, Random } from '@oneway/core';
import type { CounterNetwork } from '../counters/counter-network.js';
import type { Prices } from './prices.js';
import type { UnfoldedRow } from './unfolded-row.js';

/** Each choice costs up to this much more, at random, so that any of the best paths may be found. */
const TIE_BREAK = 1e-6;

/**
 * The part of an unfolded row that a rebuild looks at, with its costs as they are now. The cells from `first` up to `freeEnd`
 * may change. Those from there up to `end` keep their values, but their states and outcomes depend on the changes.
 */
export class Stretch {
  first = 0;
  freeEnd = 0;
  end = 0;
  /** By cell: the state before it, its choice and its outcome, in the current assignment. */
  readonly state: Int32Array;
  readonly choice: Int32Array;
  readonly outcome: Int32Array;
  /** By cell and outcome. One that is ruled out costs Infinity. */
  readonly costs: number[][] = [];
  /** By cell and state: the least cost from there to the end, if there were no resources. */
  readonly toFinish: number[][] = [];
  /** By cell: the outcome on the cheapest path, if there were no resources. */
  readonly relaxed: Int32Array;
  /** What the current values cost. */
  current = 0.5;
  /** Whether they break a short rule, here or elsewhere in the row. */
  isRowBroken = false;

  constructor(
    longest: number,
    private readonly network: CounterNetwork,
    private readonly prices: Prices,
    private readonly random: Random,
    private readonly meter: Meter,
  ) {
    [this.state, this.choice, this.outcome, this.relaxed] = [0, 1, 2, 3].map(() => new Int32Array(longest + 1));
    for (let cell = 0; cell <= longest; cell++) [this.costs[cell], this.toFinish[cell]] = [[0.5], [0.5]];
  }

  load(row: UnfoldedRow, first: number, freeEnd: number, isFree: (variable: number) => boolean): void {
    [this.first, this.freeEnd] = [first, freeEnd];
    this.isRowBroken = false;
    for (let cell = 0; cell < row.layers.length; cell++) {
      this.trace(row, cell);
      this.isRowBroken ||= row.layers[cell].outcomes[this.outcome[cell]].cost === Infinity;
    }
    this.findEnd(row);
    this.current = 0;
    for (let cell = first; cell < this.end; cell++) {
      this.priceCell(row, cell, cell < freeEnd && isFree(row.variables[cell]));
      this.current += this.costs[cell][this.outcome[cell]];
    }
    this.meter.work += 3 * row.layers.length;
  }

  /** Fills in `toFinish` and `relaxed`, and returns the least cost of the stretch if there were no resources. */
  relax(row: UnfoldedRow): number {
    const { first, end, toFinish, relaxed } = this;
    for (let state = 0; state < row.layers[end - 1].after.sums.length; state++) toFinish[end][state] = 0;
    for (let cell = end - 1; cell >= first; cell--) this.stepBack(row, cell);
    for (let cell = first, state = this.state[first]; cell < end; cell++) {
      const { values, next, outcome } = row.layers[cell];
      let arc = state * values.length + (cell < this.freeEnd ? 0 : this.choice[cell]);
      while (this.costs[cell][outcome[arc]] + toFinish[cell + 1][next[arc]] > toFinish[cell][state]) arc++;
      relaxed[cell] = outcome[arc];
      state = next[arc];
    }
    return toFinish[first][this.state[first]];
  }

  private trace({ layers, variables }: UnfoldedRow, cell: number): void {
    const { values, next, outcome } = layers[cell];
    const value = this.network.valueAt(variables[cell]);
    let choice = 0;
    while (choice < values.length - 1 && values[choice] !== value) choice++;
    const arc = this.state[cell] * values.length + choice;
    this.choice[cell] = choice;
    this.outcome[cell] = outcome[arc];
    this.state[cell + 1] = next[arc];
  }

  /** The stretch ends where every state has come to the current one. */
  private findEnd(row: UnfoldedRow): void {
    let cell = this.freeEnd;
    const apart: number[] = [];
    for (let state = 0; state < row.layers[cell - 1].after.sums.length; state++)
      if (state !== this.state[cell]) apart.push(state);
    for (let count = apart.length; count > 0 && cell < row.layers.length; cell++) {
      const { next, values } = row.layers[cell];
      this.meter.work += count;
      for (let at = count - 1; at >= 0; at--) {
        apart[at] = next[apart[at] * values.length + this.choice[cell]];
        if (apart[at] === this.state[cell + 1]) apart[at] = apart[--count];
      }
    }
    this.end = cell;
  }

  private priceCell(row: UnfoldedRow, cell: number, isFree: boolean): void {
    const { outcomes } = row.layers[cell];
    const costs = this.costs[cell];
    const current = this.outcome[cell];
    for (let at = 0; at < outcomes.length; at++) {
      if (isFree) costs[at] = outcomes[at].cost + (TIE_BREAK + this.prices.noise) * this.random.float();
      else costs[at] = outcomes[at].choice === this.choice[cell] ? outcomes[at].cost : Infinity;
    }
    this.meter.work += 10 + 2 * outcomes.length;
    // What is broken beyond the free cells may stay so.
    if (cell >= this.freeEnd && costs[current] === Infinity) costs[current] = 0;
    if (!isFree) return;
    for (const { node, amounts } of row.effectsAt(cell).own) {
      // Most outcomes that change a counter change it alike, so the last price is kept.
      for (let at = 0, priced = 0, price = 0; at < outcomes.length; at++) {
        const change = amounts[at] - amounts[current];
        if (change === 0 || costs[at] === Infinity) continue;
        if (change !== priced) price = this.prices.of(node, (priced = change));
        costs[at] += price;
      }
      this.meter.work += 6 + outcomes.length;
    }
  }

  private stepBack(row: UnfoldedRow, cell: number): void {
    const { stateCount, values, next, outcome } = row.layers[cell];
    const costs = this.costs[cell];
    const before = this.toFinish[cell];
    const after = this.toFinish[cell + 1];
    const from = cell < this.freeEnd ? 0 : this.choice[cell];
    const count = cell < this.freeEnd ? values.length : 1;
    for (let state = 0; state < stateCount; state++) {
      let least = Infinity;
      for (let arc = state * values.length + from, end = arc + count; arc < end; arc++) {
        const cost = costs[outcome[arc]] + after[next[arc]];
        if (cost < least) least = cost;
      }
      before[state] = least;
    }
    this.meter.work += (stateCount * count) >> 1;
  }
}
