import { type Filter, firstAtLeast, type Meter, NO_NODE, type View } from '@oneway/core';

/** What can happen to a domain. Each event includes those after it. */
export const [FIXED, BOUNDS, VALUES] = [0, 1, 2];
const EVENTS = ['fixed', 'bounds', 'values'] as const;

/** A filter, and its link in the list of those that wait. */
export interface Entry {
  readonly filter: Filter;
  readonly index: number;
  /** All that its narrowings can depend on. */
  readonly scope: readonly View[];
  readonly speed: number;
  readonly isIdempotent: boolean;
  isWaiting: boolean;
  next: Entry | undefined;
}

/** The filters that wait for particular values of one node, in the order of those. */
interface ValueWatchers {
  readonly values: number[];
  readonly entries: Entry[];
}

/** The filters of a store: which nodes they watch, and which of them wait to run, first come first served. */
export class FilterQueue {
  readonly entries: Entry[] = [];
  /** By node and event. */
  private readonly watchers: (Entry[] | undefined)[];
  private readonly valueWatchers: (ValueWatchers | undefined)[];
  /** The ends of the list of quick filters, and of that of slow ones. */
  private readonly firsts: (Entry | undefined)[] = [undefined, undefined];
  private readonly lasts: (Entry | undefined)[] = [undefined, undefined];

  constructor(
    nodeCount: number,
    private readonly meter: Meter,
  ) {
    this.watchers = new Array<Entry[] | undefined>(EVENTS.length * nodeCount).fill(undefined);
    this.valueWatchers = new Array<ValueWatchers | undefined>(nodeCount).fill(undefined);
  }

  add(filter: Filter, scope: readonly View[]): void {
    const entry = {
      filter,
      index: this.entries.length,
      scope,
      speed: filter.isSlow ? 1 : 0,
      isIdempotent: filter.isIdempotent === true,
      isWaiting: false,
      next: undefined,
    };
    this.entries.push(entry);
    EVENTS.forEach((name, event) => {
      for (const { node } of filter.watches[name] ?? [])
        if (node !== NO_NODE) (this.watchers[EVENTS.length * node + event] ??= []).push(entry);
    });
    for (const { node, scale, offset } of filter.watches.zero ?? []) {
      if (node === NO_NODE) continue;
      const { values, entries } = (this.valueWatchers[node] ??= { values: [], entries: [] });
      const at = firstAtLeast(values, -offset / scale);
      values.splice(at, 0, -offset / scale);
      entries.splice(at, 0, entry);
    }
    this.enqueue(entry);
  }

  /** The values from `least` to `most` are those that the change has removed, and the bound that it has moved to. */
  wake(node: number, event: number, least: number, most: number): void {
    for (let implied = VALUES; implied >= event; implied--) {
      const entries = this.watchers[EVENTS.length * node + implied];
      if (entries) for (let at = 0; at < entries.length; at++) this.enqueue(entries[at]);
    }
    const waiting = this.valueWatchers[node];
    if (!waiting) return;
    const { values, entries } = waiting;
    for (let at = firstAtLeast(values, least); at < values.length && values[at] <= most; at++)
      this.enqueue(entries[at]);
  }

  wakeAll(): void {
    for (const entry of this.entries) this.enqueue(entry);
  }

  /** The quick or the slow filter that has waited longest, which then waits no more. */
  take(isSlow: boolean): Entry | undefined {
    const entry = this.firsts[+isSlow];
    if (!entry) return undefined;
    this.firsts[+isSlow] = entry.next;
    entry.isWaiting = false;
    this.meter.work += 30;
    return entry;
  }

  /** An idempotent filter counts as waiting while it runs. */
  run(entry: Entry): void {
    entry.isWaiting = entry.isIdempotent;
    entry.filter.run();
    if (entry.isIdempotent) entry.isWaiting = false;
  }

  clear(): void {
    while (this.take(false) ?? this.take(true));
  }

  private enqueue(entry: Entry): void {
    const { firsts, lasts } = this;
    this.meter.work++;
    if (entry.isWaiting) return;
    entry.isWaiting = true;
    entry.next = undefined;
    const last = firsts[entry.speed] && lasts[entry.speed];
    if (last) last.next = entry;
    else firsts[entry.speed] = entry;
    lasts[entry.speed] = entry;
  }
}
