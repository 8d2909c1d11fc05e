import { type Filter, type Meter, NO_NODE, type View } from '@oneway/core';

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
  isWaiting: boolean;
  next: Entry | undefined;
}

/** The filters of a store: which nodes they watch, and which of them wait to run, first come first served. */
export class FilterQueue {
  readonly entries: Entry[] = [];
  /** By node and event. */
  private readonly watchers: (Entry[] | undefined)[];
  /** The ends of the list of quick filters, and of that of slow ones. */
  private readonly firsts: (Entry | undefined)[] = [undefined, undefined];
  private readonly lasts: (Entry | undefined)[] = [undefined, undefined];

  constructor(
    nodeCount: number,
    private readonly meter: Meter,
  ) {
    this.watchers = new Array<Entry[] | undefined>(EVENTS.length * nodeCount).fill(undefined);
  }

  add(filter: Filter, scope: readonly View[]): void {
    const entry = {
      filter,
      index: this.entries.length,
      scope,
      speed: filter.isSlow ? 1 : 0,
      isWaiting: false,
      next: undefined,
    };
    this.entries.push(entry);
    EVENTS.forEach((name, event) => {
      for (const { node } of filter.watches[name] ?? [])
        if (node !== NO_NODE) (this.watchers[EVENTS.length * node + event] ??= []).push(entry);
    });
    this.enqueue([entry]);
  }

  wake(node: number, event: number): void {
    for (let implied = VALUES; implied >= event; implied--) {
      const entries = this.watchers[EVENTS.length * node + implied];
      if (entries) this.enqueue(entries);
    }
  }

  wakeAll(): void {
    this.enqueue(this.entries);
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

  clear(): void {
    while (this.take(false) ?? this.take(true));
  }

  private enqueue(entries: readonly Entry[]): void {
    const { firsts, lasts } = this;
    for (let at = 0; at < entries.length; at++) {
      const entry = entries[at];
      if (entry.isWaiting) continue;
      entry.isWaiting = true;
      entry.next = undefined;
      const last = firsts[entry.speed] && lasts[entry.speed];
      if (last) last.next = entry;
      else firsts[entry.speed] = entry;
      lasts[entry.speed] = entry;
    }
    this.meter.work += entries.length;
  }
}
