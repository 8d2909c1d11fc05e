import { SOFT } from '@oneway/core';
import { FEASIBILITY_TOLERANCE, type Rows } from '@oneway/invariants';
import type { RowRanges } from './row-ranges.js';
import type { TrailedDomains } from './trailed-domains.js';

/** A real's bound moves only by at least this share of its range, so that two rows cannot narrow it for ever. */
const LEAST_REAL_PROGRESS = 0.01;
/** A derived bound beyond this is of no use, and would only cost precision. */
const LARGEST_DERIVED_BOUND = 1e9;
/** The share of a fractional row's slack that may be rounding error. It is allowed for from this share of the tolerance. */
const SUM_ERROR = 8 * Number.EPSILON;
const ROUNDING_SHARE = 0.01;
/** The share of the cutoff and of the soft rows' cost that may be rounding error. */
const PENALTY_ERROR = 1e-11;

/** Narrows bounds by linear rows, of which the last is the objective's, without its `offset`. */
export class RowFilter {
  private readonly objectiveRow: number;
  private readonly softRows: Int32Array;
  /** By row: the entry that can vary most, such as a total or a big M, and how much any other can. Most slack narrows only that one. */
  private readonly widest: Int32Array;
  private readonly otherReach: Float64Array;

  constructor(
    private readonly store: TrailedDomains,
    private readonly rows: Rows,
    private readonly ranges: RowRanges,
    private readonly offset: number,
  ) {
    this.objectiveRow = rows.count - 1;
    [this.widest, this.otherReach] = [rows.start.slice(), new Float64Array(rows.count)];
    for (let row = 0; row < rows.count; row++) this.findWidest(row);
    this.softRows = rows.level.map((_, row) => row).filter((row) => rows.level[row] === SOFT && rows.price[row] > 0);
  }

  /** What the cutoff leaves above the least cost is all that the objective's terms, or any one soft row, may add. */
  reviseSoftRows(): boolean {
    const { rows, ranges, softRows, objectiveRow } = this;
    if (softRows.length === 0 || rows.upper[objectiveRow] === Infinity) return true;
    let penalty = 0;
    for (const row of softRows) penalty += rows.price[row] * ranges.leastViolation(row);
    this.store.meter.work += 8 * softRows.length;
    penalty -= PENALTY_ERROR * (1 + penalty + Math.abs(rows.upper[objectiveRow]) + Math.abs(this.offset));
    const isBounded = ranges.leastInfinite[objectiveRow] === 0;
    const room = rows.upper[objectiveRow] + rows.tolerance[objectiveRow] - ranges.least[objectiveRow] - penalty;
    if (isBounded && room < 0) return false;
    if (room < ranges.reach[objectiveRow] && !this.reviseRow(objectiveRow, -penalty)) return false;
    for (let at = 0; isBounded && at < softRows.length; at++) {
      const row = softRows[at];
      const allowed = ranges.leastViolation(row) + room / rows.price[row];
      const slack = Math.min(rows.upper[row] - ranges.least[row], ranges.most[row] - rows.lower[row]);
      if (slack + allowed < ranges.reach[row] && !this.reviseRow(row, allowed)) return false;
    }
    return true;
  }

  /** Narrows the terms of a row, whose limits are each moved out by `allowed`. False when it cannot be met. */
  reviseRow(row: number, allowed: number): boolean {
    const { rows, ranges } = this;
    const isInexact = rows.tolerance[row] > 0 || ranges.reach[row] === Infinity;
    this.store.meter.work += 12 + (isInexact ? 2 * rows.length(row) : 0);
    if (isInexact) ranges.recompute(row);
    if (ranges.leastViolation(row) > Math.max(0, allowed)) return false;
    if (ranges.least[row] === ranges.most[row] && ranges.reach[row] < Infinity) return true;
    return (
      this.reviseSide(row, 1, rows.upper[row] - ranges.least[row] + allowed, ranges.leastInfinite[row]) &&
      this.reviseSide(row, -1, ranges.most[row] - rows.lower[row] + allowed, ranges.mostInfinite[row])
    );
  }

  private findWidest(row: number): void {
    const { start, target, coefficient } = this.rows;
    const { lower, upper } = this.store.domains;
    for (let entry = start[row], most = 0; entry < start[row + 1]; entry++) {
      const reach = Math.abs(coefficient[entry]) * (upper[target[entry]] - lower[target[entry]]);
      this.otherReach[row] = Math.max(this.otherReach[row], Math.min(most, reach));
      if (reach <= most) continue;
      most = reach;
      this.widest[row] = entry;
    }
  }

  /** No term may be further than `slack` from the end of its range that suits this side best. */
  private reviseSide(row: number, side: number, slack: number, infiniteTerms: number): boolean {
    if (infiniteTerms > 1 || slack >= this.ranges.reach[row]) return true;
    const { start, target, coefficient, tolerance } = this.rows;
    const { store } = this;
    const { domains } = store;
    const { lower, upper, integer } = domains;
    const rounding = tolerance[row] > 0 ? SUM_ERROR * Math.abs(slack) : 0;
    // Rounding up keeps whole data whole, and so its running sums exact.
    if (rounding > ROUNDING_SHARE * tolerance[row]) slack = Math.ceil(slack + rounding);
    const harmless = infiniteTerms > 0 ? -1 : slack + tolerance[row];
    const isOne = harmless >= this.otherReach[row];
    const first = isOne ? this.widest[row] : start[row];
    const end = isOne ? Math.min(first + 1, start[row + 1]) : start[row + 1];
    store.meter.work += 2 * (end - first);
    for (let entry = first; entry < end; entry++) {
      const node = target[entry];
      const rate = side * coefficient[entry];
      if (Math.abs(rate) * (upper[node] - lower[node]) <= harmless) continue;
      const least = domains.lowerOrNone(node);
      const most = domains.upperOrNone(node);
      const width = most - least;
      const anchor = rate > 0 ? least : most;
      const isAnchored = anchor - anchor === 0;
      if (infiniteTerms > 0 && isAnchored) continue;
      const limit = (isAnchored ? anchor : 0) + (integer[node] === 1 ? slack + tolerance[row] : slack) / rate;
      const gained = rate > 0 ? most - limit : limit - least;
      if (width === Infinity && Math.abs(limit) > LARGEST_DERIVED_BOUND) continue;
      if (
        integer[node] === 0 &&
        gained < FEASIBILITY_TOLERANCE + LEAST_REAL_PROGRESS * Math.min(width, 1 + Math.abs(limit))
      )
        continue;
      const isNarrowed =
        rate > 0
          ? store.restrict(node, -Infinity, Math.max(limit, lower[node]))
          : store.restrict(node, Math.min(limit, upper[node]), Infinity);
      if (!isNarrowed) return false;
    }
    return true;
  }
}
