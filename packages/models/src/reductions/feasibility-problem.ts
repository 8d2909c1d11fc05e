import { type Domains, SOFT } from '@oneway/core';
import { activityOf, type Rows, RowsBuilder, type SparseMatrix, toColumns } from '@oneway/invariants';
import { type Problem, type Reduction, sameNodes } from '../problem/problem.js';
import { RowRanges } from '../propagation/row-ranges.js';

/** Costs are measured through chains of up to this many variables. */
const MOST_PASSES = 5;
/** A variable that rows limit from both sides is looked at if it has no more rows than this, and those no more terms. */
const SHORT = 6;

/** A variable that can meet some rows whatever the others do, by going up (`way` 1) or down (−1). */
interface Absorber {
  readonly node: number;
  readonly way: number;
  /** Its entries in the columns. */
  readonly entries: readonly number[];
}

/**
 * What is left of a linear problem when any feasible assignment will do. It has no costs and no soft rows, nor the rows that only
 * measure a cost, such as `delay ≥ end − due`. Restoring an assignment moves the variables of those just far enough to meet them.
 */
export function feasibilityProblem(problem: Problem): Reduction {
  const { rows, domains } = problem;
  const columns = toColumns(rows, domains.lower.length);
  const isKept = Uint8Array.from(rows.level, (level) => +(level !== SOFT));
  const absorbers = findAbsorbers(problem, columns, isKept);
  const kept = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) if (isKept[row] === 1) kept.copyRow(rows, row);
  const objective = { cost: new Float64Array(domains.lower.length), offset: 0 };
  const restore = (given: Float64Array): Float64Array => {
    const values = given.slice();
    for (const absorber of absorbers.toReversed()) absorb(absorber, rows, columns, domains, values);
    return values;
  };
  return { ...sameNodes({ ...problem, rows: kept.build(), objective }), restore };
}

/** Takes their rows out of `isKept`, which may turn the other variables of those into absorbers too. */
function findAbsorbers(problem: Problem, columns: SparseMatrix, isKept: Uint8Array): Absorber[] {
  const judge = new Judge(problem, columns);
  const absorbers: Absorber[] = [];
  for (let known = -1, pass = 0; absorbers.length > known && pass < MOST_PASSES; pass++) {
    known = absorbers.length;
    for (let node = 0; node < problem.domains.lower.length; node++) {
      const entries: number[] = [];
      for (let entry = columns.start[node]; entry < columns.start[node + 1]; entry++)
        if (isKept[columns.target[entry]] === 1) entries.push(entry);
      const way = entries.length > 0 ? judge.wayOf(node, entries) : 0;
      if (way === 0) continue;
      absorbers.push({ node, way, entries });
      for (const entry of entries) isKept[columns.target[entry]] = 0;
    }
  }
  return absorbers;
}

/** Tells whether a variable has a value that meets its rows, whatever values the others have. */
class Judge {
  private readonly rows: Rows;
  private readonly domains: Domains;
  private readonly ranges: RowRanges;

  constructor(
    { rows, domains }: Problem,
    private readonly columns: SparseMatrix,
  ) {
    [this.rows, this.domains, this.ranges] = [rows, domains, new RowRanges(rows, domains)];
  }

  /** The way in which it goes from one end of its domain to find that value, or 0 if it may have none. */
  wayOf(node: number, entries: readonly number[]): number {
    const [floors, ceilings] = [1, -1].map((way) => entries.filter((entry) => this.isMetBy(node, way, entry)));
    if (floors.length + ceilings.length < entries.length) return 0;
    if (floors.length === 0 || ceilings.length === 0) return floors.length > 0 ? 1 : -1;
    // So it is with the rows that make a variable the product of two 0/1 variables.
    const isShort = (entry: number): boolean =>
      Math.abs(this.columns.coefficient[entry]) === 1 &&
      this.rows.tolerance[this.columns.target[entry]] === 0 &&
      this.rows.length(this.columns.target[entry]) <= SHORT;
    const areFew = entries.length <= SHORT && entries.every(isShort) && !this.domains.listed.has(node);
    return +(areFew && floors.every((floor) => ceilings.every((ceiling) => this.neverCross(floor, ceiling))));
  }

  /** Whether the entry's row has one limit, which the variable meets by going far enough one way. */
  private isMetBy(node: number, way: number, entry: number): boolean {
    const { rows, domains, ranges } = this;
    const row = this.columns.target[entry];
    const rate = way * this.columns.coefficient[entry];
    if ((rate > 0 ? rows.upper[row] : -rows.lower[row]) < Infinity) return false;
    if (way * (way > 0 ? domains.upper : domains.lower)[node] === Infinity) return true;
    const reach = Math.abs(rate) * (domains.upper[node] - domains.lower[node]);
    return rate > 0
      ? ranges.leastInfinite[row] === 0 && ranges.least[row] + reach >= rows.lower[row]
      : ranges.mostInfinite[row] === 0 && ranges.most[row] - reach <= rows.upper[row];
  }

  /** Whether the sum of two entries' rows, in which their variable cancels, always holds. */
  private neverCross(...entries: number[]): boolean {
    const { rows, domains } = this;
    const terms = new Map<number, number>();
    let room = 0;
    for (const row of entries.map((entry) => this.columns.target[entry])) {
      const side = rows.upper[row] < Infinity ? 1 : -1;
      room += side > 0 ? rows.upper[row] : -rows.lower[row];
      for (let at = rows.start[row]; at < rows.start[row + 1]; at++)
        terms.set(rows.target[at], (terms.get(rows.target[at]) ?? 0) + side * rows.coefficient[at]);
    }
    for (const [node, factor] of terms)
      if (factor !== 0) room -= factor * (factor > 0 ? domains.upper : domains.lower)[node];
    return room >= 0;
  }
}

function absorb(
  { node, way, entries }: Absorber,
  rows: Rows,
  columns: SparseMatrix,
  domains: Domains,
  values: Float64Array,
): void {
  const start = way > 0 ? domains.lowerOrNone(node) : domains.upperOrNone(node);
  values[node] = Number.isFinite(start) ? start : domains.nearest(node, 0);
  let step = 0;
  for (const entry of entries) {
    const row = columns.target[entry];
    const rate = way * columns.coefficient[entry];
    if (Math.abs((rate > 0 ? rows.lower : rows.upper)[row]) < Infinity)
      step = Math.max(step, ((rate > 0 ? rows.lower : rows.upper)[row] - activityOf(rows, row, values)) / rate);
  }
  const value = Math.min(domains.upper[node], Math.max(domains.lower[node], values[node] + way * step));
  values[node] = way > 0 ? domains.roundUp(node, value) : domains.roundDown(node, value);
}
