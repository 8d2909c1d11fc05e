import { type Collection, type Edit, type Items, NONE, type Piece } from '@oneway/core';
import type { RouteTimes, Shift } from './shift.js';
import { SHORT_PIECE } from './stretches.js';
import { DURATION, EARLIEST_END, LATEST_ARRIVAL } from './timetable.js';

/** With a wider margin, as with fractions of a Unix time, rounding would show in the amount of lateness too. */
const HARMLESS_MARGIN = 1e-6;

/**
 * Drives along a route and keeps its time. It skips a stretch whose summary shows it to be on time, and one that it enters at
 * the same time as the list does now. So it goes from item to item only while a delay lasts.
 *
 * A summary adds up fractional times in another order than a walk does. Where that could decide whether a visit is late,
 * the vehicle walks, so that a route is on time here exactly if it is when worked out from scratch.
 */
export class Vehicle {
  /** The place that it has last served, and when it leaves there. */
  place = NONE;
  time = 0;
  /** The lateness so far. */
  lateness = 0;
  /** Whether `time` may differ by rounding from that of a walk, and whether such a time has come close to a limit. */
  private isRounded = false;
  private isInDoubt = false;

  /** One that does not count lateness skips late stretches too. */
  constructor(
    private readonly shift: Shift,
    private readonly countsLateness: boolean,
  ) {}

  /** Walks the first `count` of some items. */
  walk(items: Items, count: number): this {
    this.leave(this.shift.start, this.shift.leaving, 0);
    for (let at = 0; at < count; at++) this.visit(items[at]);
    return this;
  }

  /** Drives along the first `count` items of an edit. */
  follow(edit: Edit, count: number): this {
    const { collection, pieces, head } = edit;
    this.resume(collection, Math.min(head, count));
    for (let at = head > 0 ? 1 : 0, left = count - head; left > 0; left -= pieces[at++].size)
      this.pass(pieces[at], Math.min(left, pieces[at].size));
    return this;
  }

  /** The lateness of a whole route after an edit. */
  latenessAfter(edit: Edit): number {
    if (edit.count === 0) return 0;
    const { source, from, end, isReversed, size } = edit.pieces[edit.count - 1];
    const endsAsBefore = source !== undefined && end === source.size && !isReversed;
    this.follow(edit, endsAsBefore ? edit.size - size : edit.size);
    const times = endsAsBefore ? source.findSummary(this.shift) : undefined;
    if (endsAsBefore && !times) this.pass(edit.pieces[edit.count - 1], size);
    const lateness = source && times ? this.latenessVia(source, times, from) : this.close();
    return this.isInDoubt ? this.walk(edit.toArray(), edit.size).close() : lateness;
  }

  /** Puts it where it is now after the first `count` items of a list. */
  resume(collection: Collection, count: number): this {
    const { departures, lateness } = collection.summary(this.shift).serve(count);
    this.leave(count > 0 ? collection.items[count - 1] : this.shift.start, departures[count], lateness[count]);
    return this;
  }

  /** The lateness of the whole route, if it goes on as a list does from a position. */
  latenessVia(source: Collection, times: RouteTimes, from: number): number {
    if (from < source.size) {
      const arrival = this.shift.reach(this.place, this.time, source.items[from]);
      if (arrival + this.shift.timetable.marginAt(arrival) <= times.deadlineAt(from)) return this.lateness;
      this.rejoin(source, times, from, source.size);
    }
    return this.close();
  }

  /** Serves the items of a list from position `from` up to but not including `end`. */
  proceed(source: Collection, from: number, end: number): this {
    if (this.skip(source, from, end, false)) return this;
    const times = end - from > SHORT_PIECE ? source.findSummary(this.shift) : undefined;
    if (times) this.rejoin(source, times, from, end);
    else for (let at = from; at < end; at++) this.visit(source.items[at]);
    return this;
  }

  /** Drives to an item and serves it. */
  visit(item: number): this {
    const { timetable } = this.shift;
    const arrival = this.shift.reach(this.place, this.time, item);
    const earliest = timetable.earliest[item];
    if (this.isRounded && arrival + timetable.marginAt(arrival) < earliest) this.isRounded = false;
    const begin = Math.max(arrival, earliest);
    this.charge(begin, timetable.latest[item]);
    this.place = item;
    this.time = begin + timetable.service[item];
    return this;
  }

  /** Drives to the end, and returns the lateness of the whole route. */
  close(): number {
    this.charge(this.shift.finishFrom(this.place, this.time), this.shift.closing);
    return this.lateness;
  }

  private leave(place: number, time: number, lateness: number): void {
    this.place = place;
    this.time = time;
    this.lateness = lateness;
    this.isRounded = this.isInDoubt = false;
  }

  private charge(time: number, latest: number): void {
    if (time > latest) this.lateness += time - latest;
    if (!this.isRounded) return;
    const margin = this.shift.timetable.marginAt(time);
    if (time >= latest - margin && (time <= latest + margin || margin > HARMLESS_MARGIN)) this.isInDoubt = true;
  }

  /** Serves the first `count` items of a piece. */
  private pass(piece: Piece, count: number): void {
    const { source, from, end, isReversed } = piece;
    if (!source) this.visit(piece.first);
    else if (!isReversed) this.proceed(source, from, from + count);
    else if (!this.skip(source, end - count, end, true))
      for (let at = end - 1; at >= end - count; at--) this.visit(source.items[at]);
  }

  /** Serves a long stretch of a list in one step if all of it is on time, and says whether it has. */
  private skip(source: Collection, from: number, end: number, isReversed: boolean): boolean {
    if (end - from <= SHORT_PIECE) return false;
    const { timetable } = this.shift;
    const stretch = source.findSummary(isReversed ? timetable.backward : timetable.forward)?.between(from, end);
    if (!stretch) return false;
    const arrival = this.shift.reach(this.place, this.time, source.items[isReversed ? end - 1 : from]);
    const time = Math.max(arrival + stretch[DURATION], stretch[EARLIEST_END]);
    if (this.countsLateness && arrival + timetable.marginAt(time) > stretch[LATEST_ARRIVAL]) return false;
    this.place = source.items[isReversed ? from : end - 1];
    this.time = time;
    this.isRounded = !timetable.isInteger;
    return true;
  }

  /** Walks a stretch of a list until it is back on that list's times, and takes the rest from those. */
  private rejoin({ items }: Collection, times: RouteTimes, from: number, end: number): void {
    const { departures, lateness } = times.serve(end);
    for (let at = from; at < end; at++) {
      this.visit(items[at]);
      if (this.time !== departures[at + 1] || this.isRounded) continue;
      this.place = items[end - 1];
      this.time = departures[end];
      this.lateness += lateness[end] - lateness[at + 1];
      return;
    }
  }
}
