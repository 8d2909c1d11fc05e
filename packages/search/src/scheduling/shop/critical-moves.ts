import type { Random } from '@oneway/core';
import { later } from './longest-paths.js';
import type { Machine } from './machine-orders.js';
import type { PrecedenceGraph } from './precedence-graph.js';

/** In a longer block, only about this many operations get moves. More find better moves, at a cost that grows with the square. */
const FULL_BLOCK = 16;
/** Of more changes of mode along a path, about this many are listed. More find better moves, and make each step slower. */
const MOST_MODE_CHANGES = 200;

/** Hears of a move, as `PrecedenceGraph.move` takes it, and of its estimate in time from the graph's origin. */
export interface MoveVisitor {
  visit(task: number, mode: number, use: number, position: number, estimate: number): void;
}

/** Lists the moves that may shorten a longest path of a precedence graph. */
export class CriticalMoves {
  /** A listing has at most this many moves within blocks for each task. */
  static readonly MOST_SHIFTS = 6;

  /** The path: for each task on it, the operation by whose machine the path goes on, or else its first. */
  private readonly path: Int32Array;
  /** By position on the path: 1 if it goes on by a machine. */
  private readonly staysOnMachine: Uint8Array;
  private size = 0;
  private readonly stride: number;
  /** The work that the listings have taken. Its reader resets it. */
  work = 0;

  constructor(
    private readonly graph: PrecedenceGraph,
    private readonly random: Random,
  ) {
    this.path = new Int32Array(graph.modes.length);
    this.staysOnMachine = new Uint8Array(graph.modes.length);
    this.stride = graph.modes.length + 1;
  }

  /** Chooses one of the longest paths at random. */
  choosePath(): void {
    const { heads, tails, sources, longest } = this.graph;
    let task = -1;
    let ties = 0;
    for (let at = 0; at < sources.length; at++)
      if (heads.own[sources[at]] + tails.lengths[sources[at]] === longest && this.wins(++ties)) task = sources[at];
    this.size = 0;
    while (task >= 0) task = this.extendPath(task);
    this.work += sources.length + 4 * this.size;
  }

  /**
   * N7 (Zhang et al., 2007). A block is a stretch of the path on one machine. Each of its operations goes to its front or its back,
   * and its first and last go to each place inside it. Where there are setup times, the order inside a block matters as well.
   */
  listBlockMoves(visitor: MoveVisitor): void {
    const { path, staysOnMachine, size } = this;
    const { machines, machineOf, positionOf } = this.graph.orders;
    for (let first = 0, last: number; first < size; first = Math.max(first + 1, last)) {
      const resource = machineOf[path[first]];
      for (last = first; staysOnMachine[last] === 1 && machineOf[path[last]] === resource;) last++;
      const front = positionOf[path[first]];
      if (last > first)
        this.listBlock(visitor, machines[resource], front, front + last - first, first === 0, last === size - 1);
    }
  }

  /** Each task of the path goes to each of its other modes, at the best position there (Mastrolilli and Gambardella, 2000). */
  listModeChanges(visitor: MoveVisitor): void {
    const { graph, path, size, random } = this;
    const { tasks } = graph.network;
    const { taskOf } = graph.orders;
    let count = 0;
    for (let at = 0; at < size; at++) count += tasks[taskOf[path[at]]].modes.length - 1;
    for (let at = 0; at < size && count > 0; at++) {
      const task = taskOf[path[at]];
      for (let mode = 0; mode < tasks[task].modes.length; mode++)
        if (mode !== graph.modes[task] && (count <= MOST_MODE_CHANGES || random.below(count) < MOST_MODE_CHANGES))
          this.listModeChange(visitor, task, mode);
    }
  }

  /** Adds a task to the path, and returns the next one, or −1. */
  private extendPath(task: number): number {
    const { tails } = this.graph;
    const tail = tails.lengths[task];
    const at = this.size++;
    let next = -1;
    let ties = +(tails.own[task] === tail);
    this.path[at] = task;
    this.staysOnMachine[at] = 0;
    for (let arc = tails.arcStart[task]; arc < tails.arcStart[task + 1]; arc++)
      if (tails.lengths[tails.arcNeighbor[arc]] + tails.arcLag[arc] === tail && this.wins(++ties))
        next = tails.arcNeighbor[arc];
    for (let operation = task; operation < tails.machineGap.length; operation += this.stride) {
      if (tails.machineGap[operation] < 0 || tails.byMachine(operation) !== tail || !this.wins(++ties)) continue;
      next = tails.machineNeighbor[operation];
      this.path[at] = operation;
      this.staysOnMachine[at] = 1;
    }
    return next;
  }

  private wins(ties: number): boolean {
    return ties === 1 || this.random.below(ties) === 0;
  }

  private listBlock(
    visitor: MoveVisitor,
    machine: Machine,
    front: number,
    back: number,
    opens: boolean,
    closes: boolean,
  ): void {
    const { random } = this;
    const { hasSetups } = machine;
    const atFront = hasSetups || !opens || this.mayStartSooner(machine, front, back);
    const atBack = hasSetups || !closes || this.mayEndSooner(machine, front, back);
    const length = back - front;
    if (length === 1 && (atFront || atBack)) this.listShift(visitor, machine, front, back);
    for (let distance = 1; length > 1 && distance <= length; distance++) {
      if (distance > 1 && length > FULL_BLOCK && random.below(length) >= FULL_BLOCK) continue;
      if (atFront) this.listShift(visitor, machine, front + distance, front);
      if (atBack) this.listShift(visitor, machine, back - distance, back);
      if (distance === 1) continue;
      if (atFront && (distance < length || !atBack)) this.listShift(visitor, machine, front, front + distance);
      if (atBack && (distance < length || !atFront)) this.listShift(visitor, machine, back, back - distance);
      if (!hasSetups) continue;
      const inner = front + distance - 1;
      this.listShift(visitor, machine, inner, inner + 1);
      this.listShift(visitor, machine, inner, front + random.below(length + 1));
    }
  }

  /** Whether a block could start sooner with another operation at its front. */
  private mayStartSooner({ operations }: Machine, front: number, back: number): boolean {
    const heads = this.graph.heads.offMachine;
    for (let at = front + 1; at <= back; at++) if (heads[operations[at]] < heads[operations[front]]) return true;
    return false;
  }

  /** Whether less could follow a block with another operation at its back. */
  private mayEndSooner({ operations }: Machine, front: number, back: number): boolean {
    const tails = this.graph.tails.offMachine;
    const { durationOf } = this.graph.orders;
    const rest = tails[operations[back]] - durationOf[operations[back]];
    for (let at = front; at < back; at++) if (tails[operations[at]] - durationOf[operations[at]] < rest) return true;
    return false;
  }

  private listShift(visitor: MoveVisitor, { operations }: Machine, from: number, to: number): void {
    const { graph } = this;
    const operation = operations[from];
    const task = graph.orders.taskOf[operation];
    const passed = graph.orders.taskOf[operations[to]];
    this.work += 8;
    if (from === to || !(from < to ? this.mayFollow(task, passed) : this.mayPrecede(task, passed))) return;
    this.work += 2 * Math.abs(to - from);
    const use = operation === task ? 0 : (operation - task) / this.stride;
    visitor.visit(task, graph.modes[task], use, to, graph.estimates.ofShift(operation, to));
  }

  private listModeChange(visitor: MoveVisitor, task: number, mode: number): void {
    const { graph } = this;
    const { orders, estimates } = graph;
    const { uses } = graph.network.tasks[task].modes[mode];
    this.work += 30;
    if (uses.length !== 1 || graph.modeOf(task).uses.length > 1 || orders.machineOf[task] === uses[0].resource)
      return this.listInPlace(visitor, task, mode);
    const use = uses[0];
    const machine = orders.machines[use.resource];
    const { operations, size } = machine;
    const head = graph.headIn(task, mode);
    const tail = graph.tailIn(task, mode);
    let least = Infinity;
    let best = -1;
    // The operations that end before the task can start are best left before it, and those with short tails after it.
    for (let at = Math.max(0, orders.countBelow(machine, graph.heads.lengths, head) - 1); at <= size; at++) {
      const headThere = later(head, estimates.headAt(task, use, at));
      if (headThere + tail >= least) break;
      const estimate = headThere + later(tail, estimates.tailAt(task, use, at));
      if (estimate >= least || (at < size && !this.mayPrecede(task, orders.taskOf[operations[at]]))) continue;
      if (at > 0 && !this.mayFollow(task, orders.taskOf[operations[at - 1]])) break;
      least = estimate;
      best = at;
    }
    if (best >= 0) visitor.visit(task, mode, 0, best, least);
  }

  /** A change of mode that keeps the task's place in the topological order. */
  private listInPlace(visitor: MoveVisitor, task: number, mode: number): void {
    const { graph } = this;
    const { orders, order } = graph;
    const use = graph.network.tasks[task].modes[mode].uses.at(0);
    const position = use ? orders.countBelow(orders.machines[use.resource], order.ranks, order.ranks[task]) : 0;
    visitor.visit(task, mode, 0, position, graph.estimate(task, mode, 0, position) - graph.span.origin);
  }

  /** Whether a task can go after another, since none of its successors leads there. */
  private mayFollow(task: number, other: number): boolean {
    const { arcStart, arcNeighbor } = this.graph.tails;
    for (let arc = arcStart[task]; arc < arcStart[task + 1]; arc++)
      if (this.graph.mayReach(arcNeighbor[arc], other)) return false;
    return true;
  }

  private mayPrecede(task: number, other: number): boolean {
    const { arcStart, arcNeighbor } = this.graph.heads;
    for (let arc = arcStart[task]; arc < arcStart[task + 1]; arc++)
      if (this.graph.mayReach(other, arcNeighbor[arc])) return false;
    return true;
  }
}
