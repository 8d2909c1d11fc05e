import { type Domains, IndexSet, type Meter, type Move, SOFT } from '@oneway/core';
import { type LinearBlock, type Rows, RowsBuilder, type SparseMatrix, toColumns } from '@oneway/invariants';
import { negated, variableOf } from '../tree/clauses/trail.js';

/**
 * A *side* for each finite limit of a hard row, with that row as its `origin`. Its terms are the *nudges* that add to its
 * slack, and how much. A nudge moves a variable by one, and is numbered as the literal that it moves towards.
 */
export function sidesOf(rows: Rows): Rows {
  const sides = new RowsBuilder();
  const addSide = (row: number, lower: number, upper: number): void => {
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      const goesDown = rows.coefficient[entry] > 0 === upper < Infinity;
      sides.addTerm(2 * rows.target[entry] + +goesDown, Math.abs(rows.coefficient[entry]));
    }
    sides.finish(lower, upper, rows.tolerance[row], rows.level[row], rows.price[row], row);
  };
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT) continue;
    if (rows.lower[row] > -Infinity) addSide(row, rows.lower[row], Infinity);
    if (rows.upper[row] < Infinity) addSide(row, -Infinity, rows.upper[row]);
  }
  return sides.build();
}

/** A copy of an assignment that keeps nothing current but each side's slack, so it moves faster than a `State`. */
export class Slacks {
  readonly values: Float64Array;
  /** The sides whose slack is negative. */
  readonly violated: IndexSet;
  /** 1 for each nudge that stays within its variable's domain. */
  readonly isOpen: Uint8Array;
  private readonly slack: Float64Array;
  /** Per nudge: the sides that it helps, which are those that its opposite hurts. */
  private readonly helped: SparseMatrix;
  private readonly moved: IndexSet;
  private readonly meter: Meter;

  constructor(
    sides: Rows,
    { activity, values, meter }: LinearBlock,
    private readonly domains: Domains,
  ) {
    this.meter = meter;
    this.values = values.slice();
    this.helped = toColumns(sides, 2 * values.length);
    this.moved = new IndexSet(values.length);
    this.isOpen = new Uint8Array(2 * values.length);
    for (let variable = 0; variable < values.length; variable++) this.assign(variable, values[variable]);
    this.slack = new Float64Array(sides.count);
    this.violated = new IndexSet(sides.count);
    sides.origin.forEach((row, side) => {
      const miss = Math.max(sides.lower[side] - activity[row], activity[row] - sides.upper[side]);
      this.slack[side] = sides.tolerance[side] - miss;
      if (this.slack[side] < 0) this.violated.add(side);
    });
    meter.work += 2 * (sides.count + values.length);
  }

  /** How many sides a nudge would take beyond their limit, or further beyond it. */
  countBroken(nudge: number): number {
    const { slack } = this;
    const { start, target, coefficient } = this.helped;
    const [first, end] = [start[negated(nudge)], start[negated(nudge) + 1]];
    let count = 0;
    for (let entry = first; entry < end; entry++) count += +(slack[target[entry]] < coefficient[entry]);
    this.meter.work += 4 + end - first;
    return count;
  }

  apply(nudge: number): void {
    const { slack, violated } = this;
    const { start, target, coefficient } = this.helped;
    for (let entry = start[nudge], end = start[nudge + 1]; entry < end; entry++) {
      const before = slack[target[entry]];
      slack[target[entry]] = before + coefficient[entry];
      if (before < 0 && before + coefficient[entry] >= 0) violated.delete(target[entry]);
    }
    for (let entry = start[negated(nudge)], end = start[negated(nudge) + 1]; entry < end; entry++) {
      if ((slack[target[entry]] -= coefficient[entry]) < 0) violated.add(target[entry]);
    }
    const variable = variableOf(nudge);
    this.assign(variable, this.values[variable] + 1 - 2 * (nudge & 1));
    this.moved.add(variable);
    this.meter.work += 10 + start[2 * variable + 2] - start[2 * variable];
  }

  /** Fills `move` with what has changed since the last call. */
  takeChanges(move: Move): Move {
    const { moved, values } = this;
    move.clear();
    for (let i = 0; i < moved.size; i++) move.add(moved.items[i], values[moved.items[i]]);
    moved.clear();
    return move;
  }

  private assign(variable: number, value: number): void {
    const { domains, isOpen } = this;
    const isBinary = domains.isBinary(variable);
    this.values[variable] = value;
    isOpen[2 * variable] = +(isBinary ? value < domains.upper[variable] : domains.has(variable, value + 1));
    isOpen[2 * variable + 1] = +(isBinary ? value > domains.lower[variable] : domains.has(variable, value - 1));
  }
}
