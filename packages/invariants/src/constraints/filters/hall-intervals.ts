import type { DomainStore, Filter, Reasons, View } from '@oneway/core';
import { byRefuting, type Denial } from '../../base/denial.js';
import { negated } from '../../base/filtering.js';
import { spanOf } from '../../base/intervals.js';

/** A sweep can take the square of the number of views, so there are no more than this. */
const MOST_VIEWS = 150;
/** With more values than this for each view, intervals are too seldom full to pay for the sweeps. */
const VALUES_PER_VIEW = 4;
/** It skips one more call between sweeps for each this many in a row that find nothing, up to a limit. Other filters catch what it must. */
const SWEEPS_PER_SKIP = 8;
const MOST_SKIPS = 30;
const FREE = -1;

/** Keeps the bounds of views that all differ out of each range of values that is filled by those within it. */
export function filterHallIntervals(store: DomainStore, xs: readonly View[]): void {
  const { lower, upper } = spanOf(xs.flatMap((x) => [store.min(x), store.max(x)]));
  const width = upper - lower + 1;
  if (xs.length < 3 || xs.length > MOST_VIEWS || width > VALUES_PER_VIEW * xs.length) return;
  store.addFilter(new HallIntervals(store, xs, lower, width));
  store.addFilter(new HallIntervals(store, xs.map(negated), -upper, width));
}

/**
 * Raises lower bounds. In the order of their upper bounds, the views each take their first free value (Glover, 1967). When a
 * view's upper bound is then taken, the run of taken values that ends there is a Hall interval. Values count from `origin`.
 */
class HallIntervals implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  readonly explain: (why: Reasons) => boolean;

  /** By view. */
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  /** The views by upper bound. It changes little from one sweep to the next. */
  private readonly order: Int32Array;
  /** By value: the view that took it, and the first value after the Hall interval around it, or 0. */
  private readonly owners: Int32Array;
  private readonly exits: Int32Array;
  private idleSweeps = 0;
  private skips = 0;

  constructor(
    private readonly store: DomainStore,
    private readonly xs: readonly View[],
    private readonly origin: number,
    width: number,
  ) {
    this.watches = { bounds: xs };
    this.explain = byRefuting(xs, (why) => this.refute(why));
    this.lows = new Int32Array(xs.length);
    this.highs = new Int32Array(xs.length);
    this.order = Int32Array.from(xs.keys());
    this.owners = new Int32Array(width);
    this.exits = new Int32Array(width);
  }

  run(): void {
    if (this.skips-- > 0) return;
    this.idleSweeps = this.sweep() ? 0 : this.idleSweeps + 1;
    this.skips = Math.min(MOST_SKIPS, Math.floor(this.idleSweeps / SWEEPS_PER_SKIP));
  }

  /** Whether it has narrowed anything, or failed. */
  private sweep(): boolean {
    const { store, lows, highs, owners, exits } = this;
    let hasNarrowed = false;
    this.start(store);
    exits.fill(0);
    for (let place = 0; place < lows.length && !store.hasFailed; place++) {
      const at = this.order[place];
      const exit = exits[lows[at]];
      if (!this.take(at, exit || lows[at])) return (store.fail(), true);
      if (exit > 0) store.atLeast(this.xs[at], this.origin + exit);
      hasNarrowed ||= exit > 0;
      for (let value = highs[at]; value >= 0 && owners[value] !== FREE; value--) exits[value] = highs[at] + 1;
    }
    return hasNarrowed;
  }

  /** Some range holds more views than values. */
  private refute(why: Denial): boolean {
    const { xs, lows, highs, owners, origin } = this;
    this.start(why);
    const stuck = this.order.find((at) => !this.take(at, lows[at]));
    if (stuck === undefined) return false;
    const last = highs[stuck];
    let first = lows[stuck];
    for (let value = last; value >= first; value--) first = Math.min(first, lows[owners[value]]);
    for (let value = first; value <= last + 1; value++) {
      const x = xs[value <= last ? owners[value] : stuck];
      why.atLeast(x, origin + first);
      why.atMost(x, origin + last);
    }
    return true;
  }

  /** Reads the bounds, sorts the views, and frees all values. */
  private start(domains: Pick<Denial, 'min' | 'max'>): void {
    const { xs, lows, highs, order, origin } = this;
    for (let place = 0; place < order.length; place++) {
      const at = order[place];
      lows[at] = domains.min(xs[at]) - origin;
      highs[at] = domains.max(xs[at]) - origin;
      let to = place;
      for (; to > 0 && highs[order[to - 1]] > highs[at]; to--) order[to] = order[to - 1];
      order[to] = at;
    }
    this.owners.fill(FREE);
    this.store.meter.work += order.length * (8 + (order.length >> 3));
  }

  /** Gives a view its first free value from this one on. False if it has none. */
  private take(at: number, value: number): boolean {
    const { owners, highs } = this;
    while (value <= highs[at] && owners[value] !== FREE) value++;
    if (value > highs[at]) return false;
    owners[value] = at;
    return true;
  }
}
