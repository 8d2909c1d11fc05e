import { type Block, type Changes, type ConstraintWeights, Ledger, type Meter, type Quality, SOFT } from '@oneway/core';
import { activityOf, type Objective, objectiveAt, type Rows, type SparseMatrix, violationAt } from './rows.js';
import { toColumns } from './columns.js';

/** A fractional row is summed afresh once the magnitudes that passed through it reach this many tolerances. */
const DRIFT_PER_TOLERANCE = 1e13;

/** Something that is derived from the rows' activities and has to follow them. */
export interface RowObserver {
  /** Called when `node` has changed from `from`, before any activity has. */
  nodeChanged(node: number, from: number): void;
  /** Called when every activity has been recomputed. */
  rebuild(): void;
}

/** Every `Sum → LEQViolation` and `Sum → EQViolation` pair of a model, and its objective, fused into sparse arrays. */
export class LinearBlock implements Block {
  readonly ledger: Ledger;
  readonly columns: SparseMatrix;
  /** Each row's sum for the current values. */
  readonly activity: Float64Array;
  /** Only a search that uses cached scores pays for keeping them. */
  observer: RowObserver | undefined = undefined;

  /** After `spread`: the rows that a move touches, and by how much it shifts each. */
  readonly touched: Int32Array;
  readonly shift: Float64Array;
  /** And what it adds to the objective, soft rows aside. */
  readonly costShift = new Float64Array(1);
  private readonly isTouched: Uint8Array;
  /** 1 for each node that is in a row or has a cost. */
  private readonly isRead: Uint8Array;
  private readonly drift: Float64Array;
  private readonly hasFractionalRows: boolean;
  /** Whether every row is hard and of the lowest priority, as in any MPS file. */
  private readonly isOneLevel: boolean;

  constructor(
    readonly rows: Rows,
    readonly goal: Objective,
    levelCount: number,
    readonly values: Float64Array,
    readonly meter: Meter,
  ) {
    this.ledger = new Ledger(levelCount, rows.level, rows.price);
    this.columns = toColumns(rows, values.length);
    this.activity = new Float64Array(rows.count);
    this.touched = new Int32Array(rows.count);
    this.shift = new Float64Array(rows.count);
    this.isTouched = new Uint8Array(rows.count);
    const { start } = this.columns;
    this.isRead = new Uint8Array(values.length).map(
      (_, node) => +(start[node + 1] > start[node] || goal.cost[node] !== 0),
    );
    this.hasFractionalRows = rows.tolerance.some((tolerance) => tolerance > 0);
    this.isOneLevel = rows.level.every((level) => level === 1);
    this.drift = new Float64Array(this.hasFractionalRows ? rows.count : 0);
  }

  get scopes(): SparseMatrix {
    return this.rows;
  }

  reset(): void {
    for (let row = 0; row < this.rows.count; row++) this.refresh(row);
    this.observer?.rebuild();
  }

  objective(): number {
    return objectiveAt(this.goal, this.values);
  }

  probeOne(node: number, change: number, delta: Quality): void {
    const { activity } = this;
    const { start, target, coefficient } = this.columns;
    const { lower, upper, tolerance, level, price } = this.rows;
    const { violation } = this.ledger;
    const end = start[node + 1];
    let total = 0;
    for (let entry = start[node]; entry < end; entry++) {
      // This is `violationAt` written out, so that its arrays are fetched once and not for each entry.
      const row = target[entry];
      const after = activity[row] + coefficient[entry] * change;
      let growth = -violation[row];
      if (after > upper[row]) {
        if (after - upper[row] > tolerance[row]) growth += after - upper[row];
      } else if (after < lower[row]) {
        if (lower[row] - after > tolerance[row]) growth += lower[row] - after;
      }
      if (this.isOneLevel) total += growth;
      else if (growth !== 0) delta[level[row]] += price[row] * growth;
    }
    if (total !== 0) delta[1] += total;
    delta[SOFT] += this.goal.cost[node] * change;
    this.meter.work += 4 + end - start[node];
  }

  probe(changes: Changes, delta: Quality): void {
    const { activity, rows, touched, shift } = this;
    const { violation, level, price } = this.ledger;
    for (let i = this.spread(changes) - 1; i >= 0; i--) {
      const row = touched[i];
      const growth = violationAt(rows, row, activity[row] + shift[row]) - violation[row];
      if (growth !== 0) delta[level[row]] += price[row] * growth;
    }
    delta[SOFT] += this.costShift[0];
  }

  weigh(changes: Changes, delta: Quality, weights: ConstraintWeights): number {
    const { activity, rows, touched, shift } = this;
    const { violation, level, price } = this.ledger;
    let total = 0;
    for (let i = this.spread(changes) - 1; i >= 0; i--) {
      const row = touched[i];
      const growth = violationAt(rows, row, activity[row] + shift[row]) - violation[row];
      delta[level[row]] += price[row] * growth;
      if (level[row] !== SOFT && Math.abs(growth) > rows.tolerance[row]) total += weights.weigh(row, growth);
    }
    delta[SOFT] += this.costShift[0];
    return total;
  }

  /** Fills `touched`, `shift` and `costShift` for a move, and returns how many rows it touches. */
  spread({ changed, changedCount, next }: Changes): number {
    const { touched, isTouched, shift, values } = this;
    const { start, target, coefficient } = this.columns;
    let count = 0;
    let cost = 0;
    for (let i = 0; i < changedCount; i++) {
      const node = changed[i];
      if (this.isRead[node] === 0) continue;
      const change = next[node] - values[node];
      cost += this.goal.cost[node] * change;
      for (let entry = start[node], end = start[node + 1]; entry < end; entry++) {
        const row = target[entry];
        if (isTouched[row] === 0) {
          isTouched[row] = 1;
          touched[count++] = row;
          shift[row] = 0;
        }
        shift[row] += coefficient[entry] * change;
      }
    }
    for (let i = 0; i < count; i++) isTouched[touched[i]] = 0;
    this.costShift[0] = cost;
    this.meter.work += 10 + 2 * changedCount + 3 * count;
    return count;
  }

  commit(node: number, from: number): void {
    this.observer?.nodeChanged(node, from);
    const { activity, rows, ledger } = this;
    const { start, target, coefficient } = this.columns;
    const change = this.values[node] - from;
    const end = start[node + 1];
    for (let entry = start[node]; entry < end; entry++) {
      const row = target[entry];
      ledger.record(row, violationAt(rows, row, (activity[row] += coefficient[entry] * change)));
    }
    if (this.hasFractionalRows) this.refreshDriftedRows(node, change);
    ledger.quality[SOFT] += this.goal.cost[node] * change;
    this.meter.work += 10 + 2 * (end - start[node]);
  }

  private refreshDriftedRows(node: number, change: number): void {
    const { start, target, coefficient } = this.columns;
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      const row = target[entry];
      const limit = DRIFT_PER_TOLERANCE * this.rows.tolerance[row];
      if (limit === 0) continue;
      this.drift[row] += Math.abs(this.activity[row]) + Math.abs(coefficient[entry] * change);
      if (this.drift[row] <= limit) continue;
      this.drift[row] = 0;
      this.refresh(row);
    }
  }

  private refresh(row: number): void {
    this.activity[row] = activityOf(this.rows, row, this.values);
    this.ledger.record(row, violationAt(this.rows, row, this.activity[row]));
    this.meter.work += 2 + this.rows.start[row + 1] - this.rows.start[row];
  }
}
