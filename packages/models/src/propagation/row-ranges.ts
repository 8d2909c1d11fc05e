import type { Domains } from '@oneway/core';
import type { Rows, SparseMatrix } from '@oneway/invariants';

/** A sum is made afresh after a change this many times as large as what is left, which has taken its last digits. */
const CANCELLATION = 1e6;

/**
 * The least and the greatest activity that each row can still have, kept as a finite part and a count of infinite terms.
 * A bound that stands for none counts as infinite.
 */
export class RowRanges {
  readonly least: Float64Array;
  readonly most: Float64Array;
  readonly leastInfinite: Int32Array;
  readonly mostInfinite: Int32Array;
  /** The most that one term can vary, as of the start. A row with more slack than this narrows no domain. */
  readonly reach: Float64Array;

  constructor(
    private readonly rows: Rows,
    private readonly domains: Domains,
  ) {
    this.least = new Float64Array(rows.count);
    this.most = new Float64Array(rows.count);
    this.leastInfinite = new Int32Array(rows.count);
    this.mostInfinite = new Int32Array(rows.count);
    this.reach = new Float64Array(rows.count);
    for (let row = 0; row < rows.count; row++) this.reach[row] = this.recompute(row);
  }

  /** Sums a row afresh, which sheds rounding errors. Returns the most that one term can vary. */
  recompute(row: number): number {
    const { start, target, coefficient } = this.rows;
    const { domains } = this;
    let least = 0;
    let most = 0;
    let leastInfinite = 0;
    let mostInfinite = 0;
    let reach = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const factor = coefficient[entry];
      const atLower = factor * domains.lowerOrNone(target[entry]);
      const atUpper = factor * domains.upperOrNone(target[entry]);
      const low = factor > 0 ? atLower : atUpper;
      const high = factor > 0 ? atUpper : atLower;
      if (low === -Infinity) leastInfinite++;
      else least += low;
      if (high === Infinity) mostInfinite++;
      else most += high;
      if (high - low > reach) reach = high - low;
    }
    this.least[row] = least;
    this.most[row] = most;
    this.leastInfinite[row] = leastInfinite;
    this.mostInfinite[row] = mostInfinite;
    return reach;
  }

  /** Follows a node whose lower bound, or else its upper, goes from `from` to `to`. */
  follow({ start, target, coefficient }: SparseMatrix, node: number, isLower: boolean, from: number, to: number): void {
    const { least, most } = this;
    const isFinite = to - from - (to - from) === 0;
    for (let entry = start[node], end = start[node + 1]; entry < end; entry++) {
      const factor = coefficient[entry];
      const old = factor * from;
      if (!isFinite || Math.abs(old) > CANCELLATION)
        this.update(target[entry], factor > 0 === isLower, old, factor * to);
      else if (factor > 0 === isLower) least[target[entry]] += factor * to - old;
      else most[target[entry]] += factor * to - old;
    }
  }

  /** Follows a term whose least value, or else its greatest, goes from `from` to `to`, where either may be huge. */
  private update(row: number, isLeast: boolean, from: number, to: number): void {
    const finite = isLeast ? this.least : this.most;
    const change = to - from;
    if (change - change === 0) {
      finite[row] += change;
    } else if (from !== to) {
      const isNowFinite = Number.isFinite(to);
      finite[row] += isNowFinite ? to : -from;
      (isLeast ? this.leastInfinite : this.mostInfinite)[row] += isNowFinite ? -1 : 1;
    }
    const size = Math.abs(from);
    if (size > CANCELLATION && size < Infinity && this.rows.tolerance[row] > 0) {
      if (size > CANCELLATION * Math.abs(finite[row])) this.recompute(row);
    }
  }

  /** The least by which the row will be missed. */
  leastViolation(row: number): number {
    const over = this.leastInfinite[row] > 0 ? 0 : this.least[row] - this.rows.upper[row];
    const under = this.mostInfinite[row] > 0 ? 0 : this.rows.lower[row] - this.most[row];
    const miss = Math.max(over, under);
    return miss > this.rows.tolerance[row] ? miss : 0;
  }
}
