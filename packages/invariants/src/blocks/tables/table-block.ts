import {
  type Block,
  type Bypass,
  type Changes,
  type Digraph,
  type Domains,
  IndexSet,
  type Ledger,
  type Quality,
} from '@oneway/core';
import type { LinearBlock } from '../linear/linear-block.js';
import type { TableNetwork } from './table-network.js';
import { ValueCosts } from './value-costs.js';

/** A linear block with cost tables in front of it. It keeps the cost of every (variable, value) current. */
export class TableBlock implements Block, Bypass {
  readonly ledger: Ledger;
  readonly scopes: Digraph;
  readonly bypass: Bypass = this;
  readonly covers: Uint8Array;
  readonly arcs: Digraph;
  readonly node: Int32Array;
  /** By variable: the position of its value. */
  readonly position: Int32Array;
  /** The tables that are above their least cost. */
  readonly costly: IndexSet;
  /** The levels that have tables, and the costs at each of them. */
  private readonly levels: number[];
  private readonly byLevel: ValueCosts[];
  /** By table: the cell that it is at. */
  private readonly cell: Int32Array;

  constructor(
    readonly network: TableNetwork,
    private readonly linear: LinearBlock,
    private readonly domains: Domains,
  ) {
    this.ledger = linear.ledger;
    this.scopes = linear.scopes;
    this.covers = network.covers;
    this.arcs = network.arcs;
    this.node = network.node;
    this.position = new Int32Array(network.slot.length);
    this.costly = new IndexSet(network.count);
    this.cell = new Int32Array(network.count);
    this.levels = [...new Set(network.level)];
    const weightsAt = (level: number): Float64Array => Float64Array.from(network.level, (own) => +(own === level));
    this.byLevel = this.levels.map((level) => new ValueCosts(network, weightsAt(level), linear.meter));
  }

  reset(): void {
    const { network, position, linear } = this;
    for (const variable of network.variables)
      position[variable] = this.domains.positionOf(variable, linear.values[variable]);
    for (let table = 0; table < network.count; table++) this.enter(table, network.cellOf(table, position));
    for (const costs of this.byLevel) costs.load(position);
    linear.reset();
  }

  objective(): number {
    return this.linear.objective();
  }

  valueAt(table: number): number {
    return this.network.pool[this.network.valuesAt[table] + this.cell[table]];
  }

  /** What a table adds at its level now, above its least. */
  costOf(table: number): number {
    return this.network.pool[this.network.cellsAt[table] + this.cell[table]];
  }

  /** Writes, for each value of a variable, what its tables would cost with the given weight for each level. */
  readCosts(variable: number, levelWeights: Float64Array, into: Float64Array): void {
    const first = this.network.slot[variable];
    const size = this.network.sizeOf(variable);
    for (let layer = 0; layer < this.levels.length; layer++) {
      const { cost } = this.byLevel[layer];
      const weight = levelWeights[this.levels[layer]];
      if (layer === 0) for (let at = 0; at < size; at++) into[at] = weight * cost[first + at];
      else for (let at = 0; at < size; at++) into[at] += weight * cost[first + at];
    }
    this.linear.meter.work += 4 + size;
  }

  probeOne(node: number, change: number, delta: Quality): void {
    this.linear.probeOne(node, change, delta);
    if (this.covers[node] === 0) return;
    const first = this.network.slot[node];
    const from = first + this.position[node];
    const to = first + this.domains.positionOf(node, this.linear.values[node] + change);
    for (let layer = 0; layer < this.levels.length; layer++) {
      const { cost } = this.byLevel[layer];
      delta[this.levels[layer]] += cost[to] - cost[from];
    }
  }

  probe(changes: Changes, delta: Quality): void {
    this.linear.probe(changes, delta);
  }

  commit(node: number, from: number): void {
    this.linear.commit(node, from);
    const { start, target } = this.arcs;
    if (start[node] === start[node + 1]) return;
    const to = this.domains.positionOf(node, this.linear.values[node]);
    const steps = to - this.position[node];
    this.position[node] = to;
    for (let arc = start[node]; arc < start[node + 1]; arc++) {
      this.enter(target[arc], this.cell[target[arc]] + steps * this.network.arcStride[arc]);
    }
    for (let layer = 0; layer < this.byLevel.length; layer++) this.byLevel[layer].move(node, to);
  }

  private enter(table: number, cell: number): void {
    this.cell[table] = cell;
    if (this.costOf(table) > 0) this.costly.add(table);
    else this.costly.delete(table);
  }
}
