import { InputError, Random } from 'oneway';
import { upTo } from '../common/grid.js';

// The parameters of the frb benchmarks.
/** n variables have n^α values each. */
const ALPHA = 0.8;
/** p, the share of the pairs of values that a constraint forbids. */
const TIGHTNESS = 0.25;
/** r, for r·n·ln n constraints. The phase transition is at r = −α / ln(1 − p). */
const DENSITY = -ALPHA / Math.log(1 - TIGHTNESS);

/** Two variables, and the pairs of values that they may not have. */
export interface BinaryConstraint {
  readonly x: number;
  readonly y: number;
  readonly forbidden: readonly (readonly [number, number])[];
}

/** A binary constraint satisfaction problem, whose variables go from 0 to `values − 1`. */
export interface BinaryCsp {
  readonly variables: number;
  readonly values: number;
  readonly constraints: readonly BinaryConstraint[];
}

/**
 * A forced-satisfiable instance of Model RB (Xu and Li, 2000) at its phase transition, with the random solution that was
 * planted in it. Constraints are drawn independently, so two of them can join the same variables.
 */
export function randomCsp(variables: number, seed: number): BinaryCsp & { readonly planted: readonly number[] } {
  if (!Number.isInteger(variables) || variables < 2) {
    throw new InputError(`Model RB: the number of variables is ${variables}, but must be a whole number of at least 2`);
  }
  const random = new Random(seed);
  const values = Math.round(variables ** ALPHA);
  const planted = upTo(variables).map(() => random.below(values));
  const pairs = upTo(values).flatMap((a) => upTo(values).map((b) => [a, b] as const));
  const constraints = upTo(Math.round(DENSITY * variables * Math.log(variables))).map(() => {
    const x = random.below(variables);
    const y = (x + 1 + random.below(variables - 1)) % variables;
    const unplanted = pairs.filter(([a, b]) => a !== planted[x] || b !== planted[y]);
    return { x, y, forbidden: random.shuffle(unplanted).slice(0, Math.round(TIGHTNESS * pairs.length)) };
  });
  return { variables, values, constraints, planted };
}
