import { remember } from '@oneway/core';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Bins } from './bins.js';
import { LOOSE } from './packing.js';
import { NOISE, type SideRules } from './side-rules.js';
import { Subsets } from './subsets.js';

/** A step looks at up to this many loose items, items of one bin, and bins. More find better exchanges, and take longer. */
const LOOSE_SAMPLE = 10;
const BIN_SAMPLE = 6;
const BINS_PER_STEP = 200;
/** So many bins are kept empty until the loose items fit into them. More offer more exchanges, and are harder to fill. */
const RESERVE = 2;
const FINISHING_TRIES = 10;
/** What a loose item's weight grows by at each step, as a share of the mean first weight. More roams further. */
const WEIGHT_STEP = 1e-4;
/** An item stays in its new bin for from 1 to this many steps. */
const TENURE = 3;
/** The weights go back to the items' bulks after this many steps per item, before they drown the differences of size. */
const FORGETTING = 2;

/**
 * Finds room for the loose items without overloading a bin. A step makes the exchange of up to three loose items for up to three
 * of one bin that leaves the least weight loose, as in Buljubašić and Vasquez (2016). Items that stay loose grow heavier.
 */
export class Repair {
  /** By item: the first item of the same sizes. Those share a weight, unless side rules tell them apart. */
  private readonly kindOf: Int32Array;
  private readonly firstWeights: Float64Array;
  private readonly weights: Float64Array;
  private readonly tabuUntil: Float64Array;
  private readonly coming: Subsets;
  private readonly leaving: Subsets;
  /** The coming subsets by their size in the first dimension, with that size, and the greatest weight up to each. */
  private readonly order: Int32Array;
  private readonly orderedSizes: Float64Array;
  private readonly heaviest: Float64Array;
  /** The best exchange of this step. */
  private gain = 0;
  private bin = LOOSE;
  private items: number[] = [];
  private candidate: number[] = [];
  private steps = 0;

  constructor(
    private readonly search: Search,
    private readonly bins: Bins,
    private readonly rules: SideRules | undefined,
  ) {
    const { bulk, sizes, width } = bins;
    const kinds = new Map<string, number>();
    this.kindOf = Int32Array.from(bulk, (_, item) =>
      rules ? item : remember(kinds, sizes.subarray(item * width, (item + 1) * width).join(), () => item),
    );
    const mean = bulk.reduce((total, own) => total + own, 0) / bulk.length || 1;
    this.firstWeights = bulk.map((own) => own / mean);
    this.weights = this.firstWeights.slice();
    this.tabuUntil = new Float64Array(bulk.length);
    [this.coming, this.leaving] = [LOOSE_SAMPLE, BIN_SAMPLE].map((most) => new Subsets(bins, most));
    this.order = new Int32Array(this.coming.weights.length);
    [this.orderedSizes, this.heaviest] = [0, 1].map(() => new Float64Array(this.order.length));
  }

  /** Returns whether all the items are in the open bins within so many steps. */
  *run(open: readonly number[], steps: number): Run<boolean> {
    const { search, bins } = this;
    const lightest = bins.lightestFirst(open).slice(0, Math.min(RESERVE, open.length >> 2));
    const reserve = lightest.filter((bin) => this.empty(bin));
    const others = open.filter((bin) => !reserve.includes(bin));
    for (let step = 0; step < steps; step++) {
      if (step % (FORGETTING * this.weights.length) === 0) this.weights.set(this.firstWeights);
      if (this.finishIn(reserve)) return true;
      this.step(others);
      search.pass();
      if (search.shouldYield()) yield;
    }
    return bins.loose.length === 0;
  }

  /** Makes the items of a bin loose, unless the side rules object. */
  empty(bin: number): boolean {
    const items = [...this.bins.contents[bin]];
    if (!this.isHarmless(items, bin)) return false;
    this.exchange(items, bin);
    this.rules?.commit(this.bins, items, bin);
    return true;
  }

  /** Tries to fit all the loose items into the reserve, in a few random orders. The side rules have the last word. */
  private finishIn(reserve: readonly number[]): boolean {
    const { bins, search } = this;
    if (bins.loose.length === 0) return true;
    if (!bins.haveRoom(reserve)) return false;
    const items = [...bins.loose];
    for (let tried = 0; tried < FINISHING_TRIES; tried++) {
      search.clock.work += 20 * items.length;
      for (const item of search.random.shuffle(items)) {
        const bin = reserve.find((own) => bins.fits(item, own));
        if (bin === undefined) break;
        bins.put(item, bin);
      }
      if (bins.loose.length === 0 && (this.rules?.probe(bins, items, reserve) ?? 0) <= NOISE) return true;
      for (const item of items) bins.put(item, LOOSE);
    }
    return false;
  }

  private step(open: readonly number[]): void {
    const { bins, weights, kindOf } = this;
    const { random } = this.search;
    this.steps++;
    this.gain = -Infinity;
    this.bin = LOOSE;
    this.listComing();
    const first = random.below(open.length);
    for (let at = Math.min(open.length, BINS_PER_STEP); at > 0; at--) this.examine(open[(first + at) % open.length]);
    if (this.bin !== LOOSE) {
      this.exchange(this.items, this.bin);
      this.rules?.commit(bins, this.items, this.bin);
      for (const item of this.items) this.tabuUntil[item] = this.steps + 1 + random.below(TENURE);
    }
    for (const item of bins.loose) weights[kindOf[item]] += WEIGHT_STEP;
  }

  private listComing(): void {
    const { coming, order, orderedSizes, heaviest, search } = this;
    const { loose, width } = this.bins;
    coming.clear();
    for (let at = coming.sample(loose, search.random) - 1; at >= 0; at--)
      coming.add(loose[at], this.weights[this.kindOf[loose[at]]]);
    for (let subset = 0; subset < coming.count; subset++) {
      const size = coming.sizes[subset * width];
      let at = subset;
      for (; at > 0 && orderedSizes[at - 1] > size; at--) {
        order[at] = order[at - 1];
        orderedSizes[at] = orderedSizes[at - 1];
      }
      order[at] = subset;
      orderedSizes[at] = size;
    }
    for (let at = 1; at < coming.count; at++) heaviest[at] = Math.max(heaviest[at - 1], coming.weights[order[at]]);
    search.clock.work += coming.count * (4 + (coming.count >> 2));
  }

  private examine(bin: number): void {
    const { leaving, coming, order, heaviest, search } = this;
    const { contents, capacities, loads, width } = this.bins;
    const items = contents[bin];
    leaving.clear();
    for (let at = leaving.sample(items, search.random) - 1; at >= 0; at--)
      if (this.tabuUntil[items[at]] < this.steps) leaving.add(items[at], this.weights[this.kindOf[items[at]]]);
    const room = capacities[bin * width] - loads[bin * width];
    for (let out = 0; out < leaving.count; out++) {
      const lost = leaving.weights[out];
      if (heaviest[coming.count - 1] - lost <= this.gain) continue;
      for (
        let at = this.lastWithin(room + leaving.sizes[out * width]);
        at > 0 && heaviest[at] - lost > this.gain;
        at--
      ) {
        const gain = coming.weights[order[at]] - lost;
        search.clock.work += 3;
        if (gain > this.gain && order[at] > 0 && this.fits(bin, out, order[at]))
          this.consider(bin, out, order[at], gain);
      }
    }
    search.clock.work += 8 * leaving.count;
  }

  /** The last place in `order` of a subset of at most this size. */
  private lastWithin(size: number): number {
    let low = 0;
    for (let high = this.coming.count - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (this.orderedSizes[middle] <= size) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private fits(bin: number, out: number, into: number): boolean {
    const { capacities, loads, width } = this.bins;
    for (let at = 1; at < width; at++) {
      const growth = this.coming.sizes[into * width + at] - this.leaving.sizes[out * width + at];
      if (loads[bin * width + at] + growth > capacities[bin * width + at]) return false;
    }
    return true;
  }

  private consider(bin: number, out: number, into: number, gain: number): void {
    const { candidate, kindOf } = this;
    candidate.length = 0;
    this.coming.listInto(candidate, into);
    const count = candidate.length;
    this.leaving.listInto(candidate, out);
    for (let at = 0; at < count; at++) {
      if (!this.bins.packing.allows(bin, candidate[at])) return;
      for (let other = count; other < candidate.length; other++)
        if (kindOf[candidate[at]] === kindOf[candidate[other]]) return;
    }
    if (!this.isHarmless(candidate, bin)) return;
    this.gain = gain;
    this.bin = bin;
    this.candidate = this.items;
    this.items = candidate;
  }

  private isHarmless(items: readonly number[], bin: number): boolean {
    if (!this.rules) return true;
    this.exchange(items, bin);
    const harm = this.rules.probe(this.bins, items, [bin]);
    this.exchange(items, bin);
    return harm <= NOISE;
  }

  /** Those of the items that are loose go into the bin, and the others come out. Doing that twice changes nothing. */
  private exchange(items: readonly number[], bin: number): void {
    for (const item of items) this.bins.put(item, this.bins.binOf[item] === LOOSE ? bin : LOOSE);
  }
}
