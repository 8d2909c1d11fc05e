import type { Meter } from '@oneway/core';
import { SparseVector } from '../simplex/sparse-vector.js';
import type { CutSpace } from './cut-space.js';

/** A right-hand side must be at least this far from an integer after its division, or the cut is weak and unsteady. */
const LEAST_FRACTION = 0.01;
/** A variable this close to a bound is at it. */
export const AT_BOUND = 1e-6;
/** The coefficients of up to this many integers are tried as the divisor, and as many are tried from their other bound. */
const MOST_TRIES = 8;
/** No coefficient of a cut is below this share of its greatest. */
const LEAST_SHARE = 1e-5;
/** A cut must pass the point by this distance. */
const LEAST_EFFICACY = 1e-4;
/** A cut's limit is eased by this share of the numbers that went into it, against rounding errors. */
const SAFETY = 1e-10;

/** `Σ coefficient × node ≤ limit`, whose coefficients have a length of 1. The point misses it by `efficacy`. */
export interface Cut {
  readonly nodes: Int32Array;
  readonly coefficients: Float64Array;
  readonly limit: number;
  readonly efficacy: number;
}

/** An integer as its distance from one of its bounds. The side is 1 for the lower and −1 for the upper. */
interface Term {
  readonly variable: number;
  side: number;
  coefficient: number;
  distance: number;
}

/** Makes cuts by complemented mixed integer rounding (Marchand and Wolsey, 2001). */
export class MixedIntegerRounding {
  /** The inequality that is being rounded: `integers − reals ≤ limit`, where each real is a distance from a bound. */
  private integers: Term[] = [];
  private reals: Term[] = [];
  private limit = 0;
  private realTotal = 0;
  private realSquares = 0;
  private readonly sum: SparseVector;

  constructor(
    private readonly space: CutSpace,
    private readonly meter: Meter,
  ) {
    this.sum = new SparseVector(space.point.length);
  }

  /** The deepest cut that it finds from `sign × Σ equation × variable ≤ 0`. */
  cutFrom(equation: SparseVector, sign: number): Cut | undefined {
    this.meter.work += 100 + 12 * equation.size;
    if (!this.substituteReals(equation, sign) || !this.complementIntegers()) return undefined;
    const inside = this.integers.filter(({ distance }) => distance > AT_BOUND);
    const sizes = new Set(inside.map(({ coefficient }) => Math.abs(coefficient)).filter((size) => size > 1e-4));
    let [divisor, best] = [0, LEAST_EFFICACY];
    const attempt = (other: number): boolean => {
      const efficacy = this.efficacyOf(other);
      if (efficacy <= best) return false;
      [divisor, best] = [other, efficacy * (1 + 1e-9)];
      return true;
    };
    for (const size of [...sizes].slice(0, MOST_TRIES)) attempt(size);
    if (sizes.size > 0) [1, [...sizes].reduce((a, b) => Math.max(a, b)) + 1].forEach(attempt);
    if (divisor === 0) return undefined;
    [divisor / 2, divisor / 4, divisor / 8].forEach(attempt);
    for (const term of inside.slice(0, MOST_TRIES)) if (this.turn(term) && !attempt(divisor)) this.turn(term);
    return this.inNodes(divisor);
  }

  /** Measures each real from its nearest bound, and leaves the integers in `sum`. False if a real has no bound. */
  private substituteReals({ values, places, size }: SparseVector, sign: number): boolean {
    const { space, sum } = this;
    sum.clear();
    this.reals = [];
    this.limit = this.realTotal = this.realSquares = 0;
    for (let at = 0; at < size; at++) {
      const variable = places[at];
      const coefficient = sign * values[variable];
      if (space.lower[variable] === space.upper[variable]) this.limit -= coefficient * space.lower[variable];
      else if (space.integer[variable] === 1) sum.add(variable, coefficient);
      else if (!this.substitute(variable, coefficient)) return false;
    }
    return true;
  }

  private substitute(variable: number, coefficient: number): boolean {
    const { space } = this;
    const below = space.roomBelow(variable);
    const above = space.roomAbove(variable);
    if (below === Infinity && above === Infinity) return false;
    // Of two bounds that are as near, one lets the real drop out.
    const side = Math.abs(below - above) < AT_BOUND ? Math.sign(coefficient) : below < above ? 1 : -1;
    this.addDistance(variable, side, coefficient * side, -1);
    if (coefficient * side >= 0) return true;
    const distance = Math.max(0, side > 0 ? below : above);
    this.reals.push({ variable, side, coefficient: coefficient * side, distance });
    this.realTotal += coefficient * side * distance;
    this.realSquares += coefficient * coefficient;
    return true;
  }

  /** Adds `sign × factor ×` the part of a variable's distance from its bound that is not the variable itself. */
  private addDistance(variable: number, side: number, factor: number, sign: number): void {
    const { space } = this;
    const bound = variable < space.count ? (side > 0 ? space.floors : space.ceilings)[variable] : undefined;
    const rate = -sign * factor * side;
    if (bound) this.sum.add(bound.node, rate * bound.factor);
    this.limit -= rate * (bound ? bound.constant : (side > 0 ? space.lower : space.upper)[variable]);
  }

  /** False if that leaves no integer away from its bound, or one has none. */
  private complementIntegers(): boolean {
    const { lower, upper, point } = this.space;
    const { values, places, size } = this.sum;
    this.integers = [];
    let hasInside = false;
    for (let at = 0; at < size; at++) {
      const variable = places[at];
      const side = point[variable] - lower[variable] <= upper[variable] - point[variable] ? 1 : -1;
      const bound = (side > 0 ? lower : upper)[variable];
      const distance = side * (point[variable] - bound);
      if (distance === Infinity) return false;
      this.integers.push({ variable, side, coefficient: side * values[variable], distance });
      this.limit -= values[variable] * bound;
      hasInside ||= distance > AT_BOUND;
    }
    return hasInside;
  }

  /** Measures an integer from its other bound, if it has one. */
  private turn(term: Term): boolean {
    const width = this.space.upper[term.variable] - this.space.lower[term.variable];
    if (width === Infinity) return false;
    this.limit -= term.coefficient * width;
    [term.side, term.coefficient, term.distance] = [-term.side, -term.coefficient, width - term.distance];
    return true;
  }

  private efficacyOf(divisor: number): number {
    const limit = this.limit / divisor;
    const fraction = limit - Math.floor(limit);
    if (fraction < LEAST_FRACTION || fraction > 1 - LEAST_FRACTION || Math.abs(limit) > 1e8) return 0;
    const realRate = 1 / (divisor * (1 - fraction));
    let excess = realRate * this.realTotal - Math.floor(limit);
    let squares = realRate * realRate * this.realSquares;
    for (const { coefficient, distance } of this.integers) {
      const rounded = roundedAt(coefficient / divisor, fraction);
      excess += rounded * distance;
      squares += rounded * rounded;
    }
    this.meter.work += 20 + 6 * this.integers.length;
    return squares > 0 ? excess / Math.sqrt(squares) : 0;
  }

  /** The rounded inequality, with its distances and its rows' activities written out. */
  private inNodes(divisor: number): Cut | undefined {
    const { sum, space } = this;
    const limit = this.limit / divisor;
    const fraction = limit - Math.floor(limit);
    sum.clear();
    this.limit = Math.floor(limit);
    const add = ({ variable, side }: Term, factor: number): void => {
      if (factor === 0) return;
      sum.add(variable, factor * side);
      this.addDistance(variable, side, factor, 1);
    };
    for (const term of this.integers) add(term, roundedAt(term.coefficient / divisor, fraction));
    for (const term of this.reals) add(term, term.coefficient / (divisor * (1 - fraction)));
    const { start, target, coefficient } = space.rows;
    for (let at = 0, { size } = sum; at < size; at++) {
      const row = sum.places[at] - space.count;
      if (row < 0) continue;
      sum.addEntries(target, coefficient, start[row], start[row + 1], sum.values[sum.places[at]]);
      sum.values[sum.places[at]] = 0;
      this.meter.work += 2 * (start[row + 1] - start[row]);
    }
    sum.relist(sum.places, sum.size);
    return this.tidied();
  }

  /** Takes out the coefficients that are too small to compute with, and scales the rest. */
  private tidied(): Cut | undefined {
    const { lower, upper, point } = this.space;
    const { values, places, size } = this.sum;
    let greatest = 0;
    for (let at = 0; at < size; at++) greatest = Math.max(greatest, Math.abs(values[places[at]]));
    const kept: number[] = [];
    let limit = this.limit + SAFETY * Math.abs(this.limit);
    let [activity, squares] = [0, 0];
    for (let at = 0; at < size; at++) {
      const node = places[at];
      const value = values[node];
      if (Math.abs(value) < LEAST_SHARE * greatest || lower[node] === upper[node]) {
        limit -= value * (value > 0 ? lower : upper)[node];
        continue;
      }
      kept.push(node);
      activity += value * point[node];
      squares += value * value;
    }
    this.meter.work += 100 + 10 * size;
    const length = Math.sqrt(squares);
    const efficacy = (activity - limit) / length;
    if (!(efficacy > LEAST_EFFICACY && length > 0)) return undefined;
    const coefficients = new Float64Array(kept.length);
    for (let at = 0; at < kept.length; at++) coefficients[at] = values[kept[at]] / length;
    return { nodes: new Int32Array(kept), coefficients, limit: limit / length, efficacy };
  }
}

/** The coefficient of an integer in the rounding of an inequality whose limit has this fractional part. */
function roundedAt(coefficient: number, fraction: number): number {
  const whole = Math.floor(coefficient + 1e-12);
  return whole + Math.max(0, coefficient - whole - fraction) / (1 - fraction);
}
