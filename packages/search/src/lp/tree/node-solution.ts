import type { Store } from '@oneway/models';
import type { DualSimplex } from '../simplex/dual-simplex.js';
import type { Candidate, Context, RoundingRule } from './rules.js';

/** A value this close to an integer is one. */
export const INTEGRALITY = 1e-6;

/** A fractional variable, as a rule sees it. */
export interface Ranked extends Candidate {
  isUp: boolean;
  score: number;
}

/** The optimum of the linear program at the node that a tree was last at. */
export class NodeSolution {
  readonly values: Float64Array;
  objective = 0;
  fractional: Ranked[] = [];

  constructor(
    private readonly store: Store,
    private readonly integers: Int32Array,
    private readonly context: Context,
  ) {
    this.values = new Float64Array(context.cost.length);
  }

  /** On the way, it keeps each whole integer within what its reduced cost allows below the cutoff. */
  read(simplex: DualSimplex, cutoff: number): void {
    const { store, values, integers } = this;
    const { domains } = store;
    const { lower, upper } = domains;
    values.set(simplex.values);
    const room = cutoff - (this.objective = simplex.objective);
    this.fractional = [];
    for (let at = 0; at < integers.length; at++) {
      const node = integers[at];
      if (lower[node] === upper[node]) continue;
      const value = values[node];
      if (simplex.isBasic(node)) {
        const below = domains.roundDown(node, value + INTEGRALITY);
        const above = domains.roundUp(node, value - INTEGRALITY);
        if (below < above)
          this.fractional.push({ node, below, fraction: (value - below) / (above - below), isUp: true, score: 0 });
        continue;
      }
      const cost = simplex.reducedCostOf(node);
      if (!(Math.abs(cost) * (upper[node] - lower[node]) > room) || room < 0) continue;
      if (cost > 0) store.restrict(node, -Infinity, value + room / cost + INTEGRALITY);
      else store.restrict(node, value + room / cost - INTEGRALITY, Infinity);
    }
    store.meter.work += 100 + integers.length + 30 * this.fractional.length;
  }

  /** The `count` fractional variables of the highest scores, of which a share is left to chance. */
  best(rule: RoundingRule, count: number, noise: number): Ranked[] {
    const { context, fractional } = this;
    let best = fractional[0];
    for (const each of fractional) {
      each.isUp = rule.goesUp(each, context);
      each.score = rule.score(each, each.isUp, context) * (1 + noise * context.random.float());
      if (each.score > best.score) best = each;
    }
    return count === 1 ? [best] : fractional.sort((a, b) => b.score - a.score).slice(0, count);
  }

  /** A guess at the best objective below the node, or below one side of a variable. */
  estimate(branched: Candidate, isUp: boolean): number {
    const { history, origin } = this.context;
    const rise = ({ node, fraction }: Candidate, goesUp: boolean): number =>
      (goesUp ? 1 - fraction : fraction) * history.pseudoCosts.of(origin[node], goesUp);
    let estimate = this.objective;
    for (const each of this.fractional)
      estimate += each === branched ? rise(each, isUp) : Math.min(rise(each, false), rise(each, true));
    return estimate;
  }

  /** The solution with each fractional variable rounded to a side on which no row can break, if all have one and that is below the cutoff. */
  roundedFreely(cutoff: number): Float64Array | undefined {
    const { locks, cost } = this.context;
    const { values, fractional } = this;
    const { domains } = this.store;
    if (fractional.some(({ node }) => locks.down[node] > 0 && locks.up[node] > 0)) return undefined;
    const free = ({ node, below }: Candidate): number =>
      locks.up[node] === 0 ? domains.roundUp(node, below + 1) : below;
    if (
      fractional.reduce((total, each) => total + cost[each.node] * (free(each) - values[each.node]), this.objective) >
      cutoff
    )
      return undefined;
    const rounded = values.slice();
    for (const each of fractional) rounded[each.node] = free(each);
    return rounded;
  }
}
