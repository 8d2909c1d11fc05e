import type { Domains } from '@oneway/core';
import { activityOf, type Rows } from '@oneway/invariants';

/** A real's bound `factor × switch + constant`, where the switch is an integer. */
export interface VariableBound {
  readonly node: number;
  readonly factor: number;
  readonly constant: number;
}

/**
 * A solution of a linear program, as cuts see it. Its variables are the `count` nodes and then the activity of each row, so
 * every row is an equation, and every multiple of one holds as well.
 */
export class CutSpace {
  readonly count: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly point: Float64Array;
  /** By real: the variable bounds from below and from above that are nearer to the point than its plain bounds. */
  readonly floors: (VariableBound | undefined)[];
  readonly ceilings: (VariableBound | undefined)[];

  /** The rows from `ownCount` on are earlier cuts. */
  constructor(
    readonly rows: Rows,
    readonly ownCount: number,
    domains: Domains,
    values: Float64Array,
  ) {
    const count = (this.count = values.length);
    const total = count + rows.count;
    [this.lower, this.upper, this.point] = [new Float64Array(total), new Float64Array(total), new Float64Array(total)];
    this.integer = new Uint8Array(total);
    this.integer.set(domains.integer);
    this.point.set(values);
    for (let node = 0; node < count; node++) {
      this.lower[node] = domains.lowerOrNone(node);
      this.upper[node] = domains.upperOrNone(node);
    }
    this.floors = new Array<VariableBound | undefined>(count).fill(undefined);
    this.ceilings = this.floors.slice();
    for (let row = 0; row < rows.count; row++) this.addRow(row);
  }

  /** How far a variable is above the tightest of its lower bounds. */
  roomBelow(variable: number): number {
    const bound = variable < this.count ? this.floors[variable] : undefined;
    return this.point[variable] - (bound ? this.valueOf(bound) : this.lower[variable]);
  }

  roomAbove(variable: number): number {
    const bound = variable < this.count ? this.ceilings[variable] : undefined;
    return (bound ? this.valueOf(bound) : this.upper[variable]) - this.point[variable];
  }

  roomOf(variable: number): number {
    return Math.min(this.roomBelow(variable), this.roomAbove(variable));
  }

  private valueOf({ node, factor, constant }: VariableBound): number {
    return factor * this.point[node] + constant;
  }

  private addRow(row: number): void {
    const { rows, integer } = this;
    const { start, target, coefficient } = rows;
    const variable = this.count + row;
    let isWhole = true;
    for (let entry = start[row]; isWhole && entry < start[row + 1]; entry++)
      isWhole = integer[target[entry]] === 1 && Number.isInteger(coefficient[entry]);
    integer[variable] = +(isWhole && row < this.ownCount);
    this.lower[variable] = integer[variable] ? Math.ceil(rows.lower[row] - rows.tolerance[row]) : rows.lower[row];
    this.upper[variable] = integer[variable] ? Math.floor(rows.upper[row] + rows.tolerance[row]) : rows.upper[row];
    this.point[variable] = activityOf(rows, row, this.point);
    if (rows.length(row) !== 2 || integer[target[start[row]]] === integer[target[start[row] + 1]]) return;
    const real = start[row] + integer[target[start[row]]];
    this.addVariableBound(real, 2 * start[row] + 1 - real, rows.lower[row], coefficient[real] > 0);
    this.addVariableBound(real, 2 * start[row] + 1 - real, rows.upper[row], coefficient[real] < 0);
  }

  /** `real` and `other` are the two entries of a row. */
  private addVariableBound(real: number, other: number, limit: number, isFloor: boolean): void {
    if (Math.abs(limit) === Infinity) return;
    const { target, coefficient } = this.rows;
    const node = target[real];
    const bound = {
      node: target[other],
      factor: -coefficient[other] / coefficient[real],
      constant: limit / coefficient[real],
    };
    const room = (isFloor ? 1 : -1) * (this.point[node] - this.valueOf(bound));
    if (room <= (isFloor ? this.roomBelow(node) : this.roomAbove(node)) + 1e-9)
      (isFloor ? this.floors : this.ceilings)[node] = bound;
  }
}
