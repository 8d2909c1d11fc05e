import type { DomainStore, Filter, Filtering, Hull, Interval, Reasons, View } from '@oneway/core';
import { avoids } from './absences.js';
import { byRefuting, type Denial } from './denial.js';
import { LARGEST_EXACT } from './filtering.js';

/** A function is tried with each value of its last open input, if that has this few. */
const MOST_TRIED = 100;

/** Filters `result = f(inputs)` by the function's hull. */
export function filterByHull(store: DomainStore, inputs: readonly View[], result: View, hull: Hull): Filtering {
  store.addFilter(new HullFilter(store, inputs, result, hull));
  return Math.max(store.max(result), -store.min(result)) <= LARGEST_EXACT ? 'exact' : 'partial';
}

type Side = 'lower' | 'upper';
type Box = Record<Side, number>[];
const SIDES = ['lower', 'upper'] as const;

const withinExact = (value: number): number => Math.max(-LARGEST_EXACT, Math.min(LARGEST_EXACT, value));

/** It cuts off the ends of an input over which the hull misses the result, and explains by the widest box that misses it. */
class HullFilter implements Filter {
  readonly watches: Filter['watches'];
  readonly explain: (why: Reasons) => boolean;

  /** The inputs' bounds at first, and those that are being tried. */
  private readonly widest: Box;
  private readonly box: Box;
  /** The range of the result that is to be missed. */
  private floor = 0;
  private ceiling = 0;

  constructor(
    private readonly store: DomainStore,
    private readonly inputs: readonly View[],
    private readonly result: View,
    private readonly hull: Hull,
  ) {
    const views = [result, ...inputs];
    this.watches = { bounds: views };
    this.explain = byRefuting(views, (why) => this.refute(why));
    this.widest = inputs.map((input) => ({ lower: store.min(input), upper: store.max(input) }));
    this.box = this.widest.map((range) => ({ ...range }));
  }

  run(): void {
    const { store, inputs, result, hull } = this;
    const lone = this.read(store);
    if (hull.isJagged && lone >= 0 && store.size(inputs[lone]) <= MOST_TRIED) return this.tryEach(lone);
    const { lower, upper } = this.range();
    store.narrow(result, lower, upper);
    if (!hull.isQuick || store.hasFailed || (lower >= this.floor && upper <= this.ceiling)) return;
    for (let input = 0; input < inputs.length; input++) {
      store.atLeast(inputs[input], this.shave(input, 'lower', 'upper', 1));
      store.atMost(inputs[input], this.shave(input, 'upper', 'lower', -1));
    }
  }

  private tryEach(input: number): void {
    const { store, result } = this;
    let least = Infinity;
    let most = -Infinity;
    store.keep(this.inputs[input], (tried) => {
      const value = this.valueWith(input, tried);
      if (!store.has(result, value)) return false;
      least = Math.min(least, value);
      most = Math.max(most, value);
      return true;
    });
    if (least > most) store.fail();
    else store.narrow(result, least, most);
  }

  /** The first value from one end of an input, going in steps of 1 or −1, that is not shown to miss the result. */
  private shave(input: number, end: Side, other: Side, step: number): number {
    const range = this.box[input];
    const far = range[other];
    if (range[end] === far) return far;
    range[other] = withinExact(range[end]);
    const bound = this.misses() ? this.stretch(range, other, withinExact(far)) + step : range[end];
    range[other] = far;
    return bound;
  }

  /** Moves one side of a box that misses the result towards a limit, for as long as it does, and returns where that is. */
  private stretch(range: Box[number], side: Side, limit: number): number {
    let good = range[side];
    const step = Math.sign(limit - good);
    // Most often it cannot move at all, so the first try is the next value.
    for (let bad = limit + step, next = good + step; next !== good; next = good + Math.trunc((bad - good) / 2)) {
      range[side] = next;
      if (this.misses()) good = next;
      else bad = next;
    }
    return (range[side] = good);
  }

  private refute(why: Denial): boolean {
    const { inputs, result } = this;
    const lone = this.read(why);
    const { lower, upper } = this.range();
    if (lower > this.ceiling || upper < this.floor) return this.giveWidestBox(why, lower > this.ceiling);
    for (let input = 0; input < inputs.length; input++) if (input !== lone) why.bounds(inputs[input]);
    if (lone < 0) return lower === upper && !why.has(result, lower) && why.without(result, lower);
    const [x, widest] = [inputs[lone], this.widest[lone]];
    const isAvoided = (tried: number): boolean =>
      tried >= widest.lower && tried <= widest.upper && why.allows(result, this.valueWith(lone, tried));
    const isNarrow = why.max(x) - why.min(x) <= 2 * MOST_TRIED;
    return isNarrow && !isAvoided(why.min(x)) && !isAvoided(why.max(x)) && avoids(why, x, isAvoided);
  }

  /** Drops the bounds that are not needed to stay on one side of the result, and loosens the others. */
  private giveWidestBox(why: Denial, isAbove: boolean): boolean {
    const { inputs, result, box, widest } = this;
    if (isAbove) this.floor = -Infinity;
    else this.ceiling = Infinity;
    for (let passes = this.hull.isQuick ? 2 : 1, pass = 0; pass < passes; pass++) {
      for (let input = 0; input < inputs.length; input++) {
        for (const side of SIDES) {
          const bound = box[input][side];
          const isSupposed = !why.allows(inputs[input], side === 'lower' ? bound - 1 : bound + 1);
          if (isSupposed || bound === widest[input][side]) continue;
          if (pass === 0) {
            box[input][side] = widest[input][side];
            if (!this.misses()) box[input][side] = bound;
          } else if (Math.abs(bound) < LARGEST_EXACT) this.stretch(box[input], side, withinExact(widest[input][side]));
        }
      }
    }
    inputs.forEach((x, input) => why.atLeast(x, box[input].lower) && why.atMost(x, box[input].upper));
    const { lower, upper } = this.range();
    return isAbove
      ? why.atMost(result, Math.max(this.ceiling, withinExact(lower) - 1))
      : why.atLeast(result, Math.min(this.floor, withinExact(upper) + 1));
  }

  /** Reads all the bounds. Returns the open input if there is just one, and otherwise −1. */
  private read(domains: Pick<Denial, 'min' | 'max'>): number {
    const { inputs, box } = this;
    let open = 0;
    let last = -1;
    for (let input = 0; input < inputs.length; input++) {
      box[input].lower = domains.min(inputs[input]);
      box[input].upper = domains.max(inputs[input]);
      if (box[input].lower === box[input].upper) continue;
      open++;
      last = input;
    }
    this.floor = domains.min(this.result);
    this.ceiling = domains.max(this.result);
    return open === 1 ? last : -1;
  }

  private valueWith(input: number, value: number): number {
    this.box[input].lower = this.box[input].upper = value;
    return this.range().lower;
  }

  private misses(): boolean {
    const { lower, upper } = this.range();
    return lower > this.ceiling || upper < this.floor;
  }

  private range(): Interval {
    this.store.meter.work += (this.hull.isQuick ? 6 : 50) * this.box.length;
    return this.hull.over(this.box);
  }
}
