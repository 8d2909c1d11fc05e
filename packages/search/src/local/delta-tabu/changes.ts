import type { Domains, Random } from '@oneway/core';
import type { DeltaTable } from '@oneway/invariants';
import type { Clock } from '../../framework/clock.js';
import type { Choice } from './choice.js';

/** A value that is left stays tabu for this share of the costly variables' number, plus a random spread (Galinier and Hao, 1999). */
const TENURE_SHARE = 0.6;
const TENURE_SPREAD = 10;

/** The moves that give one costly variable another value. */
export class Changes {
  /** By slot: the step until which the value is tabu. Infinity for one that is not in the domain. */
  readonly tabuUntil: Float64Array;
  /** By variable: the slots of its values, or none if it may not change on its own. */
  private readonly first: Int32Array;
  private readonly end: Int32Array;

  constructor(
    private readonly table: DeltaTable,
    readonly variables: Int32Array,
    domains: Domains,
    origin: Domains,
    private readonly clock: Clock,
  ) {
    const { slot } = table;
    this.tabuUntil = new Float64Array(table.cost.length);
    [this.first, this.end] = [0, 1].map(() => new Int32Array(slot.length));
    for (let variable = 0; variable + 1 < slot.length; variable++)
      for (let at = slot[variable]; at < slot[variable + 1]; at++)
        if (!domains.has(variable, origin.lower[variable] + at - slot[variable])) this.tabuUntil[at] = Infinity;
    for (const variable of variables) {
      this.first[variable] = slot[variable] + domains.lower[variable] - origin.lower[variable];
      this.end[variable] = slot[variable] + domains.upper[variable] - origin.lower[variable] + 1;
    }
  }

  scan(choice: Choice, step: number): void {
    const { cost, slot, position, costly } = this.table;
    const { tabuUntil, first, end } = this;
    for (let i = 0; i < costly.size; i++) {
      const variable = costly.items[i];
      const current = slot[variable] + position[variable];
      const now = cost[current];
      let most = choice.delta + now;
      for (let at = first[variable], last = end[variable]; at < last; at++) {
        if (cost[at] > most || at === current) continue;
        if (tabuUntil[at] > step && (cost[at] - now >= choice.aspiration || tabuUntil[at] === Infinity)) continue;
        choice.consider(cost[at] - now, variable, at - slot[variable], -1);
        most = cost[at];
      }
      this.clock.work += 2 + ((end[variable] - first[variable]) >> 1);
    }
  }

  make(variable: number, to: number, step: number, random: Random): void {
    const { table } = this;
    const left = table.slot[variable] + table.position[variable];
    table.move(variable, to);
    this.tabuUntil[left] = step + 1 + TENURE_SHARE * table.costly.size + random.below(TENURE_SPREAD);
  }

  /** Gives a variable a random value, if that is in its domain. */
  shake(variable: number, random: Random): void {
    const at = this.first[variable] + random.below(this.end[variable] - this.first[variable]);
    if (this.tabuUntil[at] < Infinity) this.table.move(variable, at - this.table.slot[variable]);
  }
}
