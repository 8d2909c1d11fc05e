import type { Domains, Random } from '@oneway/core';
import type { DeltaTable } from '@oneway/invariants';
import type { Clock } from '../../framework/clock.js';
import type { Choice } from './choice.js';

/** A value that is left stays tabu for a random time up to this share of the group's size. */
const TENURE_SHARE = 0.5;

/** The moves that exchange two values within a group of variables. A swap is tabu if it is for both (Taillard, 1991). */
export class Swaps {
  /** By member: its value, and the slot at which its value 0 would be. */
  private readonly value: Int32Array;
  private readonly zero: Int32Array;
  /** By two members: what the table's four entries miss of their swap, since each takes the other to stay where it is. */
  private readonly correction: Float64Array;
  /** By variable: its place among the members, or −1. */
  private readonly memberOf: Int32Array;

  constructor(
    private readonly table: DeltaTable,
    readonly variables: Int32Array,
    private readonly origin: Domains,
    private readonly tabuUntil: Float64Array,
    private readonly clock: Clock,
  ) {
    this.value = new Int32Array(variables.length);
    this.zero = variables.map((variable) => table.slot[variable] - origin.lower[variable]);
    this.correction = new Float64Array(variables.length ** 2);
    this.memberOf = new Int32Array(table.slot.length).fill(-1);
    variables.forEach((variable, member) => (this.memberOf[variable] = member));
  }

  /** Whether a table can price a group's swaps, which it can if the members have the same range. */
  static suits(table: DeltaTable, variables: Int32Array, { lower, upper }: Domains): boolean {
    const [first] = variables;
    return variables.every((own) => table.covers(own) && lower[own] === lower[first] && upper[own] === upper[first]);
  }

  /** Catches up with a table that has been loaded or shaken. */
  reload(): void {
    this.variables.forEach(
      (variable, member) => (this.value[member] = this.table.position[variable] + this.origin.lower[variable]),
    );
    for (let member = 0; member < this.value.length; member++) this.correct(member);
  }

  scan(choice: Choice, step: number, group: number): void {
    const { cost } = this.table;
    const { value, zero, correction, tabuUntil } = this;
    const { length } = value;
    let most = choice.delta;
    for (let a = 0; a < length; a++) {
      const own = value[a];
      const line = zero[a];
      const now = cost[line + own];
      for (let b = a + 1; b < length; b++) {
        const delta =
          cost[line + value[b]] - now + cost[zero[b] + own] - cost[zero[b] + value[b]] + correction[a * length + b];
        if (delta > most || value[b] === own) continue;
        const first = tabuUntil[line + value[b]];
        const second = tabuUntil[zero[b] + own];
        if (first + second === Infinity || (first > step && second > step && delta >= choice.aspiration)) continue;
        choice.consider((most = delta), a, b, group);
      }
    }
    this.clock.work += length * length;
  }

  make(a: number, b: number, step: number, random: Random): void {
    const { value, zero, tabuUntil } = this;
    tabuUntil[zero[a] + value[a]] = step + 2 + random.below(TENURE_SHARE * value.length);
    tabuUntil[zero[b] + value[b]] = step + 2 + random.below(TENURE_SHARE * value.length);
    this.exchange(a, b);
    this.correct(a);
    this.correct(b);
  }

  /** Swaps two random members, if their values fit. `reload` must follow. */
  shake(random: Random): void {
    const { value, zero, tabuUntil } = this;
    const [a, b] = [random.below(value.length), random.below(value.length)];
    if (tabuUntil[zero[a] + value[b]] + tabuUntil[zero[b] + value[a]] < Infinity) this.exchange(a, b);
  }

  private exchange(a: number, b: number): void {
    const { table, variables, value } = this;
    table.swap(variables[a], variables[b]);
    [value[a], value[b]] = [value[b], value[a]];
  }

  private correct(member: number): void {
    const { start, other, weight, matrix, position } = this.table;
    const { correction, memberOf } = this;
    const { length } = this.value;
    const variable = this.variables[member];
    const p = position[variable];
    correction.fill(0, member * length, (member + 1) * length);
    for (let link = start[variable]; link < start[variable + 1]; link++) {
      if (memberOf[other[link]] < 0) continue;
      const { cells, width } = matrix[link];
      const q = position[other[link]];
      correction[member * length + memberOf[other[link]]] +=
        weight[link] * (cells[q * width + p] + cells[p * width + q] - cells[p * width + p] - cells[q * width + q]);
    }
    for (let peer = 0; peer < length; peer++) correction[peer * length + member] = correction[member * length + peer];
    this.clock.work += 4 * length;
  }
}
