import type { Meter } from '@oneway/core';
import { ANY_MODE, isFixed, type Mode, type Schedule, type Task, type TaskNetwork } from '../network/task-network.js';
import { Bookings, isUsable, spanOf } from './bookings.js';

/** The work of placing a task, and of a step in a search for room. */
const WORK_PER_TASK = 20;
const WORK_PER_STEP = 3;

/** A schedule with room for the tasks of a network, each in any mode. */
export const emptySchedule = ({ tasks }: TaskNetwork): Schedule => ({
  starts: new Float64Array(tasks.length),
  modes: new Int32Array(tasks.length).fill(ANY_MODE),
});

/** How long a task lasts in a mode, as far as its resources and what waits for it can tell. */
export function lengthOf({ modes, successors }: Task, mode: number): number {
  if (modes[mode].uses.length > 0) return spanOf(modes[mode]);
  let length = Math.max(0, modes[mode].tail);
  for (const { lags } of successors) {
    const count = lags.length / modes.length;
    for (let at = mode * count; at < (mode + 1) * count; at++) length = Math.max(length, lags[at]);
  }
  return length;
}

/**
 * The serial schedule generation scheme (Kelley, 1963): starts each task of a list as early as its predecessors and the
 * tasks before it in the list allow, in a gap if one is long enough. Fixed tasks are placed before all others.
 */
export class SerialScheduler {
  /** Of the last schedule: by how much its tasks miss their windows in all. It is valid if this is 0. */
  lateness = 0;
  /** Of the last schedule: the latest start plus tail, or the makespan's floor. */
  makespan = 0;

  private readonly bookings: Bookings;
  /** The modes of all tasks are numbered in a row, and so are their predecessors and the lags of those. */
  private readonly firstMode: Int32Array;
  private readonly modes: Mode[];
  private readonly lengths: Float64Array;
  private readonly usable: Uint8Array;
  private readonly firstArc: Int32Array;
  private readonly arcFrom: Int32Array;
  private readonly firstLag: Int32Array;
  private readonly lags: Float64Array;
  private readonly fixed: Uint8Array;
  private readonly fixedByStart: number[];

  /** Give it the search's clock as `meter`, so that its work is counted. */
  constructor(
    /** The tasks that it schedules. */
    readonly network: TaskNetwork,
    private readonly meter: Meter = { work: 0 },
  ) {
    const { tasks } = network;
    const [arcFrom, firstLag, lags, lengths]: number[][] = [[], [], [], []];
    this.modes = [];
    this.firstMode = new Int32Array(tasks.length + 1);
    this.firstArc = new Int32Array(tasks.length + 1);
    tasks.forEach((task, at) => {
      task.modes.forEach((mode, number) => this.modes.push(mode) && lengths.push(lengthOf(task, number)));
      for (const precedence of task.predecessors) {
        arcFrom.push(precedence.from);
        firstLag.push(lags.length);
        for (const lag of precedence.lags) lags.push(lag);
      }
      this.firstMode[at + 1] = this.modes.length;
      this.firstArc[at + 1] = arcFrom.length;
    });
    this.arcFrom = new Int32Array(arcFrom);
    this.firstLag = new Int32Array(firstLag);
    this.lags = new Float64Array(lags);
    this.lengths = new Float64Array(lengths);
    this.usable = new Uint8Array(this.modes.map((mode) => +isUsable(network, mode)));
    this.fixed = new Uint8Array(tasks.map((task) => +isFixed(task)));
    this.fixedByStart = [...tasks.keys()]
      .filter((task) => this.fixed[task] === 1)
      .sort((a, b) => tasks[a].modes[0].earliest - tasks[b].modes[0].earliest);
    this.bookings = new Bookings(network, this.modes);
  }

  /**
   * Fills in a schedule's starts, and those of its modes that are `ANY_MODE`. `order` lists every task after its
   * predecessors. No task but a fixed one starts before its entry in `releases`.
   */
  generate(order: ArrayLike<number>, schedule: Schedule, releases?: Float64Array): void {
    const { bookings, firstMode, fixed } = this;
    const { starts, modes } = schedule;
    let lateness = this.placeFixed();
    let makespan = this.network.makespan?.floor ?? -Infinity;
    for (let at = 0; at < order.length; at++) {
      const task = order[at];
      const release = releases && fixed[task] === 0 ? releases[task] : -Infinity;
      if (modes[task] === ANY_MODE) modes[task] = this.bestMode(task, schedule, release);
      const mode = firstMode[task] + modes[task];
      const { earliest, latest, tail } = this.modes[mode];
      let start = this.readyTime(task, modes[task], schedule, Math.max(earliest, release));
      if (fixed[task] === 0) bookings.add(mode, (start = bookings.firstFit(mode, start)));
      if (start > latest) lateness += start - latest;
      if (this.usable[mode] === 0) lateness += this.lengths[mode];
      if (start + tail > makespan) makespan = start + tail;
      starts[task] = start;
    }
    this.lateness = lateness;
    this.makespan = makespan;
    this.meter.work += WORK_PER_TASK * order.length + this.arcFrom.length + WORK_PER_STEP * bookings.meter.work;
  }

  /** Empties the resources but for the fixed tasks, and returns by how much those are in each other's way. */
  private placeFixed(): number {
    const { bookings } = this;
    bookings.clear();
    bookings.meter.work = 0;
    let lateness = 0;
    for (const task of this.fixedByStart) {
      const mode = this.firstMode[task];
      const start = bookings.firstFit(mode, this.modes[mode].earliest);
      bookings.add(mode, start);
      lateness += start - this.modes[mode].earliest;
    }
    return lateness;
  }

  private readyTime(task: number, mode: number, { starts, modes }: Schedule, release: number): number {
    const { arcFrom, firstLag, lags } = this;
    const modeCount = this.firstMode[task + 1] - this.firstMode[task];
    let ready = release;
    for (let arc = this.firstArc[task], end = this.firstArc[task + 1]; arc < end; arc++) {
      const from = arcFrom[arc];
      const time = starts[from] + lags[firstLag[arc] + modes[from] * modeCount + mode];
      if (time > ready) ready = time;
    }
    return ready;
  }

  /** Of the modes that miss their window least, the one that ends first. */
  private bestMode(task: number, schedule: Schedule, release: number): number {
    const first = this.firstMode[task];
    const count = this.firstMode[task + 1] - first;
    let best = 0;
    let leastLateness = Infinity;
    let firstEnd = Infinity;
    for (let mode = 0; mode < count && count > 1; mode++) {
      if (this.usable[first + mode] === 0) continue;
      const { earliest, latest } = this.modes[first + mode];
      const ready = this.readyTime(task, mode, schedule, Math.max(earliest, release));
      const start = this.bookings.firstFit(first + mode, ready);
      const lateness = Math.max(0, start - latest);
      const end = start + this.lengths[first + mode];
      if (lateness > leastLateness || (lateness === leastLateness && end >= firstEnd)) continue;
      best = mode;
      leastLateness = lateness;
      firstEnd = end;
    }
    return best;
  }
}
