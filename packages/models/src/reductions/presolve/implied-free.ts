import { type Domains, type Meter, SOFT } from '@oneway/core';
import { greatestCommonDivisor } from '../../problem/objective-bounds.js';
import { type Problem, type Reduction, sameNodes } from '../../problem/problem.js';
import { cleanSum, EditableMatrix } from './editable-matrix.js';

/** One substitution may add this many terms to the matrix. More removes more variables, and makes every move dearer. */
const MOST_FILL = 4;
/** A substitution that would touch more terms than this is not looked at. */
const MOST_TOUCHED = 400;
/** A pivot is at least this share of its row's largest coefficient, since errors grow by the inverse. */
const LEAST_SHARE_OF_ROW = 1e-3;
/** The same for a real's column. It also holds for a row that implies a bound, whose tolerance the others inherit. */
const LEAST_SHARE_OF_COLUMN = 0.1;
/** No substitution makes a term's coefficient larger than this, so that whole sums stay exact. */
const LARGEST_COEFFICIENT = 1e6;
/** A sum beyond this is too coarse to imply a bound. */
const LARGEST_ACTIVITY = 1e7;
/** An implied bound may miss the stated one by this rounding error. */
const BOUND_ERROR = 1e-10;

/**
 * Substitutes variables out of equalities where the rows imply their bounds, so that both the variable and the equality
 * go (Achterberg et al., 2020). Each is left fixed, for the next round to remove. It stops at the work `until`.
 */
export function substituteImpliedFree(problem: Problem, meter: Meter, until: number): Reduction {
  const { rows } = problem;
  const equalities = rows.level
    .map((_, row) => row)
    .filter((row) => rows.lower[row] === rows.upper[row] && rows.level[row] !== SOFT)
    .sort((a, b) => rows.length(a) - rows.length(b));
  if (equalities.length === 0) return sameNodes(problem);
  const elimination = new Elimination(problem, meter);
  for (let at = 0; at < equalities.length && meter.work < until; at++) elimination.tryEquality(equalities[at]);
  return elimination.finish();
}

/** `pivot × node + Σ factor × other = total`, which gives a substituted node its value back. */
interface Substitution {
  readonly node: number;
  readonly pivot: number;
  readonly others: readonly (readonly [node: number, factor: number])[];
  readonly total: number;
}

class Elimination {
  private readonly matrix: EditableMatrix;
  private readonly cost: Float64Array;
  private offset: number;
  private readonly substitutions: Substitution[] = [];

  constructor(
    private readonly problem: Problem,
    meter: Meter,
  ) {
    this.matrix = new EditableMatrix(problem.rows, problem.domains, meter);
    this.cost = problem.objective.cost.slice();
    this.offset = problem.objective.offset;
  }

  /** Substitutes the variable of an equality that adds the fewest terms, if any may be. */
  tryEquality(row: number): void {
    const { matrix } = this;
    const { domains, rows } = this.problem;
    const terms = matrix.termsOf(row);
    let largest = 0;
    let divisor = rows.tolerance[row] === 0 ? Math.abs(matrix.upper[row]) : NaN;
    for (const factor of terms.values()) {
      largest = Math.max(largest, Math.abs(factor));
      if (divisor >= 0) divisor = greatestCommonDivisor(divisor, Math.abs(factor));
    }
    let [best, leastFill] = [-1, MOST_FILL + 1];
    for (const [node, factor] of terms) {
      const staysWhole = domains.integer[node] === 0 || (Math.abs(factor) === divisor && !domains.listed.has(node));
      if (!staysWhole || Math.abs(factor) < LEAST_SHARE_OF_ROW * largest) continue;
      if ((matrix.countOf(node) - 1) * terms.size > MOST_TOUCHED || !this.isImpliedFree(node, row, largest)) continue;
      const fill = this.fillOf(node, row);
      // Local search does well on short rows of binary variables, so these go only if the matrix shrinks.
      if (fill < leastFill && (fill < 0 || !domains.isBinary(node))) [best, leastFill] = [node, fill];
    }
    if (best >= 0) this.substitute(best, row);
  }

  finish(): Reduction {
    const { problem, substitutions, cost, offset } = this;
    if (substitutions.length === 0) return sameNodes(problem);
    const domains = problem.domains.copy();
    for (const { node } of substitutions) domains.lower[node] = domains.upper[node] = domains.nearest(node, 0);
    substitutions.reverse();
    return {
      ...sameNodes({ ...problem, domains, rows: this.matrix.build(), objective: { cost, offset } }),
      restore: restorer(problem.domains, substitutions),
    };
  }

  /** Whether the rows keep a node within its bounds, and an equality with this largest coefficient is a safe pivot. */
  private isImpliedFree(node: number, equality: number, largestInRow: number): boolean {
    const { matrix } = this;
    const { domains, rows } = this.problem;
    const isWhole = domains.integer[node] === 1;
    let largest = 0;
    for (const row of matrix.rowsOf(node)) largest = Math.max(largest, Math.abs(matrix.coefficientAt(row, node)));
    const smallest = isWhole ? 0 : LEAST_SHARE_OF_COLUMN * largest;
    const pivot = Math.abs(matrix.coefficientAt(equality, node));
    if (pivot < smallest || (largest * largestInRow) / pivot > LARGEST_COEFFICIENT) return false;
    let [lower, upper] = [-Infinity, Infinity];
    for (const row of matrix.rowsOf(node)) {
      const factor = matrix.coefficientAt(row, node);
      if (rows.level[row] === SOFT || Math.abs(factor) < smallest) continue;
      const { least, most, leastInfinite, mostInfinite } = matrix.spanOf(row);
      const [a, b] = [factor * domains.lowerOrNone(node), factor * domains.upperOrNone(node)];
      const margin = isWhole ? rows.tolerance[row] : 0;
      const from = (matrix.lower[row] - margin - without(most, mostInfinite, Math.max(a, b), Infinity)) / factor;
      const to = (matrix.upper[row] + margin - without(least, leastInfinite, Math.min(a, b), -Infinity)) / factor;
      lower = Math.max(lower, factor > 0 ? from : to);
      upper = Math.min(upper, factor > 0 ? to : from);
    }
    if (isWhole) [lower, upper] = [Math.ceil(lower - BOUND_ERROR), Math.floor(upper + BOUND_ERROR)];
    return lower >= domains.lower[node] - BOUND_ERROR && upper <= domains.upper[node] + BOUND_ERROR;
  }

  /** How many terms the matrix would gain, leaving aside those that cancel by chance. */
  private fillOf(node: number, equality: number): number {
    const { matrix } = this;
    const terms = matrix.termsOf(equality);
    let fill = 1 - terms.size - matrix.countOf(node);
    for (const row of matrix.rowsOf(node)) {
      if (row !== equality) for (const other of terms.keys()) fill += +(matrix.coefficientAt(row, other) === 0);
    }
    return fill;
  }

  private substitute(node: number, equality: number): void {
    const { matrix, cost } = this;
    const [pivot, total] = [matrix.coefficientAt(equality, node), matrix.upper[equality]];
    const others = [...matrix.termsOf(equality)].filter(([other]) => other !== node);
    matrix.remove(equality);
    for (const row of [...matrix.rowsOf(node)]) matrix.cancel(node, row, equality);
    for (const [other, factor] of others) cost[other] = cleanSum(cost[other], -cost[node] * (factor / pivot));
    this.offset += cost[node] * (total / pivot);
    cost[node] = 0;
    this.substitutions.push({ node, pivot, others, total });
  }
}

/** One end of a row's activity without one term's share of it, or `none` where that is not known. */
function without(finite: number, infiniteTerms: number, term: number, none: number): number {
  if (infiniteTerms > +(term === none) || Math.abs(finite) > LARGEST_ACTIVITY) return none;
  return term === none ? finite : finite - term;
}

/** Gives the substituted nodes their values, in the order listed. */
function restorer(domains: Domains, substitutions: readonly Substitution[]): Reduction['restore'] {
  return (values) => {
    const restored = values.slice();
    for (const { node, pivot, others, total } of substitutions) {
      let rest = total;
      for (const [other, factor] of others) rest -= factor * restored[other];
      restored[node] = domains.nearest(node, rest / pivot + 0);
    }
    return restored;
  };
}
