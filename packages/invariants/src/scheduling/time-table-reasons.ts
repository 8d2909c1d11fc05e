import type { Reasons, View } from '@oneway/core';

const NO_TASK = -1;

/**
 * Explains the time-table's narrowings by a few tasks that fill the resource at one point in time (Schutt, Feydy, Stuckey
 * and Wallace, 2011). Where a start has jumped by more than its duration, they fill it for a stretch of time instead.
 */
export class TimeTableReasons {
  /** Per task: the views that add up to its end. */
  private readonly ends: readonly (readonly View[])[];
  /** The first `size` of each: the compulsory parts that are in question, with their tasks and least demands. */
  private readonly tasks: Int32Array;
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly need: Float64Array;
  private size = 0;

  constructor(
    private readonly starts: readonly View[],
    private readonly durations: readonly View[],
    private readonly demands: readonly View[],
    private readonly capacity: number,
  ) {
    this.ends = starts.map((start, task) => [start, durations[task]]);
    this.tasks = new Int32Array(starts.length);
    [this.from, this.to, this.need] = [0, 1, 2].map(() => new Float64Array(starts.length));
  }

  /** A variable may have several parts in several tasks, so every rule that could have narrowed it is tried. */
  explain(why: Reasons): boolean {
    const { starts, durations, demands, capacity } = this;
    if (why.isFailure) return this.explainFailure(why);
    for (let task = 0; task < starts.length; task++) {
      const earliest = why.raised(starts[task]);
      if (!Number.isNaN(earliest) && this.explainDelay(why, task, earliest)) return true;
      const latest = why.lowered(starts[task]);
      if (!Number.isNaN(latest) && this.explainAdvance(why, task, latest)) return true;
      const longest = why.lowered(durations[task]);
      if (longest >= 0 && this.explainDuration(why, task, longest)) return true;
      const most = why.lowered(demands[task]);
      if (most >= capacity && why.min(durations[task]) > 0) return why.atLeast(durations[task], 1);
      if (most < capacity && this.explainDemand(why, task, most)) return true;
    }
    return false;
  }

  private explainFailure(why: Reasons): boolean {
    const { durations, demands, capacity } = this;
    if (!Number.isNaN(this.fill(why, NO_TASK, capacity, -Infinity, Infinity))) return true;
    const task = demands.findIndex((demand, at) => why.min(demand) > capacity && why.min(durations[at]) > 0);
    return task >= 0 && why.atLeast(demands[task], capacity + 1) && why.atLeast(durations[task], 1);
  }

  private explainDelay(why: Reasons, task: number, earliest: number): boolean {
    const duration = why.min(this.durations[task]);
    const last = why.min(this.starts[task]) + duration - 1;
    const first = Math.min(earliest - 1, last);
    const time = duration > 0 ? this.block(why, task, first, last, earliest - first) : NaN;
    if (Number.isNaN(time)) return false;
    return why.atLeast(this.durations[task], duration) && why.atLeast(this.starts[task], time + 1 - duration);
  }

  private explainAdvance(why: Reasons, task: number, latest: number): boolean {
    const duration = why.min(this.durations[task]);
    const last = latest + duration;
    const first = Math.min(why.max(this.starts[task]), last);
    const length = why.max(this.starts[task]) - first + 1;
    const time = duration > 0 ? this.block(why, task, first, last, length, true) : NaN;
    if (Number.isNaN(time)) return false;
    return why.atLeast(this.durations[task], time - latest) && why.atMost(this.starts[task], time + length - 1);
  }

  private explainDuration(why: Reasons, task: number, longest: number): boolean {
    const start = this.starts[task];
    if (why.min(this.demands[task]) > this.capacity) return why.atLeast(this.demands[task], this.capacity + 1);
    const time = this.block(why, task, why.max(start), why.min(start) + longest, 1);
    return !Number.isNaN(time) && why.atMost(start, time) && why.atLeast(start, time - longest);
  }

  private explainDemand(why: Reasons, task: number, most: number): boolean {
    const start = this.starts[task];
    const last = why.min(start) + why.min(this.durations[task]) - 1;
    const time = this.fill(why, task, this.capacity - most - 1, why.max(start), last);
    return !Number.isNaN(time) && this.cover(why, task, time, 1);
  }

  /** `fill` for a task's least demand, which is then given too. */
  private block(why: Reasons, task: number, first: number, last: number, length: number, isLate = false): number {
    const demand = why.min(this.demands[task]);
    const time = this.fill(why, task, this.capacity - demand, first, last, length, isLate);
    if (!Number.isNaN(time)) why.atLeast(this.demands[task], demand);
    return time;
  }

  /**
   * Finds the earliest time from `first` to `last`, or the latest, from which the same other tasks take more than `room`
   * for `length`. It gives their facts and returns that time, or gives nothing and returns NaN.
   */
  private fill(
    why: Reasons,
    task: number,
    room: number,
    first: number,
    last: number,
    length = 1,
    isLate = false,
  ): number {
    const { from, to } = this;
    if (first > last) return NaN;
    this.collect(why, task, last, first + length);
    let best = NaN;
    for (let at = 0; at < this.size; at++) {
      const time = isLate ? Math.min(last, to[at] - length) : Math.max(first, from[at]);
      if (isLate ? time <= best : time >= best) continue;
      if (this.loadAt(time, length) > room) best = time;
    }
    if (!Number.isNaN(best)) this.giveLargest(why, room, best, length);
    return best;
  }

  /** Lists the parts of the other tasks that begin by one time and last until another. */
  private collect(why: Reasons, task: number, begunBy: number, until: number): void {
    const { starts, durations, demands, tasks, from, to, need } = this;
    let size = 0;
    for (let other = 0; other < starts.length; other++) {
      from[size] = why.max(starts[other]);
      if (other === task || from[size] > begunBy) continue;
      to[size] = why.min(starts[other]) + why.min(durations[other]);
      if (to[size] < until || to[size] <= from[size]) continue;
      need[size] = why.min(demands[other]);
      if (need[size] > 0) tasks[size++] = other;
    }
    this.size = size;
  }

  private loadAt(time: number, length: number): number {
    const { from, to, need, size } = this;
    let load = 0;
    for (let at = 0; at < size; at++) if (from[at] <= time && to[at] >= time + length) load += need[at];
    return load;
  }

  /** The largest demands make the fewest facts. */
  private giveLargest(why: Reasons, room: number, time: number, length: number): void {
    const { tasks, from, to, need, size } = this;
    for (let at = 0; at < size; at++) if (from[at] > time || to[at] < time + length) need[at] = 0;
    for (let missing = room + 1; missing > 0;) {
      let largest = 0;
      for (let at = 1; at < size; at++) if (need[at] > need[largest]) largest = at;
      this.cover(why, tasks[largest], time, length);
      why.atLeast(this.demands[tasks[largest]], Math.min(need[largest], missing));
      missing -= need[largest];
      need[largest] = 0;
    }
  }

  private cover(why: Reasons, task: number, time: number, length: number): true {
    return why.atMost(this.starts[task], time) && why.sumAtLeast(this.ends[task], time + length);
  }
}
