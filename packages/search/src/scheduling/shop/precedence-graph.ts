import { InputError } from '@oneway/core';
import { lagOf, type Mode, type Precedence, type Schedule, type TaskNetwork } from '../network/task-network.js';
import { Estimates } from './estimates.js';
import { later, LongestPaths, NEVER } from './longest-paths.js';
import { MachineOrders } from './machine-orders.js';
import { type TimeSpan, timeSpanOf } from './time-span.js';
import { TopologicalOrder } from './topological-order.js';

/**
 * A mode for each task of a shop and an order on each machine, with the heads and tails that follow from them. A task's head is
 * its earliest start, and its tail is the longest path from its start to the end of the schedule.
 *
 * A latest start counts as a tail that ends at the `target`. So `length` is at most the target exactly when the makespan is and no
 * task is late, and a search has one number to lower. A precedence orders its tasks even in modes in which it has no lag.
 */
export class PrecedenceGraph {
  /** The mode of each task. Only `load` and `move` may change it. */
  readonly modes: Int32Array;
  /** @internal Times in these count from the span's origin. */
  readonly heads: LongestPaths;
  /** @internal */
  readonly tails: LongestPaths;
  /** @internal */
  readonly orders: MachineOrders;
  /** @internal */
  readonly order: TopologicalOrder;
  /** @internal */
  readonly estimates: Estimates;
  /** @internal */
  readonly span: TimeSpan;
  /** @internal The tasks at which a longest path may begin. */
  readonly sources: Int32Array;
  /** @internal The length, from the origin. */
  longest = 0;

  private aim: number;
  private readonly stride: number;
  /** By task: no arc out of it is shorter. */
  private readonly shortestArc: Int32Array;
  private readonly lagOf = (precedence: Precedence): number => lagOf(this.network, precedence, this.modes);

  /** Takes the modes of a schedule, and the order of its starts. */
  constructor(
    /** The tasks that it orders. */
    readonly network: TaskNetwork,
    schedule: Schedule,
  ) {
    const { tasks, resources } = network;
    const span = timeSpanOf(network);
    if (!span)
      throw new InputError('PrecedenceGraph: every resource must be a machine, and times must span at most 2^27');
    this.span = span;
    this.aim = 2 * span.horizon;
    this.stride = tasks.length + 1;
    const widths = Int32Array.from(tasks, ({ modes }) =>
      modes.reduce((most, { uses }) => Math.max(most, uses.length), 1),
    );
    const operations = this.stride * widths.reduce((a, b) => Math.max(a, b));
    this.modes = new Int32Array(tasks.length);
    this.shortestArc = new Int32Array(tasks.length);
    this.heads = new LongestPaths(
      tasks.map((task) => task.predecessors),
      'from',
      widths,
      operations,
    );
    this.tails = new LongestPaths(
      tasks.map((task) => task.successors),
      'to',
      widths,
      operations,
    );
    this.orders = new MachineOrders(resources, this.heads, this.tails);
    this.order = new TopologicalOrder(tasks.length, this.heads);
    this.estimates = new Estimates(tasks, this.modes, this.orders, this.heads, this.tails);
    this.sources = Int32Array.from(tasks.keys()).filter((task) => mayStartAtRelease(network, task));
    this.load(schedule);
  }

  /** The greatest sum of a head and a tail. */
  get length(): number {
    return this.longest + this.span.origin;
  }

  /** The makespan that is aimed at. At first it is so late that any task which is late matters more than the makespan. */
  get target(): number {
    return this.aim + this.span.origin;
  }

  set target(time: number) {
    const { origin, horizon } = this.span;
    this.aim = Math.max(-2 * horizon - 1, Math.min(2 * horizon, Math.floor(time - origin)));
    this.modes.forEach((_, task) => (this.tails.own[task] = this.ownTail(this.modeOf(task))));
    this.refresh(this.modes.length, this.modes.length - 1);
  }

  /** The earliest start of a task. */
  head(task: number): number {
    return this.heads.lengths[task] + this.span.origin;
  }

  /** −Infinity if neither the makespan nor a latest start depends on the task. */
  tail(task: number): number {
    return this.tails.lengths[task] < NEVER + this.span.horizon + 1 ? -Infinity : this.tails.lengths[task];
  }

  /** The tasks on a machine, from first to last. */
  tasksOn(resource: number): number[] {
    const { operations, size } = this.orders.machines[resource];
    return Array.from(operations.subarray(0, size), (operation) => this.orders.taskOf[operation]);
  }

  /** The schedule in which each task starts at its head. */
  schedule(): Schedule {
    const starts = new Float64Array(this.modes.length);
    for (let task = 0; task < starts.length; task++) starts[task] = this.head(task);
    return { starts, modes: this.modes.slice() };
  }

  /** The latest end of the tasks that count, with each task at its head. */
  makespan(): number {
    return this.modes.reduce(
      (most, _, task) => Math.max(most, this.head(task) + this.endOf(this.modeOf(task))),
      -Infinity,
    );
  }

  /** The most by which a head is after its task's latest start. It is at most 0 if no task is late. */
  lateness(): number {
    return this.modes.reduce((most, _, task) => Math.max(most, this.head(task) - this.modeOf(task).latest), -Infinity);
  }

  /** Takes the modes of a schedule, and the order of its starts as far as the precedences allow. It need not be a valid one. */
  load({ starts, modes }: Schedule): void {
    const { heads, order, orders } = this;
    const keys = starts.slice();
    this.modes.set(modes);
    for (let task = 0; task < keys.length; task++) {
      this.readMode(task);
      keys[task] = Math.max(keys[task], this.modeOf(task).earliest);
      for (let arc = heads.arcStart[task]; arc < heads.arcStart[task + 1]; arc++)
        keys[task] = Math.max(keys[task], keys[heads.arcNeighbor[arc]] + Math.max(0, heads.arcLag[arc]));
    }
    order.sortBy(keys);
    orders.clear();
    for (const task of order.tasks) this.insertByRank(task, -1);
    this.refresh(0, keys.length - 1);
  }

  /**
   * Gives a task a mode, which may be its own, and puts one use of that mode at a position among the other tasks on its machine.
   * The mode's other uses go where they close no cycle. False, and nothing changes, if the position would close one.
   */
  move(task: number, mode: number, use: number, position: number): boolean {
    const { heads, tails, order, orders } = this;
    const { uses } = this.network.tasks[task].modes[mode];
    const left = this.modeOf(task).uses.map((_, own) => this.operationOf(task, own));
    const before = left.map((operation) => heads.machineNeighbor[operation]);
    const after = left.map((operation) => tails.machineNeighbor[operation]);
    for (const operation of left) orders.remove(operation);
    if (uses.length > 0) {
      const operation = this.operationOf(task, use);
      orders.insert(operation, uses[use], position);
      if (
        !order.admit(heads.machineNeighbor[operation], task) ||
        !order.admit(task, tails.machineNeighbor[operation])
      ) {
        orders.remove(operation);
        this.insertByRank(task, -1);
        return false;
      }
    }
    if (mode !== this.modes[task]) this.changeMode(task, mode);
    this.insertByRank(task, use);
    let first = order.ranks[task];
    let last = first;
    for (const other of after) if (other < this.modes.length) first = Math.min(first, order.ranks[other]);
    for (const other of before) if (other < this.modes.length) last = Math.max(last, order.ranks[other]);
    this.refresh(first, last);
    return true;
  }

  /**
   * Estimates the longest path through the tasks that `move` would put in another order, or through the task if its mode changes.
   * It changes nothing, and its time goes by the number of those tasks.
   */
  estimate(task: number, mode: number, use: number, position: number): number {
    const { estimates, orders, span } = this;
    const chosen = this.network.tasks[task].modes[mode];
    if (mode === this.modes[task] && chosen.uses.length > 0)
      return estimates.ofShift(this.operationOf(task, use), position) + span.origin;
    let head = this.headIn(task, mode);
    let tail = this.tailIn(task, mode);
    chosen.uses.forEach((own, at) => {
      const passed = orders.countBelow(orders.machines[own.resource], this.order.ranks, this.order.ranks[task]);
      const isOnMachine = this.modeOf(task).uses.some(({ resource }) => resource === own.resource);
      const place = at !== use ? passed : isOnMachine && position > passed ? position + 1 : position;
      head = later(head, estimates.headAt(task, own, place));
      tail = later(tail, estimates.tailAt(task, own, place));
    });
    return head + tail + span.origin;
  }

  /** @internal A task's head in a mode, if it had its machines to itself. */
  headIn(task: number, mode: number): number {
    const release = this.network.tasks[task].modes[mode].earliest - this.span.origin;
    return later(release | 0, this.estimates.headIn(task, mode));
  }

  /** @internal The same for its tail. */
  tailIn(task: number, mode: number): number {
    return later(this.ownTail(this.network.tasks[task].modes[mode]), this.estimates.tailIn(task, mode));
  }

  /** @internal False if the heads, tails and ranks show that no path of lags and machine orders leads from one task to another. */
  mayReach(from: number, to: number): boolean {
    const { ranks } = this.order;
    if (ranks[from] >= ranks[to]) return from === to;
    const least = this.shortestArc[from];
    const heads = this.heads.lengths;
    const tails = this.tails.lengths;
    return heads[from] + least <= heads[to] && tails[from] >= least + tails[to];
  }

  /** @internal */
  operationOf(task: number, use: number): number {
    return use * this.stride + task;
  }

  /** @internal */
  modeOf(task: number): Mode {
    return this.network.tasks[task].modes[this.modes[task]];
  }

  /** What the makespan adds to a start in a mode. Where the objective is another, the end of every use counts. */
  private endOf({ tail, uses }: Mode): number {
    return this.network.makespan ? Math.ceil(tail) : uses.reduce((end, { duration }) => Math.max(end, duration), 0);
  }

  private ownTail(mode: Mode): number {
    const latest = mode.latest - this.span.origin;
    return Math.max(this.endOf(mode), latest < this.span.horizon ? this.aim - latest : NEVER) | 0;
  }

  private changeMode(task: number, mode: number): void {
    const { predecessors, successors } = this.network.tasks[task];
    this.modes[task] = mode;
    this.readMode(task);
    for (const { from } of predecessors) this.readMode(from);
    for (const { to } of successors) this.heads.readLags(to, this.lagOf);
  }

  private readMode(task: number): void {
    const { heads, tails } = this;
    const mode = this.modeOf(task);
    heads.own[task] = mode.earliest - this.span.origin;
    tails.own[task] = this.ownTail(mode);
    heads.readLags(task, this.lagOf);
    tails.readLags(task, this.lagOf);
    let least = this.span.horizon;
    for (const { duration } of mode.uses) least = Math.min(least, duration);
    for (let arc = tails.arcStart[task]; arc < tails.arcStart[task + 1]; arc++)
      least = Math.min(least, tails.arcLag[arc]);
    this.shortestArc[task] = least;
  }

  /** Puts a task's uses, but for one, on their machines as the topological order has it. */
  private insertByRank(task: number, except: number): void {
    const { orders } = this;
    const { ranks } = this.order;
    const { uses } = this.modeOf(task);
    for (let use = 0; use < uses.length; use++) {
      if (use === except) continue;
      const position = orders.countBelow(orders.machines[uses[use].resource], ranks, ranks[task]);
      orders.insert(this.operationOf(task, use), uses[use], position);
    }
  }

  /** No head before the rank `first` has changed, and no tail after the rank `last`. */
  private refresh(first: number, last: number): void {
    const { heads, tails, sources } = this;
    heads.sweep(this.order.tasks, first, this.modes.length, 1);
    tails.sweep(this.order.tasks, last, -1, -1);
    let longest = NEVER;
    for (let at = 0; at < sources.length; at++)
      longest = later(longest, heads.own[sources[at]] + tails.lengths[sources[at]]);
    this.longest = longest;
  }
}

/** False if some predecessor holds a task back until its release time or later, whatever their modes. */
function mayStartAtRelease({ tasks }: TaskNetwork, task: number): boolean {
  const { modes, predecessors } = tasks[task];
  return !predecessors.some(({ from, lags }) =>
    lags.every(
      (lag, at) => tasks[from].modes[Math.floor(at / modes.length)].earliest + lag >= modes[at % modes.length].earliest,
    ),
  );
}
