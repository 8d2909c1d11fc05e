import { type IndexSet, Move } from '@oneway/core';
import { type TableBlock, ValueCosts } from '@oneway/invariants';
import type { Search } from '../../framework/search.js';
import { tableWeightsOf } from '../tables/level-weights.js';
import type { Chain } from './chain.js';

/** A chain over cost tables. It has costs of its own, since it changes their weights, and takes most moves back. */
export class TableChain implements Chain {
  private readonly costs: ValueCosts;
  /** By table: its starting weight, and the step by which that changes. */
  private readonly unit: Float64Array;
  /** By variable: its best other position, as of the last `weigh`. */
  private readonly target: Int32Array;
  private readonly moved: number[] = [];
  private readonly move = new Move();
  /** By table: 1 from when a chain breaks it until one mends it. */
  private readonly isRaised: Uint8Array;

  constructor(
    private readonly search: Search,
    private readonly block: TableBlock,
  ) {
    this.unit = tableWeightsOf(search, block.network);
    this.costs = new ValueCosts(block.network, this.unit.slice(), search.clock);
    this.costs.load(block.position);
    this.isRaised = new Uint8Array(this.unit.length);
    this.target = block.position.slice();
  }

  weigh(variable: number): number {
    const { cost, position, network } = this.costs;
    const [first, size] = [network.slot[variable], network.sizeOf(variable)];
    let least = Infinity;
    let ties = 0;
    for (let at = 0; at < size; at++) {
      if (cost[first + at] > least || at === position[variable]) continue;
      if (cost[first + at] < least) ties = 0;
      least = cost[first + at];
      if (++ties === 1 || this.search.random.below(ties) === 0) this.target[variable] = at;
    }
    this.search.clock.work += 5 + size;
    return size === 0 ? -Infinity : cost[first + position[variable]] - least;
  }

  extend(variable: number, reached: IndexSet): void {
    const { costs } = this;
    const { network } = costs;
    const { arcs, scopes, pool, cellsAt } = network;
    costs.move(variable, this.target[variable]);
    this.moved.push(variable);
    for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
      const table = arcs.target[arc];
      if (pool[cellsAt[table] + network.cellOf(table, costs.position)] === 0) continue;
      for (let entry = scopes.start[table]; entry < scopes.start[table + 1]; entry++) reached.add(scopes.target[entry]);
    }
  }

  cut(length: number, reweighs: boolean): void {
    const { costs, block, moved, move } = this;
    const { slot, value } = block.network;
    while (moved.length > length) {
      const variable = moved.pop() ?? 0;
      costs.move(variable, block.position[variable]);
    }
    move.clear();
    for (const variable of moved) move.add(variable, value[slot[variable] + costs.position[variable]]);
    for (const variable of reweighs ? moved : []) this.reweigh(variable);
    this.search.commit(move);
    moved.length = 0;
  }

  /** Adjusts the weights of a variable's tables that the chain breaks or mends. */
  private reweigh(variable: number): void {
    const { costs, block, unit, isRaised } = this;
    const { arcs, pool, cellsAt } = block.network;
    for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
      const table = arcs.target[arc];
      const isCostly = +(pool[cellsAt[table] + block.network.cellOf(table, costs.position)] > 0);
      if (isCostly === isRaised[table] || (isCostly === 1 && block.costly.has(table))) continue;
      costs.addWeight(table, isCostly ? unit[table] : -unit[table]);
      isRaised[table] = isCostly;
    }
  }
}
