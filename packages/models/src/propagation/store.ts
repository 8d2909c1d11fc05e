import { type DomainStore, type Filter, type Meter, SOFT, type View } from '@oneway/core';
import { type Rows, type SparseMatrix, toColumns } from '@oneway/invariants';
import { FixedDeque } from 'mnemonist';
import { sizeOf } from '../problem/evaluate.js';
import type { Problem } from '../problem/problem.js';
import { BOUNDS, FilterQueue, FIXED, NO_FILTER, VALUES } from './filter-queue.js';
import { addEquation, addInvariant, viewOf } from './invariant-filters.js';
import { withObjectiveRow } from './objective-row.js';
import { RowFilter } from './row-filter.js';
import { RowRanges } from './row-ranges.js';
import { DECISION, FILTER, ROW } from './trail.js';
import { TrailedDomains } from './trailed-domains.js';

/** One call of `propagate` gives up after this many passes' worth of work; wide integers can narrow one by one. */
const MOST_PASSES = 20;
/** With filters it may take this much more, since the size of a problem does not tell what they cost. */
const FILTER_WORK = 10_000_000;

/**
 * The domains of a problem's nodes during a tree search, narrowed by its rows and by its invariants' filters. Narrow a
 * domain, `propagate`, and on failure `undo` to a `mark`. It removes no value that is part of an assignment which meets
 * every enforced row and the limit on the objective. A problem without invariants has neither holes nor filters.
 */
export class Store extends TrailedDomains implements DomainStore {
  /** The problem's rows, and last the objective without its soft rows and offset. */
  readonly rows: Rows;
  readonly columns: SparseMatrix;
  readonly ranges: RowRanges;
  readonly objectiveRow: number;
  /** 1 for each row that must hold, as `reset` has set it. */
  readonly isEnforced: Uint8Array;
  /** The nodes that are variables and are not fixed by the problem. */
  readonly variables: Int32Array;
  /** The work after which propagation had better give up. */
  readonly patience: number;
  /** The row that failed last, or −1 if it was a filter or the soft rows. */
  failedRow = -1;
  /** What `limitObjective` was last given. */
  cutoff = Infinity;
  filters: FilterQueue | undefined = undefined;

  private readonly queue: FixedDeque<number>;
  private readonly isQueued: Uint8Array;
  private readonly rowFilter: RowFilter;
  private areSoftRowsQueued = false;
  /** What the filters that are being added are about. */
  private scope: readonly View[] | undefined = undefined;
  /** The state just after the filters were added, which nothing but `reset` takes back. */
  private base = { mark: 0, hasFailed: false, enforcesAll: false };

  constructor(
    readonly problem: Problem,
    meter: Meter,
  ) {
    super(problem.domains, meter, problem.definitions.length > 0);
    const nodeCount = problem.domains.lower.length;
    const rows = withObjectiveRow(problem);
    this.columns = toColumns(rows, nodeCount);
    this.rows = rows.with({ upper: rows.upper.slice() });
    this.objectiveRow = rows.count - 1;
    this.ranges = new RowRanges(this.rows, this.domains);
    this.isEnforced = new Uint8Array(rows.count);
    this.queue = new FixedDeque<number>(Int32Array, rows.count);
    this.isQueued = new Uint8Array(rows.count);
    this.rowFilter = new RowFilter(this, this.rows, this.ranges, problem.objective.offset);
    const isDefined = new Uint8Array(nodeCount);
    for (const { node } of problem.definitions) isDefined[node] = 1;
    this.variables = new Int32Array(nodeCount)
      .map((_, node) => node)
      .filter((node) => isDefined[node] === 0 && !this.isAssigned(node));
    this.patience = MOST_PASSES * (sizeOf(problem) + 1000) + (problem.definitions.length > 0 ? FILTER_WORK : 0);
    meter.work += 4 * sizeOf(problem);
  }

  /**
   * Starts afresh, with no limit on the objective, and with the hard rows enforced, or those of them that `enforces`
   * picks. The next `propagate` looks at every row and filter.
   */
  reset(enforces?: (row: number) => boolean): this {
    const { rows, isEnforced } = this;
    const keepsFilters = this.base.enforcesAll && !enforces;
    if (!keepsFilters) this.base = { mark: 0, hasFailed: false, enforcesAll: !enforces };
    this.undo(0);
    this.limitObjective(Infinity);
    for (let row = 0; row < rows.count; row++)
      isEnforced[row] = +(rows.level[row] !== SOFT && (!enforces || enforces(row)));
    if (!keepsFilters && this.problem.definitions.length > 0) this.addFilters();
    this.wakeAll();
    return this;
  }

  addFilter(filter: Filter): void {
    this.filters?.add(filter, this.scope ?? Object.values(filter.watches).flat());
  }

  /** Makes the next `propagate` look at every row and filter. */
  wakeAll(): void {
    for (let row = 0; row < this.rows.count; row++) this.enqueue(row);
    this.filters?.wakeAll();
  }

  /** Requires the objective, with its soft rows, to be at most `cutoff`. It outlasts `undo`. */
  limitObjective(cutoff: number): void {
    this.cutoff = cutoff;
    this.rows.upper[this.objectiveRow] = cutoff - this.problem.objective.offset;
    this.isEnforced[this.objectiveRow] = +(cutoff < Infinity);
    this.areSoftRowsQueued = true;
    const { objectiveRow: row, ranges } = this;
    if (!(this.rows.upper[row] - ranges.least[row] >= ranges.reach[row])) this.enqueue(row);
  }

  /** Draws the consequences of all that has been narrowed, as far as it has patience. False at a contradiction. */
  propagate(): boolean {
    this.advance(this.patience);
    this.clearQueues();
    return !this.hasFailed;
  }

  /** Propagates for about this much work. True when nothing is left to do, or it has failed. */
  advance(maxWork: number): boolean {
    const { meter, queue, filters } = this;
    let isDone = false;
    for (const until = meter.work + maxWork; !this.hasFailed && !isDone;) {
      if (meter.work >= until) break;
      if (this.propagateLearnt()) continue;
      let filter = filters ? filters.take(false) : NO_FILTER;
      if (filters && filter === NO_FILTER && queue.size === 0) filter = filters.take(true);
      const row = filter === NO_FILTER ? queue.shift() : undefined;
      this.failedRow = row ?? -1;
      if (filter !== NO_FILTER) {
        this.cause = 4 * filter + FILTER;
        filters?.run(filter);
      } else if (row !== undefined) {
        this.isQueued[row] = 0;
        this.cause = 4 * row + ROW;
        if (!this.rowFilter.reviseRow(row, 0)) this.fail();
      } else if (this.areSoftRowsQueued) {
        this.areSoftRowsQueued = false;
        if (!this.rowFilter.reviseSoftRows()) this.fail();
      } else isDone = true;
    }
    this.cause = DECISION;
    return isDone || this.hasFailed;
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
      isConsistent = this.rowFilter.reviseRow(row, 0);
      if (!isConsistent) this.failedRow = row;
    }
    this.clearQueues();
    return isConsistent;
  }

  override undo(mark: number): void {
    super.undo(Math.max(mark, this.base.mark));
    this.hasFailed = this.base.hasFailed;
    this.clearQueues();
  }

  /** Forgets what is still to be propagated. */
  clearQueues(): void {
    for (let row = this.queue.shift(); row !== undefined; row = this.queue.shift()) this.isQueued[row] = 0;
    this.filters?.clear();
  }

  /** Draws the consequences of one more change by what a subclass has learnt. False when there is none left. */
  protected propagateLearnt(): boolean {
    return false;
  }

  protected onBound(node: number, isLower: boolean, from: number, to: number, isNarrowing: boolean): void {
    const { start } = this.columns;
    this.ranges.follow(this.columns, node, isLower, from, to);
    this.meter.work += 12 + 3 * (start[node + 1] - start[node]);
    if (!isNarrowing) return;
    this.enqueueTightRows(node, isLower);
    this.areSoftRowsQueued = true;
    this.filters?.wake(node, this.isAssigned(node) ? FIXED : BOUNDS, isLower ? from : to, isLower ? to : from);
  }

  protected onHole(node: number, value: number): void {
    this.meter.work += 12;
    this.filters?.wake(node, VALUES, value, value);
  }

  /** An invariant chooses its filters by whether it is required, so the rows on its value alone are applied first. */
  private addFilters(): void {
    const { problem, rows, columns, isEnforced } = this;
    const values = new Float64Array(problem.domains.lower.length);
    this.filters = new FilterQueue(values.length, this.meter);
    for (const definition of problem.definitions) {
      for (const row of columns.target.subarray(columns.start[definition.node], columns.start[definition.node + 1]))
        if (isEnforced[row] === 1 && rows.length(row) === 1) this.rowFilter.reviseRow(row, 0);
      this.scope = [viewOf(definition.node), ...definition.inputs];
      addInvariant(this, definition, values);
    }
    this.scope = undefined;
    for (let row = 0; row < rows.count; row++) if (isEnforced[row] === 1) addEquation(this, rows, row);
    this.base = { ...this.base, mark: this.mark, hasFailed: this.hasFailed };
    this.meter.work += 200 * problem.definitions.length;
  }

  /** Queues the rows of a node in which its new bound leaves less slack than some term can take. */
  private enqueueTightRows(node: number, isLower: boolean): void {
    const { start, target, coefficient } = this.columns;
    const { least, most, reach } = this.ranges;
    const { lower, upper } = this.rows;
    for (let entry = start[node], end = start[node + 1]; entry < end; entry++) {
      const row = target[entry];
      const slack = coefficient[entry] > 0 === isLower ? upper[row] - least[row] : most[row] - lower[row];
      if (slack < reach[row]) this.enqueue(row);
    }
  }

  private enqueue(row: number): void {
    if (this.isQueued[row] === 1 || this.isEnforced[row] === 0) return;
    this.isQueued[row] = 1;
    this.queue.push(row);
  }
}
