import { type Definition, type Interval, NO_NODE, rangeOfView } from '@oneway/core';
import type { Problem } from '@oneway/models';
import { capacityOf, type Packing } from './packing.js';

/** Sums of sizes and of costs are trusted to within this share. */
const ROUNDING = 1e-10;
/** In place of a bin, for a node that depends on several bins, or on something else. */
const SHARED = -1;

/** What follows for the objective from the number of bins that the items need. */
export interface PackingBound {
  /** No feasible assignment has a lower objective. Infinity: there is none. */
  readonly objective: number;
  /** Whether the objective is known to count the bins in use, and nothing else. */
  readonly isCount: boolean;
  /** By bin: what using it is known to cost. */
  readonly prices: Float64Array;
}

const totalOf = (numbers: Iterable<number>): number => [...numbers].reduce((total, own) => total + own, 0);

/** By dimension: what the bins must hold together, and what each can, both with rounding in favor of the packing. */
function demandsOf(problem: Problem, { dimensions }: Packing): { total: number; capacities: number[] }[] {
  return dimensions.map(({ sizes, limits, tolerance }) => ({
    total: totalOf(sizes) * (1 - ROUNDING),
    capacities: limits.map((limit) => Math.max(0, capacityOf(problem, limit) + tolerance) * (1 + ROUNDING)),
  }));
}

/** How many of the capacities, taken in order, cover a total. Infinity if all of them do not. */
function countToCover(capacities: readonly number[], total: number): number {
  let count = 0;
  for (let covered = 0; covered < total; covered += capacities[count++])
    if (count === capacities.length) return Infinity;
  return count;
}

/** The bins must cover the total size, and no two items of over half the largest capacity share one. */
export function leastBins(problem: Problem, packing: Packing): number {
  const counts = demandsOf(problem, packing).map(({ total, capacities }, at) => {
    capacities.sort((a, b) => b - a);
    const large = packing.dimensions[at].sizes.filter((size) => 2 * size > capacities[0]).length;
    return Math.max(countToCover(capacities, total), large);
  });
  const least = Math.max(Math.min(1, packing.itemCount), ...counts);
  return least > packing.binCount ? Infinity : least;
}

/** The ranges of the nodes that depend on one bin alone, given that it is empty, or that it is in use. */
class Ranges {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly binOf: Int32Array;

  constructor(problem: Problem, packing: Packing, isUsed: boolean) {
    const { domains, definitions } = problem;
    [this.lower, this.upper] = [domains.lower.slice(), domains.upper.slice()];
    this.binOf = new Int32Array(this.lower.length).fill(SHARED);
    for (const { sizes, limits, tolerance } of packing.dimensions) {
      const load = isUsed ? sizes.reduce((least, size) => Math.min(least, size), Infinity) : 0;
      limits.forEach((limit, bin) => {
        if (!limit || limit.node === NO_NODE) return;
        const least = (load - tolerance - limit.offset) / limit.scale;
        const safe = least - ROUNDING * (1 + Math.abs(least));
        this.narrow(limit.node, bin, { lower: domains.integer[limit.node] ? Math.ceil(safe) : safe, upper: Infinity });
      });
    }
    for (const row of packing.rows) {
      const { start, target, coefficient, upper, tolerance } = problem.rows;
      const most = (upper[row] + tolerance[row]) / coefficient[start[row]];
      if (problem.rows.length(row) === 1 && coefficient[start[row]] > 0)
        this.narrow(target[start[row]], SHARED, { lower: -Infinity, upper: most });
    }
    const binAt = new Map(packing.sets?.map((node, bin) => [node, bin]));
    for (const definition of definitions) {
      const bin = binAt.get(definition.inputs[0]?.node);
      const amounts = bin === undefined ? undefined : definition.invariant.itemAmounts?.();
      if (bin === undefined || amounts === undefined) this.derive(definition);
      else if (!isUsed) this.narrow(definition.node, bin, { lower: 0, upper: 0 });
      else this.narrow(definition.node, bin, { lower: this.leastTotal(amounts), upper: Infinity });
    }
  }

  /** The least that a node can add to the objective. */
  leastCost(node: number, cost: number): number {
    return cost * (cost > 0 ? this.lower : this.upper)[node];
  }

  private readonly leastTotals = new Map<ArrayLike<number>, number>();

  /** Of one item or more. */
  private leastTotal(amounts: ArrayLike<number> | number): number {
    const least =
      typeof amounts === 'number'
        ? amounts
        : (this.leastTotals.get(amounts) ?? Float64Array.from(amounts).reduce((a, b) => Math.min(a, b), Infinity));
    if (typeof amounts !== 'number') this.leastTotals.set(amounts, least);
    return least >= 0 ? least : -Infinity;
  }

  private derive({ node, inputs, invariant, kinds }: Definition): void {
    const bins = new Set(inputs.filter((view) => view.node !== NO_NODE).map((view) => this.binOf[view.node]));
    const [bin] = bins;
    if (kinds || bins.size !== 1 || bin === SHARED || !invariant.bounds) return;
    this.narrow(node, bin, invariant.bounds(inputs.map((view) => rangeOfView(view, this.lower, this.upper))));
  }

  private narrow(node: number, bin: number, { lower, upper }: Interval): void {
    this.binOf[node] = bin;
    if (lower > this.lower[node]) this.lower[node] = Math.min(lower, this.upper[node]);
    if (upper < this.upper[node]) this.upper[node] = Math.max(upper, this.lower[node]);
  }
}

/** The least that the greatest of the items' bins, or the number of different ones, can be, if a definition is either. */
function leastOfAll(problem: Problem, packing: Packing, { invariant, inputs }: Definition): number | undefined {
  const { views = [] } = packing;
  const byNode = new Map(inputs.map((view) => [view.node, view]));
  const shift = (byNode.get(views[0]?.node)?.offset ?? NaN) - views[0]?.offset;
  const readsAll = views.every(({ node, scale, offset }) => {
    const input = byNode.get(node);
    return node !== NO_NODE && input?.scale === scale && input.offset === offset + shift;
  });
  if (views.length === 0 || !readsAll) return undefined;
  if (invariant.countsDistinctValues) return leastBins(problem, packing);
  if (invariant.extremumSign?.() !== 1) return undefined;
  const firstBins = demandsOf(problem, packing).map(({ total, capacities }) => countToCover(capacities, total));
  return Math.max(leastBins(problem, packing), ...firstBins) - 1 + shift;
}

/** The least price of bins that cover a total, if a part of a bin could be had for a part of its price. */
function leastPriceToCover(prices: Float64Array, capacities: readonly number[], total: number): number {
  const useful = [...prices.keys()].filter((bin) => capacities[bin] > 0);
  const rateOf = (bin: number): number => prices[bin] / Math.min(total, capacities[bin]);
  let [price, left] = [0, total];
  for (const bin of total > 0 ? useful.sort((a, b) => rateOf(a) - rateOf(b)) : []) {
    price += rateOf(bin) * Math.min(left, capacities[bin]);
    left -= Math.min(left, capacities[bin]);
  }
  return price;
}

/** Each term of the objective is at least what its range allows, and those of enough bins are at least what they are in use. */
export function packingBound(problem: Problem, packing: Packing): PackingBound {
  const count = leastBins(problem, packing);
  if (count === Infinity) return { objective: Infinity, isCount: false, prices: new Float64Array(packing.binCount) };
  const [empty, used] = [false, true].map((isUsed) => new Ranges(problem, packing, isUsed));
  const [whenEmpty, whenUsed] = [0, 1].map(() => new Float64Array(packing.binCount));
  const definitionAt = new Map(problem.definitions.map((own) => [own.node, own]));
  const terms = [problem.objective.offset];
  let isCount = true;
  problem.objective.cost.forEach((cost, node) => {
    if (cost === 0) return;
    const [bin, definition] = [used.binOf[node], definitionAt.get(node)];
    if (bin === SHARED) {
      const least = cost > 0 && definition ? leastOfAll(problem, packing, definition) : undefined;
      terms.push(least === undefined ? used.leastCost(node, cost) : cost * least);
      isCount &&= least !== undefined;
    } else {
      whenEmpty[bin] += empty.leastCost(node, cost);
      whenUsed[bin] += used.leastCost(node, cost);
      isCount &&= used.lower[node] === used.upper[node];
    }
  });
  const prices = whenUsed.map((own, bin) => Math.max(0, own - whenEmpty[bin]));
  const covers = demandsOf(problem, packing).map(({ total, capacities }) =>
    leastPriceToCover(prices, capacities, total),
  );
  terms.push(Math.max(totalOf(prices.slice().sort().subarray(0, count)), ...covers));
  whenUsed.forEach((own, bin) => terms.push(Math.min(own, whenEmpty[bin])));
  const objective = totalOf(terms) - ROUNDING * totalOf(terms.slice(1).map(Math.abs));
  return {
    objective: Number.isFinite(objective) ? objective : -Infinity,
    prices,
    isCount: isCount && prices.every((price) => price === prices[0]),
  };
}
