import { type Collection, NONE, remember, Summary, type SummaryKind } from '@oneway/core';
import type { LegCosts } from './legs.js';
import { withIndex } from './stretches.js';
import { Timetable } from './timetable.js';

/** Where a vehicle starts and ends, or −1, and when. */
export type Ends = {
  readonly start: number;
  readonly end: number;
  /** When it leaves `start`. */
  readonly leaving: number;
  /** The window of `end`. */
  readonly opening: number;
  readonly closing: number;
};

/** All of a shift but its travel times. The arrays are by item. */
export type ShiftTimes = Ends & Pick<Timetable, 'service' | 'earliest' | 'latest'>;

const shiftsByTimetable = new WeakMap<Timetable, Map<string, Shift>>();

/** A timetable with the ends of a route. Lists that have the same shift share their `RouteTimes`. */
export class Shift implements Ends, SummaryKind<RouteTimes> {
  readonly start: number;
  readonly end: number;
  readonly leaving: number;
  readonly opening: number;
  readonly closing: number;

  private constructor(
    readonly timetable: Timetable,
    ends: Ends,
  ) {
    this.start = ends.start;
    this.end = ends.end;
    this.leaving = ends.leaving;
    this.opening = ends.opening;
    this.closing = ends.closing;
  }

  /** The same arguments give the same object. */
  static of(travel: LegCosts, times: ShiftTimes): Shift {
    const ends = [times.start, times.end, times.leaving, times.opening, times.closing];
    const timetable = Timetable.of(travel, times, ends.every(Number.isInteger));
    const known = remember(shiftsByTimetable, timetable, () => new Map());
    return remember(known, ends.join(), () => new Shift(timetable, times));
  }

  create(collection: Collection): RouteTimes {
    // Lists with other ends look for these when they take a piece of this one.
    collection.summary(this.timetable.forward);
    collection.summary(this.timetable.backward);
    return new RouteTimes(collection, this);
  }

  /** When a vehicle that leaves a place at `time` gets to an item. From nowhere, it is there as the window opens. */
  reach(from: number, time: number, item: number): number {
    return from === NONE ? this.timetable.earliest[item] : time + this.timetable.travel.between(from, item);
  }

  /** When the route is over, if the vehicle leaves its last item at `time`. */
  finishFrom(last: number, time: number): number {
    return this.end === NONE ? time : Math.max(time + this.timetable.travel.between(last, this.end), this.opening);
  }
}

/** The times along a list as it is now. */
export class RouteTimes extends Summary {
  /** By number of items served: when the vehicle leaves, and the lateness so far. Call `serve` first. */
  departures = new Float64Array(16);
  lateness = new Float64Array(16);
  /** By number of items left: the latest arrival at the first of them with which the rest of the route is on time. */
  private deadlines = new Float64Array(16);

  constructor(
    private readonly collection: Collection,
    private readonly shift: Shift,
  ) {
    super();
    this.departures[0] = shift.leaving;
    this.deadlines[0] = shift.closing;
  }

  /** Brings `departures` and `lateness` up to date for this many items. */
  serve(count: number): this {
    if (count > this.head) this.extendHead();
    return this;
  }

  /** The latest arrival at a position, which may be the end, with which nothing is late from there on. */
  deadlineAt(position: number): number {
    const left = this.collection.size - position;
    if (left > this.tail) this.extendTail();
    return this.deadlines[left];
  }

  private extendHead(): void {
    const { shift } = this;
    const { items, size } = this.collection;
    const { service, earliest, latest } = shift.timetable;
    const departures = (this.departures = withIndex(this.departures, size));
    const lateness = (this.lateness = withIndex(this.lateness, size));
    for (let at = this.head; at < size; at++) {
      const item = items[at];
      const begin = Math.max(shift.reach(at > 0 ? items[at - 1] : shift.start, departures[at], item), earliest[item]);
      departures[at + 1] = begin + service[item];
      lateness[at + 1] = lateness[at] + Math.max(0, begin - latest[item]);
    }
    this.head = size;
  }

  private extendTail(): void {
    const { timetable, end } = this.shift;
    const { items, size } = this.collection;
    const { travel, service, earliest, latest } = timetable;
    const deadlines = (this.deadlines = withIndex(this.deadlines, size));
    for (let left = this.tail; left < size; left++) {
      const item = items[size - 1 - left];
      const next = left > 0 ? items[size - left] : end;
      const limit = deadlines[left] - (next === NONE ? 0 : travel.between(item, next)) - service[item];
      deadlines[left + 1] =
        earliest[item] + timetable.marginAt(earliest[item]) > limit ? -Infinity : Math.min(latest[item], limit);
    }
    this.tail = size;
  }
}
