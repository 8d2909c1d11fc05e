import type { DomainStore, Filter, Reasons, View } from '@oneway/core';

const OPEN = -1;

/** Whether a stop cannot stay out of the tour. */
export const isNeeded = (domains: Pick<Reasons, 'has'>, next: readonly View[], stop: number): boolean =>
  !domains.has(next[stop], stop);

/** Makes a stop lead to itself. */
export function leaveOut(store: DomainStore, next: readonly View[], stop: number): void {
  if (isNeeded(store, next, stop)) store.fail();
  else store.narrow(next[stop], stop, stop);
}

/** Whether the narrowing in question follows from a stop's leading to itself. */
export const isLeftOut = (why: Reasons, next: readonly View[], stop: number): boolean =>
  why.raised(next[stop]) <= stop || why.lowered(next[stop]) >= stop;

/**
 * A path of fixed arcs may not close while a stop that is needed is off it, and a cycle leaves all other stops out. These are
 * the rules `prevent` and `check`, as Francis and Stuckey (2014) explain them.
 */
export class Subtours implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  /** Per stop: where its arc leads, if that is fixed and is another stop. */
  private readonly arcs: Int32Array;
  private readonly isEntered: Uint8Array;
  /** Per stop: where the walk that has passed it set out, or `OPEN`. */
  private readonly origins: Int32Array;

  constructor(
    private readonly store: DomainStore,
    private readonly next: readonly View[],
  ) {
    this.watches = { fixed: next };
    this.arcs = new Int32Array(next.length);
    this.isEntered = new Uint8Array(next.length);
    this.origins = new Int32Array(next.length);
  }

  run(): void {
    const { store, next, arcs, isEntered, origins } = this;
    this.readArcs(store);
    store.meter.work += 12 * next.length;
    let needed = 0;
    for (let stop = 0; stop < next.length; stop++) if (isNeeded(store, next, stop)) needed++;
    for (let first = 0; first < next.length && !store.hasFailed; first++) {
      if (isEntered[first] === 1 || arcs[first] === OPEN) continue;
      let last = first;
      let passed = 0;
      for (; arcs[last] !== OPEN && origins[last] === OPEN; last = arcs[last], passed++) origins[last] = first;
      if (arcs[last] === OPEN && passed + +isNeeded(store, next, last) < needed) store.remove(next[last], first);
    }
    const cycle = this.findCycle();
    for (let stop = 0; cycle !== OPEN && stop < next.length && !store.hasFailed; stop++)
      if (origins[stop] !== cycle) leaveOut(store, next, stop);
  }

  explain(why: Reasons): boolean {
    const { next, origins } = this;
    this.readArcs(why);
    for (let last = 0; last < next.length; last++) {
      const first = why.removed(next[last]);
      if (first >= 0 && first < next.length && first !== last && this.explainPath(why, first, last)) return true;
    }
    origins.fill(OPEN);
    for (let cycle = this.findCycle(); cycle !== OPEN; cycle = this.findCycle()) {
      const isExplained = why.isFailure
        ? this.giveNeeded(why, cycle)
        : next.some((_, stop) => origins[stop] !== cycle && isLeftOut(why, next, stop));
      if (isExplained) return this.giveArcs(why, cycle, cycle);
    }
    return false;
  }

  private readArcs(domains: Pick<Reasons, 'isFixed' | 'min'>): void {
    const { next, arcs, isEntered } = this;
    isEntered.fill(0);
    this.origins.fill(OPEN);
    for (let stop = 0; stop < next.length; stop++) {
      const to = domains.isFixed(next[stop]) ? domains.min(next[stop]) : OPEN;
      arcs[stop] = to >= 0 && to < next.length && to !== stop ? to : OPEN;
      if (arcs[stop] !== OPEN) isEntered[to] = 1;
    }
  }

  /** A stop on a cycle that no walk has passed yet, or `OPEN`. It is then the origin of just that cycle's stops. */
  private findCycle(): number {
    const { arcs, origins } = this;
    for (let first = 0; first < arcs.length; first++) {
      if (origins[first] !== OPEN || arcs[first] === OPEN) continue;
      let stop = first;
      for (; stop !== OPEN && origins[stop] === OPEN; stop = arcs[stop]) origins[stop] = first;
      if (stop === first) return first;
    }
    return OPEN;
  }

  private explainPath(why: Reasons, first: number, last: number): boolean {
    const { arcs, origins } = this;
    origins.fill(OPEN);
    let stop = first;
    for (; stop !== last && stop !== OPEN && origins[stop] === OPEN; stop = arcs[stop]) origins[stop] = first;
    origins[last] = first;
    return stop === last && this.giveNeeded(why, first) && this.giveArcs(why, first, last);
  }

  /** Gives that some stop off a walk is needed, if one is. */
  private giveNeeded(why: Reasons, origin: number): boolean {
    const { next, origins } = this;
    for (let stop = 0; stop < next.length; stop++)
      if (origins[stop] !== origin && isNeeded(why, next, stop)) return why.without(next[stop], stop);
    return false;
  }

  private giveArcs(why: Reasons, first: number, last: number): true {
    let stop = first;
    do {
      why.bounds(this.next[stop]);
      stop = this.arcs[stop];
    } while (stop !== last);
    return true;
  }
}
