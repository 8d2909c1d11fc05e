import { type Filter, firstAtLeast, type Meter, NO_NODE, type View } from '@oneway/core';

/** What can happen to a domain. Each event includes those after it. */
export const [FIXED, BOUNDS, VALUES] = [0, 1, 2];
const EVENTS = ['fixed', 'bounds', 'values'] as const;
/** In the place of a filter's number. */
export const NO_FILTER = -1;

/** The bits of a filter's state. */
const [WAITING, SLOW, IDEMPOTENT] = [1, 2, 4];

/** A filter, and all that its narrowings can depend on. */
export interface Entry {
  readonly filter: Filter;
  readonly scope: readonly View[];
}

/** The filters that wait for particular values of one node, in the order of those. */
interface ValueWatchers {
  readonly values: number[];
  readonly filters: number[];
}

/**
 * The filters of a store: which nodes they watch, and which of them wait to run, first come first served. A filter is known by its
 * number, so that waking it touches a few bytes and no object.
 */
export class FilterQueue {
  readonly entries: Entry[] = [];
  /** By node and event. */
  private readonly watchers: (number[] | undefined)[];
  private readonly valueWatchers: (ValueWatchers | undefined)[];
  /** By filter: its state, and the one that waits after it. */
  private states = new Uint8Array(16);
  private nexts = new Int32Array(16);
  /** The ends of the list of quick filters, and of that of slow ones. */
  private readonly firsts = Int32Array.of(NO_FILTER, NO_FILTER);
  private readonly lasts = new Int32Array(2);

  constructor(
    nodeCount: number,
    private readonly meter: Meter,
  ) {
    this.watchers = new Array<number[] | undefined>(EVENTS.length * nodeCount).fill(undefined);
    this.valueWatchers = new Array<ValueWatchers | undefined>(nodeCount).fill(undefined);
  }

  add(filter: Filter, scope: readonly View[]): void {
    const index = this.entries.push({ filter, scope }) - 1;
    if (index === this.states.length) this.grow();
    this.states[index] = (filter.isSlow ? SLOW : 0) | (filter.isIdempotent ? IDEMPOTENT : 0);
    EVENTS.forEach((name, event) => {
      for (const { node } of filter.watches[name] ?? [])
        if (node !== NO_NODE) (this.watchers[EVENTS.length * node + event] ??= []).push(index);
    });
    for (const { node, scale, offset } of filter.watches.zero ?? []) {
      if (node === NO_NODE) continue;
      const { values, filters } = (this.valueWatchers[node] ??= { values: [], filters: [] });
      const at = firstAtLeast(values, -offset / scale);
      values.splice(at, 0, -offset / scale);
      filters.splice(at, 0, index);
    }
    this.enqueue(index);
  }

  /** The values from `least` to `most` are those that the change has removed, and the bound that it has moved to. */
  wake(node: number, event: number, least: number, most: number): void {
    for (let implied = VALUES; implied >= event; implied--) {
      const filters = this.watchers[EVENTS.length * node + implied];
      if (filters) this.enqueueAll(filters, 0, filters.length);
    }
    const waiting = this.valueWatchers[node];
    if (!waiting) return;
    const { values, filters } = waiting;
    const from = firstAtLeast(values, least);
    let to = from;
    while (to < values.length && values[to] <= most) to++;
    this.enqueueAll(filters, from, to);
  }

  wakeAll(): void {
    this.enqueueAll([...this.entries.keys()], 0, this.entries.length);
  }

  /** The quick or the slow filter that has waited longest, which then waits no more. */
  take(isSlow: boolean): number {
    const index = this.firsts[+isSlow];
    if (index === NO_FILTER) return index;
    this.firsts[+isSlow] = this.nexts[index];
    this.states[index] &= ~WAITING;
    this.meter.work += 30;
    return index;
  }

  /** An idempotent filter counts as waiting while it runs. */
  run(index: number): void {
    const isIdempotent = (this.states[index] & IDEMPOTENT) !== 0;
    if (isIdempotent) this.states[index] |= WAITING;
    this.entries[index].filter.run();
    if (isIdempotent) this.states[index] &= ~WAITING;
  }

  clear(): void {
    while (this.take(false) !== NO_FILTER || this.take(true) !== NO_FILTER);
  }

  private enqueueAll(filters: readonly number[], from: number, to: number): void {
    const { states } = this;
    for (let at = from; at < to; at++) if ((states[filters[at]] & WAITING) === 0) this.enqueue(filters[at]);
    this.meter.work += to - from;
  }

  private enqueue(index: number): void {
    const { firsts, lasts, nexts } = this;
    const speed = ((this.states[index] |= WAITING) & SLOW) >> 1;
    nexts[index] = NO_FILTER;
    if (firsts[speed] === NO_FILTER) firsts[speed] = index;
    else nexts[lasts[speed]] = index;
    lasts[speed] = index;
  }

  private grow(): void {
    const { states, nexts } = this;
    (this.states = new Uint8Array(2 * states.length)).set(states);
    (this.nexts = new Int32Array(2 * nexts.length)).set(nexts);
  }
}
