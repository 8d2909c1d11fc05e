import type { Meter } from '@oneway/core';
import { ANY_MODE, isFixed, lagOf, type Mode, type TaskNetwork } from '../network/task-network.js';
import { type Booking, Bookings } from './bookings.js';
import type { Links } from './links.js';

/** Maximum lags may have each task placed this many times, on average. After that, those that fail count as violated. */
const MOST_PLACINGS = 40;
const PLACING_WORK = 30;

/** The decisions from which a schedule follows. */
export interface Decisions {
  /** Each task comes after its predecessors. */
  readonly order: Int32Array;
  readonly modes: Int32Array;
  /** By task: a time for which it waits, or −Infinity. */
  readonly releases: Float64Array;
}

/** Starts each task of an order as early as it can. It keeps the front of the last schedule as far as the decisions agree. */
export class Placer {
  readonly starts: Float64Array;
  /** By task: the one that it had to wait for, or −1. */
  readonly causes: Int32Array;
  readonly bookings: Bookings[];

  private readonly order: Int32Array;
  private readonly modes: Int32Array;
  private readonly releases: Float64Array;
  /** By task: its place in `order`, or −1 while it is not placed. */
  private readonly positions: Int32Array;
  /** By position: by how much the tasks before it miss their windows and links. */
  private readonly violations: Float64Array;
  /** By task and mode. A fixed task has none, since it stays booked. */
  private readonly holds: Booking[][][];
  private count = 0;

  constructor(
    private readonly network: TaskNetwork,
    private readonly links: Links,
    private readonly meter: Meter,
  ) {
    const { tasks, resources } = network;
    this.starts = new Float64Array(tasks.length);
    this.releases = new Float64Array(tasks.length);
    this.violations = new Float64Array(tasks.length + 1);
    this.causes = new Int32Array(tasks.length);
    this.order = new Int32Array(tasks.length);
    this.modes = new Int32Array(tasks.length);
    this.positions = new Int32Array(tasks.length).fill(-1);
    this.bookings = resources.map((resource) => new Bookings(resource, links.canPushBack));
    this.holds = tasks.map((own, task) =>
      own.modes.map(({ uses, earliest }) => {
        const holds = uses.map((use) => ({ task, use, start: earliest, end: earliest + use.duration }));
        if (!isFixed(own)) return holds;
        for (const hold of holds) this.bookings[hold.use.resource].add(hold, true);
        return [];
      }),
    );
  }

  /** Fills in `starts`, and returns the violation. A task that would miss its window gets another mode if that helps. */
  place({ order, modes, releases }: Decisions): number {
    let same = 0;
    for (; same < this.count; same++) {
      const task = order[same];
      if (task !== this.order[same] || modes[task] !== this.modes[task] || releases[task] !== this.releases[task])
        break;
    }
    this.keep(same);
    this.releases.set(releases);
    let placings = 0;
    for (; this.count < order.length; placings++) {
      const task = order[this.count];
      const own = this.network.tasks[task].modes;
      const wanted = modes[task];
      if (wanted === ANY_MODE || (this.fit(task, wanted) > own[wanted].latest && own.length > 1))
        this.fit(task, (modes[task] = this.soonestMode(task)));
      this.book(task);
      if (this.links.at[task].length > 0) this.pushBack(task, placings < MOST_PLACINGS * order.length);
    }
    this.meter.work += 2 * order.length + PLACING_WORK * placings;
    return this.violations[this.count];
  }

  /** Fills in an order and modes: of the tasks whose predecessors are placed, the one of the lowest rank always goes next. */
  dispatch({ order, modes }: Decisions, rankOf: (task: number, start: number) => number): void {
    const { tasks } = this.network;
    this.keep(0);
    this.releases.fill(-Infinity);
    const waits = tasks.map(({ predecessors }) => predecessors.length);
    const ready = [...tasks.keys()].filter((task) => waits[task] === 0);
    while (ready.length > 0) {
      const ranks = ready.map((task) =>
        rankOf(task, this.fit(task, tasks[task].modes.length > 1 ? this.soonestMode(task) : 0)),
      );
      this.meter.work += PLACING_WORK * ready.length;
      const [task] = ready.splice(ranks.indexOf(Math.min(...ranks)), 1);
      this.book(task);
      for (const { to } of tasks[task].successors) if (--waits[to] === 0) ready.push(to);
    }
    order.set(this.order);
    modes.set(this.modes);
    this.keep(0);
  }

  /** Leaving the task out comes after every mode that meets its window. */
  private soonestMode(task: number): number {
    let [best, leastExcess, soonest] = [0, Infinity, Infinity];
    this.network.tasks[task].modes.forEach(({ latest, uses }, mode) => {
      const start = this.fit(task, mode);
      const excess = Math.max(0, start - latest);
      const end = start + (uses[0]?.duration ?? Infinity);
      if (excess < leastExcess || (excess === leastExcess && end < soonest))
        [best, leastExcess, soonest] = [mode, excess, end];
    });
    return best;
  }

  private fit(task: number, mode: number): number {
    const { network, starts, modes, causes } = this;
    const { predecessors, modes: own } = network.tasks[task];
    modes[task] = mode;
    causes[task] = -1;
    let start = Math.max(own[mode].earliest, this.releases[task]);
    for (let at = 0; at < predecessors.length; at++) {
      const { from, lags } = predecessors[at];
      const ready = starts[from] + lags[modes[from] * own.length + mode];
      if (ready <= start) continue;
      start = ready;
      causes[task] = from;
    }
    const links = this.links.at[task];
    for (let at = 0; at < links.length; at++) {
      const { from } = links[at];
      const ready = this.positions[from] < 0 ? start : starts[from] + lagOf(network, links[at], modes);
      if (ready <= start) continue;
      start = ready;
      causes[task] = from;
    }
    const holds = this.holds[task][mode];
    for (let at = 0, agreed = 0; agreed < holds.length; at = at + 1 < holds.length ? at + 1 : 0) {
      const bookings = this.bookings[holds[at].use.resource];
      const free = bookings.earliestFit(holds[at].use, start);
      agreed = free > start ? 1 : agreed + 1;
      if (free > start) causes[task] = bookings.blocker;
      start = free;
    }
    return (starts[task] = start);
  }

  private book(task: number): void {
    const start = this.starts[task];
    const holds = this.holds[task][this.modes[task]];
    for (let at = 0; at < holds.length; at++) {
      const hold = holds[at];
      hold.start = start;
      hold.end = start + hold.use.duration;
      this.bookings[hold.use.resource].add(hold);
    }
    this.violations[this.count + 1] = this.violations[this.count] + Math.max(0, start - this.modeOf(task).latest);
    this.positions[task] = this.count;
    this.order[this.count++] = task;
  }

  /** Where a task starts too long after one that is placed, that one is to wait, and is placed again with all that came after it. */
  private pushBack(task: number, mayRetry: boolean): void {
    for (const link of this.links.at[task]) {
      const { to } = link;
      if (to === task || this.positions[to] < 0) continue;
      const needed = this.starts[task] + lagOf(this.network, link, this.modes);
      if (needed <= this.starts[to]) continue;
      if (mayRetry && needed <= this.modeOf(to).latest) {
        this.releases[to] = needed;
        return this.keep(this.positions[to]);
      }
      this.violations[this.count] += needed - this.starts[to];
    }
  }

  private modeOf(task: number): Mode {
    return this.network.tasks[task].modes[this.modes[task]];
  }

  private keep(count: number): void {
    while (this.count > count) {
      const task = this.order[--this.count];
      const holds = this.holds[task][this.modes[task]];
      for (let at = holds.length - 1; at >= 0; at--) this.bookings[holds[at].use.resource].takeBack(holds[at]);
      this.positions[task] = -1;
    }
  }
}
