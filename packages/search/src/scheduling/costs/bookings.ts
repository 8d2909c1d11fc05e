import type { TaskResource, Use } from '../network/task-network.js';

/** Loads that differ by less than this are the same, since fractional demands do not add up exactly. */
export const LOAD_TOLERANCE = 1e-9;

/** A task's hold on a resource. */
export interface Booking {
  readonly task: number;
  readonly use: Use;
  start: number;
  end: number;
}

/** What is booked on one resource. Bookings are taken back in the reverse of the order in which they were made. */
export class Bookings {
  /** In the order of their starts. */
  readonly all: Booking[] = [];
  /** The task for which the last `earliestFit` had to wait, or −1. */
  blocker = -1;
  /** A booking goes at this position or later. One is kept for each booking that can be taken back. */
  private readonly frontiers = [0];
  private longest = 0;

  /** Unless it `fillsGaps`, a machine serves its tasks in the order in which they are booked, around the fixed ones. */
  constructor(
    readonly resource: TaskResource,
    private readonly fillsGaps: boolean,
  ) {}

  /** The gap that a machine needs between two uses. */
  setupOf(from: Use, to: Use): number {
    const { setup, slotCount } = this.resource;
    return setup ? setup[from.slot * slotCount + to.slot] : 0;
  }

  earliestFit(use: Use, from: number): number {
    this.blocker = -1;
    return this.resource.isMachine ? this.fitOnMachine(use, from) : this.fitUnderCapacity(use, from);
  }

  add(booking: Booking, isFixed = false): void {
    const { all } = this;
    let at = all.length;
    for (; at > 0 && all[at - 1].start > booking.start; at--) all[at] = all[at - 1];
    all[at] = booking;
    this.longest = Math.max(this.longest, booking.use.duration);
    if (!isFixed) this.frontiers.push(this.fillsGaps ? 0 : at + 1);
  }

  takeBack(booking: Booking): void {
    const { all } = this;
    let held = all.pop() as Booking;
    for (let at = all.length - 1; held !== booking; at--) {
      const next = all[at];
      all[at] = held;
      held = next;
    }
    this.frontiers.pop();
  }

  private fitOnMachine(use: Use, from: number): number {
    const { all, frontiers } = this;
    const frontier = frontiers[frontiers.length - 1];
    let at = all.length;
    while (at > frontier && all[at - 1].start > from) at--;
    for (; ; at++) {
      const ready = at > 0 ? all[at - 1].end + this.setupOf(all[at - 1].use, use) : from;
      const start = Math.max(from, ready);
      if (at < all.length && start + use.duration + this.setupOf(use, all[at].use) > all[at].start) continue;
      if (ready > from) this.blocker = all[at - 1].task;
      return start;
    }
  }

  /** The load rises only where a booking starts, so those are the times to look at. */
  private fitUnderCapacity({ duration, demand }: Use, from: number): number {
    const { all } = this;
    const room = this.resource.capacity - demand + LOAD_TOLERANCE;
    let first = all.length;
    while (first > 0 && all[first - 1].start + this.longest > from) first--;
    let start = from;
    for (let time = from; time < start + duration;) {
      while (first < all.length && all[first].end <= time) first++;
      let load = 0;
      let soonest = -1;
      let at = first;
      for (; at < all.length && all[at].start <= time; at++) {
        if (all[at].end <= time) continue;
        load += all[at].use.demand;
        if (soonest < 0 || all[at].end < all[soonest].end) soonest = at;
      }
      if (load > room && soonest >= 0) {
        time = start = all[soonest].end;
        this.blocker = all[soonest].task;
      } else time = at < all.length ? all[at].start : Infinity;
    }
    return start;
  }
}
