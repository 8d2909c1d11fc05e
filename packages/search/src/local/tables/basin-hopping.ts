import { Growable, IndexSet, NO_NODE } from '@oneway/core';
import { type TableNetwork, ValueCosts } from '@oneway/invariants';
import type { Search } from '../../framework/search.js';
import { tableWeightsOf } from './level-weights.js';

/** A response must gain this share of the variable's cost, or rounding errors could keep it going for ever. */
const LEAST_GAIN = 1e-10;

/**
 * Basin hopping (Wales and Doye, 1997) on a network of tables. A hop forces a variable to a random value and lets all
 * around it respond, so it crosses tables that are far dearer than the temperature, and can close a warehouse.
 */
export class BasinHopping {
  /** Its own, since most hops are taken back. With small domains, a move of the state takes four times the CPU time. */
  readonly costs: ValueCosts;
  private readonly waiting: IndexSet;
  /** Per move of the hop: the variable, and the position that it left. */
  private readonly log = new Growable(Int32Array);
  private loss = 0.5;

  constructor(
    private readonly search: Search,
    private readonly network: TableNetwork,
    position: Int32Array,
  ) {
    this.costs = new ValueCosts(network, tableWeightsOf(search, network), search.clock);
    this.costs.load(position);
    this.waiting = new IndexSet(position.length);
  }

  /** Makes a hop, and takes it back unless the Metropolis rule accepts it. `confirms` has the last word on the loss allowed. */
  hop(forced: number, heat: number, confirms?: (moved: Set<number>, allowed: number) => boolean): void {
    const { costs, log, waiting } = this;
    const { random } = this.search;
    const size = this.network.sizeOf(forced);
    this.loss = log.length = 0;
    this.move(forced, (costs.position[forced] + 1 + random.below(size - 1)) % size);
    while (waiting.size > 0) {
      const variable = waiting.pick(random);
      waiting.delete(variable);
      if (variable !== forced) this.respond(variable);
    }
    const allowed = -heat * Math.log(1 - random.float());
    if (this.loss <= allowed && (confirms?.(this.moved(), allowed) ?? true)) return;
    for (let at = log.length - 2; at >= 0; at -= 2) costs.move(log.data[at], log.data[at + 1]);
  }

  private moved(): Set<number> {
    const moved = new Set<number>();
    for (let at = 0; at < this.log.length; at += 2) moved.add(this.log.data[at]);
    return moved;
  }

  private respond(variable: number): void {
    const { cost, position } = this.costs;
    const first = this.network.slot[variable];
    const end = this.network.slot[variable + 1];
    let best = first + position[variable];
    let least = cost[best] * (1 - LEAST_GAIN) - LEAST_GAIN;
    if (least < 0) return;
    for (let slot = first; slot < end; slot++) {
      if (cost[slot] < least) least = cost[(best = slot)];
    }
    this.search.clock.work += 5 + end - first;
    if (best !== first + position[variable]) this.move(variable, best - first);
  }

  private move(variable: number, to: number): void {
    const { costs, waiting, log } = this;
    const { cost, position } = costs;
    const { arcs, scopes, other, slot } = this.network;
    log.push(variable);
    log.push(position[variable]);
    this.loss += cost[slot[variable] + to] - cost[slot[variable] + position[variable]];
    costs.move(variable, to);
    for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
      const table = arcs.target[arc];
      if (other[arc] !== NO_NODE) waiting.add(other[arc]);
      else
        for (let entry = scopes.start[table]; entry < scopes.start[table + 1]; entry++)
          waiting.add(scopes.target[entry]);
    }
  }
}
