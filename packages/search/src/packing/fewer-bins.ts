import { SOFT } from '@oneway/core';
import { beforeHeavyWork } from '../framework/heavy.js';
import { limitsOf, type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Bins } from './bins.js';
import { leastBins } from './bound.js';
import { findPacking } from './find.js';
import { firstFit } from './first-fit.js';
import { LOOSE, type Packing } from './packing.js';
import { Repair } from './repair.js';
import { NOISE, SideRules } from './side-rules.js';

/** The first attempt to do without a bin has this many steps per item, and each that fails gives the next this many times more. */
const FIRST_STEPS = 6;
const PATIENCE = 1.15;
/** After a failure, this share of the other bins is emptied too. More leaves a dead end more surely, and takes longer to mend. */
const SHAKE = 0.3;

class FewerBins {
  private readonly bins: Bins;
  private readonly rules: SideRules | undefined;
  private readonly repair: Repair;
  private readonly all: readonly number[];

  constructor(
    private readonly search: Search,
    private readonly packing: Packing,
    private readonly prices: Float64Array,
  ) {
    this.bins = new Bins(search.problem, packing);
    this.rules = SideRules.of(search, packing);
    this.repair = new Repair(search, this.bins, this.rules);
    this.all = Array.from({ length: packing.binCount }, (_, bin) => bin);
  }

  *run(): Run {
    const { search, bins, packing } = this;
    const least = leastBins(search.problem, packing);
    const isFresh = search.once(FewerBins, () => ({ value: true }));
    if (isFresh.value || !search.best.feasible) yield* this.construct(least < Infinity);
    isFresh.value = false;
    // The bins that could be emptied without improving on the best assignment.
    const futile = new Set<number>();
    for (let [steps, failures] = [FIRST_STEPS * packing.itemCount, 0]; search.best.feasible && !search.isFinished;) {
      bins.place(packing.read(search.best.values));
      const used = this.all.filter((bin) => bins.isUsed(bin));
      const worthwhile = used.length > least ? yield* this.worthEmptying(used, futile) : [];
      if (worthwhile.length === 0) return;
      const bin = (bins.parking = worthwhile[failures % worthwhile.length]);
      for (const item of [...bins.contents[bin]]) bins.put(item, LOOSE);
      this.rules?.load(bins.assignment(search.best.values));
      const open = used.filter((other) => other !== bin);
      if (failures > 0) this.shake(open);
      if (!(yield* this.repair.run(open, steps))) [steps, failures] = [steps * PATIENCE, failures + 1];
      else if (!search.offer(bins.assignment(search.best.values))) futile.add(bin);
      else failures = 0;
      yield;
    }
  }

  private *construct(mayFit: boolean): Run {
    const { search, bins, rules, packing } = this;
    const order = yield* this.cheapestFirst();
    bins.parking = order[order.length - 1];
    rules?.load(bins.assignment(search.best.values));
    yield* firstFit(search, bins, order, rules);
    search.offer(bins.assignment(search.best.values));
    const isPlaceable = (item: number): boolean => order.some((bin) => packing.allows(bin, item));
    if (!mayFit || bins.loose.length === 0 || !bins.loose.every(isPlaceable)) return;
    let steps = FIRST_STEPS * packing.itemCount;
    for (; !(yield* this.repair.run(order, steps)); steps *= PATIENCE) this.shake(order);
    search.offer(bins.assignment(search.best.values));
  }

  private shake(open: readonly number[]): void {
    for (const bin of open) if (this.search.random.chance(SHAKE)) this.repair.empty(bin);
  }

  /** The bins by what it costs to put one item in them, for their volume. It leaves all items loose. */
  private *cheapestFirst(): Run<number[]> {
    const { search, bins, packing, all } = this;
    const prices = new Float64Array(all.length);
    bins.place(packing.pinnedTo);
    // The price of the bin where the loose items are kept shows only once they are kept elsewhere.
    for (const [parking, priced] of [[0, all.slice(1)] as const, [1, [0]] as const]) {
      bins.parking = parking;
      const state = this.stateWith(bins.assignment(search.best.values));
      for (const bin of priced) {
        const item = bins.loose.findLast((own) => packing.allows(bin, own));
        if (item === undefined || bins.isUsed(bin)) continue;
        bins.put(item, bin);
        if (state.probe(bins.moveFor(state, [item], [bin]))) prices[bin] = state.delta[SOFT];
        bins.put(item, LOOSE);
        if (search.shouldYield()) yield;
      }
    }
    const rateOf = (bin: number): number => prices[bin] / bins.volume[bin] || 0;
    return [...all].sort((a, b) => rateOf(a) - rateOf(b) || bins.volume[b] - bins.volume[a]);
  }

  /** The bins that have a price, or whose items would cost less in another. Those that save most for their load come first. */
  private *worthEmptying(used: readonly number[], futile: ReadonlySet<number>): Run<number[]> {
    const { search, bins } = this;
    const state = this.stateWith(search.best.values);
    const lightest = bins.lightestFirst(used);
    const spare = bins.spareRoom(used);
    const savings = new Map<number, number>();
    for (const bin of lightest) {
      const isNeeded = spare.some((room, at) => room < bins.capacities[bin * bins.width + at]);
      if (isNeeded || bins.isPinned[bin] === 1 || futile.has(bin)) continue;
      const [items, other] = [[...bins.contents[bin]], lightest[+(lightest[0] === bin)]];
      for (const item of items) bins.put(item, other);
      const probed = state.probe(bins.moveFor(state, items, [bin, other])) ? -state.delta[SOFT] : 0;
      for (const item of items) bins.put(item, bin);
      const saving = Math.max(probed, this.prices[bin]);
      if (saving > NOISE) savings.set(bin, saving / (bins.bulkIn(bin) + NOISE));
      if (search.shouldYield()) yield;
    }
    return [...savings].sort((a, b) => b[1] - a[1]).map(([bin]) => bin);
  }

  private stateWith(values: Float64Array): Search['state'] {
    this.search.load(values);
    return this.search.state;
  }
}

/**
 * Packs items into bins of limited capacity, and then does with one bin fewer for as long as that lowers the objective. The bins
 * are the sets of a `partition`, or those of a `binPacking`. It proves the bound that the total size gives, and ends at once on a
 * model without a packing.
 */
export function fewerBins(options: PartOptions = {}): Procedure {
  return procedure(
    'fewerBins',
    function* (search) {
      yield* beforeHeavyWork(search);
      const found = findPacking(search);
      if (!found) return;
      search.prove(search.resolution.roundUp(found.bound.objective));
      try {
        yield* new FewerBins(search, found.packing, found.bound.prices).run();
      } finally {
        search.load(search.best.values);
      }
    },
    limitsOf('fewerBins', options, {}),
  );
}
