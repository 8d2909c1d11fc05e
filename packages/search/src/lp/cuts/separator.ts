import type { Meter, Random } from '@oneway/core';
import type { SparseMatrix } from '@oneway/invariants';
import type { DualSimplex } from '../simplex/dual-simplex.js';
import { SparseVector } from '../simplex/sparse-vector.js';
import type { CutSpace } from './cut-space.js';
import { AT_BOUND, type Cut, MixedIntegerRounding } from './mixed-integer-rounding.js';

/** A path joins up to this many rows. */
const LONGEST_PATH = 5;
/** An integer's row of the tableau is used if it is at least this far from a whole number. */
const LEAST_FRACTION = 0.02;
/** Rows are not joined with multipliers that differ by more than this factor. */
const WIDEST_RATIO = 1e5;

/** Finds cuts that a solution of a linear program misses, by rounding sums of its rows. */
export class Separator {
  readonly cuts: Cut[] = [];
  private readonly rounding: MixedIntegerRounding;
  private readonly equation: SparseVector;

  /** No cut has more than `longest` entries. */
  constructor(
    private readonly space: CutSpace,
    private readonly longest: number,
    private readonly meter: Meter,
    private readonly random: Random,
  ) {
    this.rounding = new MixedIntegerRounding(space, meter);
    this.equation = new SparseVector(space.point.length);
  }

  /** Starts from each row that is tight, and follows the reals that are far from their bounds into other rows. */
  alongPaths(columns: SparseMatrix, until: number): void {
    const { space, equation, meter } = this;
    const first = this.random.below(space.ownCount);
    for (let at = 0; at < space.ownCount && meter.work < until; at++) {
      const path = [(first + at) % space.ownCount];
      if (!this.isTight(path[0]) || space.rows.length(path[0]) <= 2) continue;
      equation.clear();
      this.addRow(path[0], 1);
      while (!this.round() && path.length < LONGEST_PATH && this.extend(columns, path));
    }
  }

  /** Gomory's cuts: those of the tableau's rows for the integers that are furthest from whole. */
  fromTableau(simplex: DualSimplex, until: number): void {
    const { space, equation, meter, random } = this;
    const fractional: { node: number; score: number }[] = [];
    for (let node = 0; node < space.count; node++) {
      const fraction = space.integer[node] * Math.abs(space.point[node] - Math.round(space.point[node]));
      if (fraction > LEAST_FRACTION && simplex.isBasic(node))
        fractional.push({ node, score: fraction * (1 + random.float()) });
    }
    for (const { node } of fractional.sort((a, b) => b.score - a.score)) {
      if (meter.work >= until) return;
      const { values, places, size } = simplex.multipliersFor(node);
      if (size > this.longest) continue;
      equation.clear();
      for (let at = 0; at < size; at++) this.addRow(places[at], values[places[at]]);
      this.round();
    }
  }

  private isTight(row: number): boolean {
    const variable = this.space.count + row;
    return this.space.roomOf(variable) <= AT_BOUND * (1 + Math.abs(this.space.point[variable]));
  }

  private addRow(row: number, multiplier: number): void {
    const { start, target, coefficient } = this.space.rows;
    this.equation.addEntries(target, coefficient, start[row], start[row + 1], multiplier);
    this.equation.add(this.space.count + row, -multiplier);
    this.meter.work += 10 + 2 * (start[row + 1] - start[row]);
  }

  /** Keeps the better of the cuts from the equation's two sides. False if there is none. */
  private round(): boolean {
    const { equation, rounding } = this;
    equation.relist(equation.places, equation.size);
    const [first, second] = [rounding.cutFrom(equation, 1), rounding.cutFrom(equation, -1)];
    const cut = (first?.efficacy ?? 0) >= (second?.efficacy ?? 0) ? first : second;
    return cut !== undefined && cut.nodes.length <= this.longest && this.cuts.push(cut) > 0;
  }

  /** Takes the real with the most room out of the equation, by a short tight row that is not on the path yet. */
  private extend({ start, target, coefficient }: SparseMatrix, path: number[]): boolean {
    const { space, equation, random } = this;
    let [chosen, multiplier, most] = [-1, 0, AT_BOUND];
    for (let at = 0; at < equation.size; at++) {
      const node = equation.places[at];
      const room = node < space.count && space.integer[node] === 0 ? space.roomOf(node) : 0;
      if (room <= most) continue;
      this.meter.work += 4 * (start[node + 1] - start[node]);
      for (let entry = start[node], shortest = Infinity; entry < start[node + 1]; entry++) {
        const row = target[entry];
        const factor = -equation.values[node] / coefficient[entry];
        const length = space.rows.length(row) * (1 + random.float());
        if (length >= shortest || !this.isTight(row) || path.includes(row)) continue;
        if (Math.abs(Math.log(Math.abs(factor))) > Math.log(WIDEST_RATIO)) continue;
        [chosen, multiplier, most, shortest] = [row, factor, room, length];
      }
    }
    if (chosen >= 0) this.addRow(chosen, multiplier);
    return chosen >= 0 && path.push(chosen) > 0;
  }
}
