import type { DomainStore, Filter, Reasons, View } from '@oneway/core';
import { SMALL_DOMAIN } from '../base/filtering.js';

/** The number of different values is at least that among the fixed inputs, and at most the number of inputs less their repeats. */
export class FixedValuesFilter implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  /** The first input that is fixed to each value, and the other fixed inputs. */
  private readonly holders = new Map<number, number>();
  private readonly repeats: number[] = [];
  private readonly isHeld = (value: number): boolean => this.holders.has(value);

  constructor(
    private readonly store: DomainStore,
    private readonly xs: readonly View[],
    private readonly result: View,
  ) {
    this.watches = { fixed: xs, bounds: [result] };
  }

  run(): void {
    const { store, xs, result, holders } = this;
    this.gather(store);
    const [least, most] = [holders.size, xs.length - this.repeats.length];
    store.narrow(result, least, most);
    const [allowsNoNew, allowsNoRepeat] = [store.max(result) === least, store.min(result) === most];
    if (!allowsNoNew && !allowsNoRepeat) return;
    for (let at = 0; at < xs.length && !store.hasFailed; at++) {
      if (store.isFixed(xs[at])) continue;
      store.meter.work += 4 * least;
      if (allowsNoRepeat) for (const value of holders.keys()) store.remove(xs[at], value);
      else if (store.size(xs[at]) <= SMALL_DOMAIN) store.keep(xs[at], this.isHeld);
    }
  }

  explain(why: Reasons): boolean {
    const { xs, result, holders } = this;
    this.gather(why);
    const [least, most] = [why.raised(result), why.lowered(result)];
    if (!Number.isNaN(least)) return this.giveHolders(why, least);
    if (!Number.isNaN(most)) return this.giveRepeats(why, xs.length - most);
    for (let at = 0; at < xs.length; at++) {
      const value = why.removed(xs[at]);
      if (Number.isNaN(value)) continue;
      const holder = holders.get(value);
      if (holder === undefined && why.max(result) <= holders.size)
        return why.atMost(result) && this.giveHolders(why, why.max(result));
      if (holder !== undefined && !why.isFixed(xs[at]) && why.min(result) >= xs.length - this.repeats.length)
        return why.atLeast(result) && why.bounds(xs[holder]) && this.giveRepeats(why, xs.length - why.min(result));
    }
    return false;
  }

  private gather(domains: DomainStore | Reasons): void {
    const { xs, holders, repeats } = this;
    holders.clear();
    repeats.length = 0;
    for (let at = 0; at < xs.length; at++) {
      if (!domains.isFixed(xs[at])) continue;
      const value = domains.min(xs[at]);
      if (holders.has(value)) repeats.push(at);
      else holders.set(value, at);
    }
    this.store.meter.work += 6 * xs.length;
  }

  private giveHolders(why: Reasons, count: number): boolean {
    let left = count;
    for (const holder of this.holders.values()) if (left-- > 0) why.bounds(this.xs[holder]);
    return left <= 0;
  }

  private giveRepeats(why: Reasons, count: number): boolean {
    const { xs, holders, repeats } = this;
    if (count > repeats.length) return false;
    for (let at = 0; at < count; at++) {
      why.bounds(xs[repeats[at]]);
      why.bounds(xs[holders.get(why.min(xs[repeats[at]])) ?? 0]);
    }
    return true;
  }
}

/** It is at most the number of values that are left to any input. If it needs them all, a value's only taker gets it. */
export class ValuesLeftFilter implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  /** By value less `lowest`, the input that was last seen to have it, where the next look begins. */
  private readonly takers: Int32Array;

  /** No input is below `lowest` or above `highest`. */
  constructor(
    private readonly store: DomainStore,
    private readonly xs: readonly View[],
    private readonly result: View,
    private readonly lowest: number,
    private readonly highest: number,
  ) {
    this.watches = { values: xs, bounds: [result] };
    this.takers = new Int32Array(highest - lowest + 1);
  }

  run(): void {
    const { store, xs, result } = this;
    let left = 0;
    for (let value = this.lowest; value <= this.highest; value++) left += +(this.takerOf(store, value, -1) >= 0);
    store.atMost(result, left);
    if (store.min(result) < left) return;
    for (let value = this.lowest; value <= this.highest && !store.hasFailed; value++) {
      const taker = this.takerOf(store, value, -1);
      if (taker >= 0 && !store.isFixed(xs[taker]) && this.takerOf(store, value, taker) < 0)
        return store.narrow(xs[taker], value, value);
    }
  }

  explain(why: Reasons): boolean {
    const { xs, result } = this;
    const most = why.lowered(result);
    if (!Number.isNaN(most)) return this.giveLosses(why, most);
    for (let at = 0; at < xs.length; at++) {
      const [from, to] = [why.raised(xs[at]), why.lowered(xs[at])];
      if (Number.isNaN(from) && Number.isNaN(to)) continue;
      for (let value = this.lowest; value <= this.highest; value++) {
        if (!(value >= from || value <= to) || !why.has(xs[at], value) || this.takerOf(why, value, at) >= 0) continue;
        for (let other = 0; other < xs.length; other++) if (other !== at) why.without(xs[other], value);
        return why.atLeast(result) && this.giveLosses(why, why.min(result));
      }
    }
    return false;
  }

  /** An input other than `except` that has the value, or −1. */
  private takerOf(domains: DomainStore | Reasons, value: number, except: number): number {
    const { xs, takers } = this;
    const start = takers[value - this.lowest];
    for (let step = 0; step < xs.length; step++) {
      const at = (start + step) % xs.length;
      this.store.meter.work += 3;
      if (at !== except && domains.has(xs[at], value)) return (takers[value - this.lowest] = at);
    }
    return -1;
  }

  /** Gives values that no input has, until only `most` are left. */
  private giveLosses(why: Reasons, most: number): boolean {
    let left = this.takers.length;
    for (let value = this.lowest; value <= this.highest && left > most; value++) {
      if (this.takerOf(why, value, -1) >= 0) continue;
      for (const x of this.xs) why.without(x, value);
      left--;
    }
    for (const x of this.xs) {
      why.atLeast(x, this.lowest);
      why.atMost(x, this.highest);
    }
    return left <= most;
  }
}
