import { type Domains, WIDEST_HORIZON } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import type { Problem } from '@oneway/models';

/** HiGHS drops a coefficient up to the first of these, refuses one from the second, and takes the third for infinite. */
const TOO_SMALL = 1e-9;
const TOO_LARGE = 1e15;
export const HIGHS_INFINITY = 1e20;
/** A row is scaled up to keep its small coefficients only while its largest stays below this. */
const LARGEST_SCALED = 1e6;
/** A term that stays within this share of its row's tolerance does not matter. */
const NEGLIGIBLE_SHARE = 0.01;

/** A problem with numbers that HiGHS takes, and how it differs from the one that it stands for. */
export interface Conditioned {
  readonly problem: Problem;
  /** The power of two by which each row was multiplied. */
  readonly rowScales: Float64Array;
  /** Whether every feasible assignment is still feasible. */
  readonly isRelaxation: boolean;
  /** Whether it has lost a finite limit or a term that matters, so that it may allow more. */
  readonly isLooser: boolean;
}

/** A limit, or else the infinity on its side if it lies `far` or more out, or is too large for HiGHS. */
export function nearOrNone(limit: number, side: number, far: number): number {
  return side * limit >= far || Math.abs(limit) >= HIGHS_INFINITY ? side * Infinity : limit;
}

/**
 * Scales the rows whose coefficients HiGHS would not take, and drops the round-off that is then still too small. It
 * also drops limits that are `far` out, since a vertex there has no digits left for the rest of a row.
 */
export function conditioned(problem: Problem, far = WIDEST_HORIZON): Conditioned {
  const { rows } = problem;
  let [isRelaxation, isLooser] = [true, false];
  const near = (limit: number, side: number): number => {
    const kept = nearOrNone(limit, side, far);
    isLooser ||= kept !== limit;
    return kept;
  };
  const domains = problem.domains.copy();
  domains.lower.set(domains.lower.map((bound) => near(bound, -1)));
  domains.upper.set(domains.upper.map((bound) => near(bound, 1)));
  const builder = new RowsBuilder();
  const rowScales = rows.lower.map((lower, row) => {
    const [scale, upper] = [scaleOf(problem, row), rows.upper[row]];
    let [least, most] = [0, 0];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      const [node, coefficient] = [rows.target[entry], rows.coefficient[entry]];
      if (Math.abs(coefficient * scale) > TOO_SMALL) builder.addTerm(node, coefficient * scale);
      else {
        const ends = endsOf(problem.domains, node, coefficient);
        [least, most] = [least + Math.min(0, ...ends), most + Math.max(0, ...ends)];
      }
    }
    const negligible = NEGLIGIBLE_SHARE * rows.tolerance[row];
    isRelaxation &&= (upper === Infinity || -least <= negligible) && (lower === -Infinity || most <= negligible);
    isLooser ||= most - least > negligible;
    const [tolerance, price] = [rows.tolerance[row] * scale, rows.price[row] / scale];
    builder.finish(near(lower * scale, -1), near(upper * scale, 1), tolerance, rows.level[row], price);
    return scale;
  });
  return { problem: { ...problem, domains, rows: builder.build() }, rowScales, isRelaxation, isLooser };
}

function endsOf({ lower, upper }: Domains, node: number, coefficient: number): number[] {
  return [coefficient * lower[node], coefficient * upper[node]];
}

function scaleOf({ rows, domains }: Problem, row: number): number {
  let [smallest, largest] = [Infinity, 0];
  for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
    const size = Math.abs(rows.coefficient[entry]);
    largest = Math.max(largest, size);
    if (size > TOO_SMALL) continue;
    const reach = Math.max(...endsOf(domains, rows.target[entry], size).map(Math.abs));
    if (reach > NEGLIGIBLE_SHARE * rows.tolerance[row]) smallest = Math.min(smallest, size);
  }
  const powerOfTwo = (scale: number): number => 2 ** Math.ceil(Math.log2(scale));
  if (largest >= TOO_LARGE) return powerOfTwo(LARGEST_SCALED / largest);
  if (smallest === Infinity) return 1;
  const keepsAll = (2 * TOO_SMALL) / smallest;
  return powerOfTwo(Math.max(1, 1 / largest, keepsAll * largest < LARGEST_SCALED ? keepsAll : 1));
}
