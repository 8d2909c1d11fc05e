import {
  DependencyGraph,
  type Domains,
  evaluateDefinition,
  Growable,
  IndexSet,
  type Meter,
  NO_NODE,
  rangeOfView,
  SOFT,
} from '@oneway/core';
import { FEASIBILITY_TOLERANCE, type Rows, type SparseMatrix, toColumns } from '@oneway/invariants';
import { FixedDeque } from 'mnemonist';
import { sizeOf } from '../problem/evaluate.js';
import type { Problem } from '../problem/problem.js';
import { withObjectiveRow } from './objective-row.js';
import { RowRanges } from './row-ranges.js';

/** A real's bound moves only by at least this share of its range, so that two rows cannot narrow it for ever. */
const LEAST_REAL_PROGRESS = 0.01;
/** A derived bound beyond this is of no use, and would only cost precision. */
const LARGEST_DERIVED_BOUND = 1e9;
/** The share of a fractional row's slack that may be rounding error. It is allowed for from this share of the tolerance. */
const SUM_ERROR = 8 * Number.EPSILON;
const ROUNDING_SHARE = 0.01;
/** One call of `propagate` gives up after this many passes' worth of work; wide integers can narrow one by one. */
const MOST_PASSES = 20;
/** An invariant with more inputs than this is asked for nothing until all are fixed, since asking reads them all. */
const MOST_INPUTS_BOUNDED = 64;

/**
 * Bounds propagation with a trail. Narrow a domain, `propagate`, and on failure `undo` to a `mark`. It removes no
 * value that is part of an assignment which meets every enforced row.
 */
export class BoundsEngine {
  /** The current bounds of every node. */
  readonly domains: Domains;
  /** The problem's rows, and last the objective without its soft rows and offset. */
  readonly rows: Rows;
  readonly columns: SparseMatrix;
  readonly ranges: RowRanges;
  readonly objectiveRow: number;
  /** 1 for each row that narrows domains. At first, the hard ones. Change it only at mark 0. */
  readonly isEnforced: Uint8Array;
  /** The nodes that are variables and are not fixed by the problem. */
  readonly variables: Int32Array;
  /** The row that failed last, or −1 if it was an invariant. */
  failedRow = -1;

  /** Per change: `2 × node`, plus 1 for an upper bound; and the bound before. */
  private readonly trailSlots = new Growable(Int32Array);
  private readonly trailBounds = new Growable(Float64Array);
  private readonly queue: FixedDeque<number>;
  private readonly isQueued: Uint8Array;
  private readonly graph: DependencyGraph;
  private readonly unfixedInputs: Int32Array;
  private readonly waitingRanks: IndexSet;
  private readonly workLimit: number;

  constructor(
    readonly problem: Problem,
    private readonly meter: Meter,
  ) {
    const domains = (this.domains = problem.domains.copy());
    const nodeCount = domains.lower.length;
    const rows = withObjectiveRow(problem);
    this.columns = toColumns(rows, nodeCount);
    this.rows = rows.with({ upper: rows.upper.slice() });
    this.objectiveRow = rows.count - 1;
    this.ranges = new RowRanges(this.rows, domains);
    this.isEnforced = new Uint8Array(rows.count).map((_, row) => +(rows.level[row] !== SOFT));
    this.queue = new FixedDeque<number>(Int32Array, rows.count);
    this.isQueued = new Uint8Array(rows.count);
    const graph = (this.graph = new DependencyGraph(nodeCount, problem.definitions));
    this.variables = graph.rankOf
      .map((_, node) => node)
      .filter((node) => graph.rankOf[node] < 0 && !this.isFixed(node));
    this.unfixedInputs = new Int32Array(
      problem.definitions.map(
        ({ inputs }) => inputs.filter(({ node }) => node !== NO_NODE && !this.isFixed(node)).length,
      ),
    );
    this.waitingRanks = new IndexSet(problem.definitions.length);
    this.workLimit = MOST_PASSES * (sizeOf(problem) + 1000);
    meter.work += 4 * sizeOf(problem);
  }

  /** A point on the trail to which `undo` can return. */
  get mark(): number {
    return this.trailSlots.length;
  }

  /** The node whose bound changed at a point of the trail. */
  nodeAt(mark: number): number {
    return this.trailSlots.data[mark] >> 1;
  }

  isFixed(node: number): boolean {
    return this.domains.lower[node] === this.domains.upper[node];
  }

  /** Makes the next `propagate` look at every row and invariant. */
  wakeAll(): void {
    for (let row = 0; row < this.rows.count; row++) this.enqueue(row);
    for (let rank = this.unfixedInputs.length - 1; rank >= 0; rank--) this.waitingRanks.add(rank);
  }

  /** Requires the objective, without the soft rows, to be at most `cutoff`. It outlasts `undo`. */
  limitObjective(cutoff: number): void {
    this.rows.upper[this.objectiveRow] = cutoff - this.problem.objective.offset;
    this.isEnforced[this.objectiveRow] = +(cutoff < Infinity);
    this.enqueue(this.objectiveRow);
  }

  /** Narrows a node to the values from `lower` to `upper`. False when it has none of them. */
  narrow(node: number, lower: number, upper: number): boolean {
    const { domains } = this;
    if (lower > domains.upper[node] || upper < domains.lower[node]) return false;
    if (lower > domains.lower[node]) this.setBound(2 * node, domains.roundUp(node, lower));
    if (upper < domains.lower[node]) return false;
    if (upper < domains.upper[node]) this.setBound(2 * node + 1, domains.roundDown(node, upper));
    return true;
  }

  /** Draws the consequences of all that has been narrowed. False when they contradict each other. */
  propagate(): boolean {
    const { queue, waitingRanks } = this;
    const giveUpAt = this.meter.work + this.workLimit;
    let isConsistent = true;
    while (isConsistent && this.meter.work < giveUpAt && (queue.size > 0 || waitingRanks.size > 0)) {
      const row = queue.shift();
      if (row === undefined) {
        const rank = waitingRanks.items[waitingRanks.size - 1];
        waitingRanks.delete(rank);
        isConsistent = this.reviseInvariant(rank);
      } else {
        this.isQueued[row] = 0;
        isConsistent = this.reviseRow(row);
      }
      if (!isConsistent) this.failedRow = row ?? -1;
    }
    this.clearQueues();
    return isConsistent;
  }

  /** The weaker and cheaper form, like forward checking: it revises each row of one node, once. */
  propagateFrom(node: number): boolean {
    const { start, target } = this.columns;
    const { least, most, reach } = this.ranges;
    const { lower, upper } = this.rows;
    let isConsistent = true;
    for (let entry = start[node]; isConsistent && entry < start[node + 1]; entry++) {
      const row = target[entry];
      if (this.isEnforced[row] === 0 || Math.min(upper[row] - least[row], most[row] - lower[row]) >= reach[row])
        continue;
      isConsistent = this.reviseRow(row);
      if (!isConsistent) this.failedRow = row;
    }
    this.clearQueues();
    return isConsistent;
  }

  /** Takes back every change since `mark`. */
  undo(mark: number): void {
    const { trailSlots, trailBounds } = this;
    while (trailSlots.length > mark) {
      this.moveBound(trailSlots.data[--trailSlots.length], trailBounds.data[--trailBounds.length], false);
    }
    this.clearQueues();
  }

  private clearQueues(): void {
    for (let row = this.queue.shift(); row !== undefined; row = this.queue.shift()) this.isQueued[row] = 0;
    this.waitingRanks.clear();
  }

  private enqueue(row: number): void {
    if (this.isQueued[row] === 1 || this.isEnforced[row] === 0) return;
    this.isQueued[row] = 1;
    this.queue.push(row);
  }

  private setBound(slot: number, bound: number): void {
    this.trailSlots.push(slot);
    this.trailBounds.push((slot & 1 ? this.domains.upper : this.domains.lower)[slot >> 1]);
    this.moveBound(slot, bound, true);
  }

  private moveBound(slot: number, bound: number, isNarrowing: boolean): void {
    const { ranges, rows, domains } = this;
    const { start, target, coefficient } = this.columns;
    const node = slot >> 1;
    const isLower = (slot & 1) === 0;
    const from = isLower ? domains.lowerOrNone(node) : domains.upperOrNone(node);
    const wasFixed = this.isFixed(node);
    (isLower ? domains.lower : domains.upper)[node] = bound;
    const to = isLower ? domains.lowerOrNone(node) : domains.upperOrNone(node);
    for (let entry = start[node], end = start[node + 1]; entry < end; entry++) {
      const row = target[entry];
      const isLeast = coefficient[entry] > 0 === isLower;
      ranges.update(row, isLeast, coefficient[entry] * from, coefficient[entry] * to);
      if (!isNarrowing) continue;
      const slack = isLeast ? rows.upper[row] - ranges.least[row] : ranges.most[row] - rows.lower[row];
      if (slack < ranges.reach[row]) this.enqueue(row);
    }
    this.meter.work += 12 + 3 * (start[node + 1] - start[node]);
    const { dependents } = this.graph;
    for (let arc = dependents.start[node]; arc < dependents.start[node + 1]; arc++) {
      this.unfixedInputs[dependents.target[arc]] += +wasFixed - +this.isFixed(node);
      if (isNarrowing) this.waitingRanks.add(dependents.target[arc]);
    }
  }

  private reviseRow(row: number): boolean {
    const { rows, ranges } = this;
    const length = rows.start[row + 1] - rows.start[row];
    this.meter.work += 10 + 3 * length;
    if (rows.tolerance[row] > 0 || ranges.reach[row] === Infinity) ranges.recompute(row);
    if (ranges.leastViolation(row) > 0) return false;
    if (ranges.least[row] === ranges.most[row] && ranges.reach[row] < Infinity) return true;
    return (
      this.reviseSide(row, 1, rows.upper[row] - ranges.least[row], ranges.leastInfinite[row]) &&
      this.reviseSide(row, -1, ranges.most[row] - rows.lower[row], ranges.mostInfinite[row])
    );
  }

  /** No term may be further than `slack` from the end of its range that suits this side best. */
  private reviseSide(row: number, side: number, slack: number, infiniteTerms: number): boolean {
    if (infiniteTerms > 1 || slack >= this.ranges.reach[row]) return true;
    const { start, target, coefficient, tolerance } = this.rows;
    const { domains } = this;
    const { lower, upper, integer } = domains;
    const rounding = tolerance[row] > 0 ? SUM_ERROR * Math.abs(slack) : 0;
    // Rounding up keeps whole data whole, and so its running sums exact.
    if (rounding > ROUNDING_SHARE * tolerance[row]) slack = Math.ceil(slack + rounding);
    for (let entry = start[row], end = start[row + 1]; entry < end; entry++) {
      const node = target[entry];
      const rate = side * coefficient[entry];
      const least = domains.lowerOrNone(node);
      const most = domains.upperOrNone(node);
      const width = most - least;
      const anchor = rate > 0 ? least : most;
      const isAnchored = anchor - anchor === 0;
      if (infiniteTerms > 0 ? isAnchored : Math.abs(rate) * width <= slack + tolerance[row]) continue;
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
          ? this.narrow(node, -Infinity, Math.max(limit, lower[node]))
          : this.narrow(node, Math.min(limit, upper[node]), Infinity);
      if (!isNarrowed) return false;
    }
    return true;
  }

  private reviseInvariant(rank: number): boolean {
    const definition = this.problem.definitions[rank];
    const { node, inputs, invariant } = definition;
    const { lower, upper, integer } = this.domains;
    const isDecided = this.unfixedInputs[rank] === 0;
    if (!isDecided && (!invariant.bounds || inputs.length > MOST_INPUTS_BOUNDED)) return true;
    this.meter.work += 100 + 30 * inputs.length;
    const value = isDecided ? evaluateDefinition(definition, lower) : 0;
    const range = isDecided
      ? { lower: value, upper: value }
      : invariant.bounds?.(inputs.map((view) => rangeOfView(view, lower, upper)));
    if (!range) return true;
    // A fractional value that rows have narrowed may be missed within their tolerance.
    const allowance = integer[node] === 1 ? 0 : 2 * FEASIBILITY_TOLERANCE + 1e-11 * Math.abs(value);
    if (range.lower > upper[node] + allowance || range.upper < lower[node] - allowance) return false;
    return this.narrow(node, Math.min(range.lower, upper[node]), Math.max(range.upper, lower[node]));
  }
}
