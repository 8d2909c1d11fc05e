import type { DomainStore, Filter, Reasons, View } from '@oneway/core';
import { countUpTo, LoadProfile } from './load-profile.js';
import { TimeTableReasons } from './time-table-reasons.js';

/** A start passes an overload one duration at a time, which teaches most, unless that takes more moves than this. */
const MOST_HOPS = 4;

/**
 * Demand stays within the capacity, by the profile of the tasks' compulsory parts: what each must cover wherever it starts.
 * No demand may be negative.
 */
export class TimeTable implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  private readonly reasons: TimeTableReasons;
  private readonly events = new LoadProfile();
  /** Per task: its compulsory part, and what it adds to the profile there. */
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly need: Float64Array;
  /** The profile has the height `heights[i]` from `times[i]` to the next time, and is 0 from the last. */
  private readonly times: Float64Array;
  private readonly heights: Float64Array;
  private steps = 0;
  private peak = 0;

  constructor(
    private readonly store: DomainStore,
    private readonly starts: readonly View[],
    private readonly durations: readonly View[],
    private readonly demands: readonly View[],
    private readonly capacity: number,
  ) {
    this.watches = { bounds: [...starts, ...durations, ...demands] };
    this.reasons = new TimeTableReasons(starts, durations, demands, capacity);
    [this.from, this.to, this.need] = [0, 1, 2].map(() => new Float64Array(starts.length));
    [this.times, this.heights] = [0, 1].map(() => new Float64Array(2 * starts.length));
  }

  run(): void {
    const { store, starts, durations, demands, capacity } = this;
    this.buildProfile();
    store.meter.work += 12 * starts.length + 10 * this.events.count;
    if (this.peak > capacity) return store.fail();
    for (let task = 0; task < starts.length && !store.hasFailed; task++) {
      if (this.peak + store.max(demands[task]) <= capacity) continue;
      const room = capacity - store.min(demands[task]);
      const duration = store.min(durations[task]);
      if (room < 0) {
        store.atMost(durations[task], 0);
        continue;
      }
      if (duration > 0 && this.peak > room && !store.isFixed(starts[task])) {
        this.delay(task, duration, room);
        this.advance(task, duration, room);
      }
      if (this.peak > room && !store.isFixed(durations[task])) this.capDuration(task, room);
      if (duration > 0 && !store.isFixed(demands[task])) this.capDemand(task);
    }
  }

  explain(why: Reasons): boolean {
    this.store.meter.work += 12 * this.starts.length;
    return this.reasons.explain(why);
  }

  private buildProfile(): void {
    const { store, starts, durations, demands, events, from, to, need, times, heights } = this;
    events.count = 0;
    for (let task = 0; task < starts.length; task++) {
      from[task] = store.max(starts[task]);
      to[task] = store.min(starts[task]) + store.min(durations[task]);
      need[task] = from[task] < to[task] ? store.min(demands[task]) : 0;
      if (need[task] === 0) continue;
      events.add(from[task], need[task]);
      events.add(to[task], -need[task]);
    }
    events.sort();
    this.steps = this.peak = 0;
    for (let at = 0, height = 0; at < events.count; at++) {
      height += events.changes[at];
      if (at + 1 < events.count && events.times[at + 1] === events.times[at]) continue;
      times[this.steps] = events.times[at];
      heights[this.steps++] = height;
      if (height > this.peak) this.peak = height;
    }
  }

  /** The step that holds a time, or −1 before the first. */
  private stepAt(time: number): number {
    return countUpTo(this.times, time, this.steps) - 1;
  }

  private othersAt(step: number, task: number): number {
    const time = this.times[step];
    return this.heights[step] - (time >= this.from[task] && time < this.to[task] ? this.need[task] : 0);
  }

  private delay(task: number, duration: number, room: number): void {
    const { store, times, steps } = this;
    const start = this.starts[task];
    let earliest = store.min(start);
    for (let step = Math.max(0, this.stepAt(earliest)); step < steps - 1 && times[step] < earliest + duration; step++) {
      store.meter.work += 3;
      if (this.othersAt(step, task) <= room) continue;
      const end = times[step + 1];
      const hops = Math.ceil((end - earliest) / duration);
      for (let hop = hops <= MOST_HOPS ? 1 : hops; hop <= hops; hop++)
        store.atLeast(start, Math.min(end, earliest + hop * duration));
      if (store.hasFailed) return;
      earliest = store.min(start);
    }
  }

  private advance(task: number, duration: number, room: number): void {
    const { store, times, steps } = this;
    const start = this.starts[task];
    let latest = store.max(start);
    const last = Math.min(steps - 2, this.stepAt(latest + duration - 1));
    for (let step = last; step >= 0 && times[step + 1] > latest && !store.hasFailed; step--) {
      store.meter.work += 3;
      if (this.othersAt(step, task) <= room) continue;
      const goal = times[step] - duration;
      const hops = Math.ceil((latest - goal) / duration);
      for (let hop = hops <= MOST_HOPS ? 1 : hops; hop <= hops; hop++)
        store.atMost(start, Math.max(goal, latest - hop * duration));
      latest = store.max(start);
    }
  }

  /** A task ends before the first time without room that it cannot start after. */
  private capDuration(task: number, room: number): void {
    const { store, times, steps } = this;
    const earliest = store.min(this.starts[task]);
    const latest = store.max(this.starts[task]);
    const end = earliest + store.max(this.durations[task]);
    for (let step = Math.max(0, this.stepAt(latest)); latest < end && step < steps - 1 && times[step] < end; step++) {
      store.meter.work += 3;
      if (this.othersAt(step, task) > room)
        return store.atMost(this.durations[task], Math.max(times[step], latest) - earliest);
    }
  }

  private capDemand(task: number): void {
    const { store, times, steps } = this;
    const first = store.max(this.starts[task]);
    const end = store.min(this.starts[task]) + store.min(this.durations[task]);
    let others = 0;
    for (let step = Math.max(0, this.stepAt(first)); first < end && step < steps - 1 && times[step] < end; step++) {
      store.meter.work += 3;
      others = Math.max(others, this.othersAt(step, task));
    }
    store.atMost(this.demands[task], this.capacity - others);
  }
}
