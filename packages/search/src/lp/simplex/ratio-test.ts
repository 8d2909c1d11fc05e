import type { SparseVector } from './sparse-vector.js';
import { AT_LOWER, AT_UPPER, DUAL_TOLERANCE, FREE, PRIMAL_TOLERANCE, type Vertex } from './vertex.js';

/** Smaller entries of the pivot row are taken for zeros. */
export const SMALLEST_PIVOT = 1e-7;
/** A long step is cut short rather than end on a pivot below this share of one that it has passed. */
const STEADY_SHARE = 0.05;
/** The candidates are narrowed down in batches, each of which reaches this many times as far as the last. */
const BATCH_GROWTH = 8;

/**
 * Chooses the variable that enters the basis: with the tolerance of Harris (1973), and passing over variables that can jump to
 * their other bound instead, for as long as that pays (Fourer, 1994).
 */
export class RatioTest {
  /** The candidates, of which the first `jumps` jump to their other bound. */
  readonly variables: Int32Array;
  jumps = 0;
  /** Per variable: how fast its reduced cost nears 0, and how far it is from there. */
  private readonly rate: Float64Array;
  private readonly slack: Float64Array;

  constructor(private readonly vertex: Vertex) {
    const total = vertex.values.length;
    this.variables = new Int32Array(total);
    [this.rate, this.slack] = [new Float64Array(total), new Float64Array(total)];
  }

  /** −1 if no variable can make up for the leaving one's excess, so that the program is infeasible. */
  choose(pivotRow: SparseVector, excess: number): number {
    const { variables, rate } = this;
    const count = this.narrow(this.collect(pivotRow, Math.sign(excess)), Math.abs(excess));
    let chosen = -1;
    let slope = Math.abs(excess);
    for (let from = 0; from < count && slope > PRIMAL_TOLERANCE;) {
      const to = this.gather(from, count, this.reach(from, count));
      let steadiest = variables[from];
      for (let at = from + 1; at < to; at++) if (rate[variables[at]] > rate[steadiest]) steadiest = variables[at];
      if (chosen < 0 || rate[steadiest] > STEADY_SHARE * Math.min(1, rate[chosen])) {
        chosen = steadiest;
        this.jumps = from;
      }
      slope -= this.relief(from, to);
      from = to;
    }
    return slope > PRIMAL_TOLERANCE ? -1 : chosen;
  }

  private collect({ values, places, size }: SparseVector, sign: number): number {
    const { status, reducedCosts } = this.vertex;
    const { variables, rate, slack } = this;
    let count = 0;
    for (let at = 0; at < size; at++) {
      const variable = places[at];
      const entry = sign * values[variable];
      const direction = entry > 0 ? AT_LOWER : AT_UPPER;
      if ((status[variable] !== direction && status[variable] !== FREE) || direction * entry < SMALLEST_PIVOT) continue;
      variables[count++] = variable;
      rate[variable] = direction * entry;
      slack[variable] = direction * reducedCosts[variable];
    }
    return count;
  }

  /** Moves those candidates to the front among which the step must end, and counts them. */
  private narrow(count: number, slope: number): number {
    let kept = 0;
    for (let step = 0; kept < count && slope > PRIMAL_TOLERANCE;) {
      step = BATCH_GROWTH * Math.max(step, this.reach(kept, count));
      const to = this.gather(kept, count, step);
      slope -= this.relief(kept, to);
      kept = to;
    }
    return kept;
  }

  /** The longest step after which none of these reduced costs is wrong by more than the tolerance. */
  private reach(from: number, to: number): number {
    const { variables, rate, slack } = this;
    let step = Infinity;
    for (let at = from; at < to; at++) {
      const room = Math.max(slack[variables[at]], -DUAL_TOLERANCE / 2) + DUAL_TOLERANCE;
      if (room < step * rate[variables[at]]) step = room / rate[variables[at]];
    }
    return step * (1 + 1e-12);
  }

  /** Moves those that a step passes to the front of the stretch, and returns where they end. */
  private gather(from: number, to: number, step: number): number {
    const { variables, rate, slack } = this;
    for (let at = from; at < to; at++) {
      const variable = variables[at];
      if (slack[variable] > step * rate[variable]) continue;
      variables[at] = variables[from];
      variables[from++] = variable;
    }
    return from;
  }

  /** How much of the excess goes if all of these jump. */
  private relief(from: number, to: number): number {
    const { lower, upper } = this.vertex;
    const { variables, rate } = this;
    let total = 0;
    for (let at = from; at < to; at++) total += rate[variables[at]] * (upper[variables[at]] - lower[variables[at]]);
    return total;
  }
}
