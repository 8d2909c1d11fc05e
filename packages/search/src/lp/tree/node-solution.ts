import type { Store } from '@oneway/models';
import type { DualSimplex } from '../simplex/dual-simplex.js';
import type { Members, OrderedSets } from './ordered-sets.js';
import type { Candidate, Context, RoundingRule } from './rules.js';

/** A value this close to an integer is one. */
export const INTEGRALITY = 1e-6;

/** An integer with a wider range than this is a quantity, and no switch. */
const MANY_VALUES = 20;

/** A fractional variable, as a rule sees it. */
export interface Ranked extends Candidate {
  isUp: boolean;
  score: number;
  /** Where it stands for an ordered set: the members that going down, and going up, rule out. */
  readonly halves: readonly [Members, Members] | undefined;
}

const ranked = (node: number, below: number, fraction: number, halves?: Ranked['halves']): Ranked => ({
  node,
  below,
  fraction,
  isUp: true,
  score: 0,
  halves,
});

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
        if (below < above) this.fractional.push(ranked(node, below, (value - below) / (above - below)));
        continue;
      }
      const cost = simplex.reducedCostOf(node);
      if (!(Math.abs(cost) * (upper[node] - lower[node]) > room) || room < 0) continue;
      if (cost > 0) store.restrict(node, -Infinity, value + room / cost + INTEGRALITY);
      else store.restrict(node, value + room / cost - INTEGRALITY, Infinity);
    }
    store.meter.work += 100 + integers.length + 30 * this.fractional.length;
  }

  /** Lets each ordered set stand for its fractional members, under the name of its first. */
  group({ sets, setOf }: OrderedSets): void {
    const open = new Set(this.fractional.map(({ node }) => setOf[node]));
    this.fractional = this.fractional.filter(({ node }) => setOf[node] < 0);
    for (const set of open) if (set >= 0) this.fractional.push(this.halve(sets[set]));
  }

  /** Leaves out the sets and the integers of many values, unless nothing else is fractional. Like reals, they mostly follow the rest. */
  keepSwitches(): void {
    const { lower, upper } = this.store.problem.domains;
    const switches = this.fractional.filter(({ node, halves }) => !halves && upper[node] - lower[node] <= MANY_VALUES);
    if (switches.length > 0) this.fractional = switches;
  }

  /** Splits a set at the mean of the members in use, which has some of them on either side. */
  private halve({ nodes, unused }: Members): Ranked {
    const useOf = (at: number): number => Math.abs(this.values[nodes[at]] - unused);
    let [mean, above] = [0, 0];
    for (let at = 0; at < nodes.length; at++) mean += at * useOf(at);
    const split = Math.min(nodes.length - 1, Math.floor(mean) + 1);
    for (let at = split; at < nodes.length; at++) above += useOf(at);
    this.store.meter.work += 2 * nodes.length;
    return ranked(nodes[0], 0, Math.min(1 - INTEGRALITY, Math.max(INTEGRALITY, above)), [
      { nodes: nodes.subarray(split), unused },
      { nodes: nodes.subarray(0, split), unused },
    ]);
  }

  /** The `count` fractional variables of the highest scores, of which a share is left to chance. */
  best(rule: RoundingRule, count: number, noise: number): Ranked[] {
    const { context, fractional } = this;
    let best = fractional[0];
    for (const each of fractional) {
      each.isUp = each.halves ? goesToUpperHalf(each, each.halves[0], context) : rule.goesUp(each, context);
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

const goesToUpperHalf = (
  { fraction }: Candidate,
  { nodes, unused }: Members,
  { incumbent, random }: Context,
): boolean => (incumbent && random.chance(0.5) ? nodes.some((node) => incumbent[node] !== unused) : fraction >= 0.5);
