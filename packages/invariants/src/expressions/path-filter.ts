import type { DomainStore, Filter, Reasons, View } from '@oneway/core';
import { negated, SMALL_DOMAIN } from '../base/filtering.js';

/** An automaton with a cost on each transition. Its states are numbered, and the start is 0. */
export interface WeightedAutomaton {
  readonly stateCount: number;
  readonly accepting: readonly number[];
  readonly source: Int32Array;
  readonly label: Float64Array;
  readonly destination: Int32Array;
  readonly cost: Float64Array;
}

/**
 * `sign × result` is at least the shortest accepted path through the unfolded automaton, with each cost times `sign` (Demassey
 * and others, 2006). A result of `rejected` stands for no accepted path.
 */
export class PathFilter implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  private readonly total: View;
  private readonly cost: Float64Array;
  /** Each value that the automaton reads, with its transitions. */
  private readonly arcsOf = new Map<number, number[]>();
  /** By `position × stateCount + state`, the shortest paths from the start and to acceptance. */
  private readonly toReach: Float64Array;
  private readonly toFinish: Float64Array;

  constructor(
    private readonly store: DomainStore,
    private readonly xs: readonly View[],
    private readonly automaton: WeightedAutomaton,
    private readonly result: View,
    private readonly sign: number,
    private readonly rejected: number,
  ) {
    this.watches = { values: xs, bounds: [result] };
    this.total = sign > 0 ? result : negated(result);
    this.cost = automaton.cost.map((cost) => sign * cost);
    automaton.label.forEach((value, arc) => this.arcsOf.get(value)?.push(arc) ?? this.arcsOf.set(value, [arc]));
    this.toReach = new Float64Array((xs.length + 1) * automaton.stateCount);
    this.toFinish = this.toReach.slice();
  }

  run(): void {
    const { store, xs, total, rejected } = this;
    const mustAccept = store.max(this.result) < rejected;
    if (this.sign < 0 && !mustAccept) return;
    const shortest = this.measureBack(store, -1, 0);
    store.atLeast(total, Math.min(shortest, store.max(total) + 1, this.sign > 0 ? rejected : Infinity));
    if (!mustAccept) return;
    this.toReach.fill(Infinity)[0] = 0;
    for (let at = 0; at < xs.length && !store.hasFailed; at++) {
      const limit = store.max(total);
      if (store.size(xs[at]) <= SMALL_DOMAIN) store.keep(xs[at], (value) => this.shortestThrough(at, value) <= limit);
      for (const value of this.arcsOf.keys()) if (store.has(xs[at], value)) this.extend(at, value);
    }
  }

  explain(why: Reasons): boolean {
    const { xs, total } = this;
    if (this.sign < 0) why.atMost(this.result, this.rejected - 1);
    const least = why.raised(total);
    if (!Number.isNaN(least)) return this.measureBack(why, -1, 0) >= least && this.giveCut(why, least - 1, -1, 0);
    const limit = why.max(total);
    for (let at = 0; at < xs.length; at++) {
      const value = why.removed(xs[at]);
      if (!Number.isNaN(value) && this.measureBack(why, at, value) > limit)
        return why.atMost(total, limit) && this.giveCut(why, limit, at, value);
    }
    return false;
  }

  /** Fills `toFinish`, with the input at `pinned` held at a value, and returns the shortest path. */
  private measureBack(domains: DomainStore | Reasons, pinned: number, pinnedValue: number): number {
    const { xs, toFinish, cost } = this;
    const { stateCount, accepting, source, destination } = this.automaton;
    toFinish.fill(Infinity);
    for (const state of accepting) toFinish[xs.length * stateCount + state] = 0;
    for (let at = xs.length - 1, layer = at * stateCount; at >= 0; at--, layer -= stateCount) {
      for (const [value, arcs] of this.arcsOf) {
        if (at === pinned ? value !== pinnedValue : !domains.has(xs[at], value)) continue;
        for (const arc of arcs) {
          const length = cost[arc] + toFinish[layer + stateCount + destination[arc]];
          if (length < toFinish[layer + source[arc]]) toFinish[layer + source[arc]] = length;
        }
      }
    }
    this.store.meter.work += xs.length * (20 + 6 * cost.length);
    return toFinish[0];
  }

  /** Gives only those lost values that would open a path within the limit, and lets the others back in (Gange and others, 2013). */
  private giveCut(why: Reasons, limit: number, pinned: number, pinnedValue: number): true {
    this.toReach.fill(Infinity)[0] = 0;
    for (let at = 0; at < this.xs.length; at++) {
      for (const value of this.arcsOf.keys()) {
        if (at === pinned && value !== pinnedValue) continue;
        if (this.shortestThrough(at, value) <= limit) why.without(this.xs[at], value);
        else this.extend(at, value);
      }
    }
    return true;
  }

  private shortestThrough(at: number, value: number): number {
    const { stateCount, source, destination } = this.automaton;
    const layer = at * stateCount;
    let shortest = Infinity;
    for (const arc of this.arcsOf.get(value) ?? []) {
      const rest = this.toFinish[layer + stateCount + destination[arc]];
      shortest = Math.min(shortest, this.toReach[layer + source[arc]] + this.cost[arc] + rest);
    }
    return shortest;
  }

  /** Lets the paths from the start take a value at a position. */
  private extend(at: number, value: number): void {
    const { toReach } = this;
    const { stateCount, source, destination } = this.automaton;
    for (const arc of this.arcsOf.get(value) ?? []) {
      const next = (at + 1) * stateCount + destination[arc];
      toReach[next] = Math.min(toReach[next], toReach[at * stateCount + source[arc]] + this.cost[arc]);
    }
  }
}
