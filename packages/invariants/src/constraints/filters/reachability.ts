import type { DomainStore, Filter, Reasons, View } from '@oneway/core';
import { isLeftOut, isNeeded, leaveOut } from './subtours.js';

/**
 * A stop is on the tour only if the arcs that are left lead to it from a needed stop, and back. The reason is a set of
 * stops that holds just one of the two, and that no arc leaves.
 */
export class Reachability implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  /** All the stops. The last walk has reached those before `reached`. */
  private readonly stops: Int32Array;
  private reached = 0;

  constructor(
    private readonly store: DomainStore,
    private readonly next: readonly View[],
  ) {
    this.watches = { values: next };
    this.stops = new Int32Array(next.length);
  }

  run(): void {
    const root = this.neededFrom(this.store, 0);
    if (root < 0) return;
    this.leaveOutUnreached(root, true);
    if (!this.store.hasFailed) this.leaveOutUnreached(root, false);
  }

  explain(why: Reasons): boolean {
    const { next } = this;
    for (let root = this.neededFrom(why, 0); root >= 0; root = this.neededFrom(why, root + 1)) {
      let stop = this.findUnreached(why, root, true);
      if (stop < 0) {
        stop = this.findUnreached(why, root, false);
        if (stop < 0) continue;
        this.walk(why, stop, true);
      }
      this.giveClosed(why);
      if (why.isFailure) why.without(next[stop], stop);
      return why.without(next[root], root);
    }
    return false;
  }

  private neededFrom(domains: Pick<Reasons, 'has'>, first: number): number {
    for (let stop = first; stop < this.next.length; stop++) if (isNeeded(domains, this.next, stop)) return stop;
    return -1;
  }

  private leaveOutUnreached(root: number, isForward: boolean): void {
    const { store, next, stops } = this;
    this.walk(store, root, isForward);
    for (let at = this.reached; at < stops.length && !store.hasFailed; at++) leaveOut(store, next, stops[at]);
  }

  /** A stop that a walk misses, and whose absence is the failure or the narrowing in question. Otherwise −1. */
  private findUnreached(why: Reasons, root: number, isForward: boolean): number {
    const { next, stops } = this;
    this.walk(why, root, isForward);
    for (let at = this.reached; at < stops.length; at++)
      if (why.isFailure ? isNeeded(why, next, stops[at]) : isLeftOut(why, next, stops[at])) return stops[at];
    return -1;
  }

  /** It tries only arcs to stops that it has not reached, so while many arcs are left it ends after a few passes. */
  private walk(domains: Pick<Reasons, 'has'>, root: number, isForward: boolean): void {
    const { next, stops } = this;
    for (let at = 0; at < stops.length; at++) stops[at] = at;
    stops[root] = 0;
    stops[0] = root;
    let reached = 1;
    for (let done = 0; done < reached && reached < stops.length; done++) {
      const stop = stops[done];
      this.store.meter.work += 3 * (stops.length - reached);
      for (let at = reached; at < stops.length; at++) {
        const other = stops[at];
        if (!(isForward ? domains.has(next[stop], other) : domains.has(next[other], stop))) continue;
        stops[at] = stops[reached];
        stops[reached++] = other;
      }
    }
    this.reached = reached;
  }

  /** Gives that no arc leaves the stops that were reached. */
  private giveClosed(why: Reasons): void {
    const { next, stops, reached } = this;
    for (let from = 0; from < reached; from++) {
      const arc = next[stops[from]];
      if (why.isFixed(arc)) why.bounds(arc);
      else for (let to = reached; to < stops.length; to++) why.without(arc, stops[to]);
    }
  }
}
