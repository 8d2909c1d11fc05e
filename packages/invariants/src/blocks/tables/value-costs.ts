import { type Meter, NO_NODE } from '@oneway/core';
import type { TableNetwork } from './table-network.js';

/** Fractional costs are summed afresh after this many moves per variable, before rounding errors can gather. */
const MOVES_PER_REFRESH = 200;

/** For each (variable, value): the weighted cost of the variable's tables, were it to take the value. */
export class ValueCosts {
  /** By slot. */
  readonly cost: Float64Array;
  /** By variable. */
  readonly position: Int32Array;
  private readonly mayDrift: boolean;
  private movesLeft = 0;

  constructor(
    readonly network: TableNetwork,
    /** By table. */
    readonly weight: Float64Array,
    private readonly meter: Meter,
  ) {
    this.mayDrift = !network.isInteger || !weight.every(Number.isInteger);
    this.cost = new Float64Array(network.value.length);
    this.position = new Int32Array(network.slot.length);
  }

  /** Starts afresh from the given positions. */
  load(position: Int32Array): void {
    const { network, weight } = this;
    this.position.set(position);
    this.cost.fill(0);
    for (let table = 0; table < network.count; table++) if (weight[table] !== 0) this.spread(table, weight[table]);
    this.movesLeft = MOVES_PER_REFRESH * network.variables.length;
  }

  move(variable: number, to: number): void {
    const { cost, weight, network } = this;
    const { pool, slot, other, linesAt } = network;
    const { start, target } = network.arcs;
    const from = this.position[variable];
    let work = 10;
    for (let arc = start[variable], end = start[variable + 1]; arc < end; arc++) {
      const factor = weight[target[arc]];
      if (factor === 0) continue;
      if (other[arc] === NO_NODE) {
        this.shiftWide(target[arc], variable, (to - from) * network.arcStride[arc]);
        continue;
      }
      const first = slot[other[arc]];
      const size = slot[other[arc] + 1] - first;
      const before = linesAt[arc] + from * size;
      const after = linesAt[arc] + to * size;
      for (let at = 0; at < size; at++) cost[first + at] += factor * (pool[after + at] - pool[before + at]);
      work += 4 + (size >> 1);
    }
    this.position[variable] = to;
    this.meter.work += work;
    if (this.mayDrift && --this.movesLeft < 0) this.load(this.position);
  }

  addWeight(table: number, amount: number): void {
    this.weight[table] += amount;
    this.spread(table, amount);
  }

  /** Adds a multiple of a table to the costs of all its variables. */
  private spread(table: number, factor: number): void {
    const { cost, position, network } = this;
    const { pool, slot, stride } = network;
    const { start, target } = network.scopes;
    const cell = network.cellsAt[table] + network.cellOf(table, position);
    for (let entry = start[table]; entry < start[table + 1]; entry++) {
      const variable = target[entry];
      let at = cell - position[variable] * stride[entry];
      for (let own = slot[variable]; own < slot[variable + 1]; own++, at += stride[entry])
        cost[own] += factor * pool[at];
      this.meter.work += 4 + network.sizeOf(variable);
    }
  }

  /** Follows a move of one variable of a table of any arity, which takes the table `shift` cells further. */
  private shiftWide(table: number, moved: number, shift: number): void {
    const { cost, position, network } = this;
    const { pool, slot, stride } = network;
    const { start, target } = network.scopes;
    const cell = network.cellsAt[table] + network.cellOf(table, position);
    for (let entry = start[table]; entry < start[table + 1]; entry++) {
      const variable = target[entry];
      if (variable === moved) continue;
      let at = cell - position[variable] * stride[entry];
      for (let own = slot[variable]; own < slot[variable + 1]; own++, at += stride[entry]) {
        cost[own] += this.weight[table] * (pool[at + shift] - pool[at]);
      }
      this.meter.work += 4 + network.sizeOf(variable);
    }
  }
}
