import type { Task, Use } from '../network/task-network.js';
import { later, type LongestPaths, NEVER } from './longest-paths.js';
import type { MachineOrders } from './machine-orders.js';

/** Estimates the longest path through what a move changes, from the heads and tails as they are before it. */
export class Estimates {
  constructor(
    private readonly tasks: readonly Task[],
    private readonly modes: Int32Array,
    private readonly orders: MachineOrders,
    private readonly heads: LongestPaths,
    private readonly tails: LongestPaths,
  ) {}

  /** An operation goes to another position on its machine (Balas and Vazacopoulos, 1998). */
  ofShift(moved: number, position: number): number {
    const { orders, heads, tails } = this;
    const machine = orders.machines[orders.machineOf[moved]];
    const { operations } = machine;
    const from = orders.positionOf[moved];
    const first = Math.min(from, position);
    const last = Math.max(from, position);
    const offset = from < position ? 1 : -1;
    const headsOff = heads.offMachine;
    const tailsOff = tails.offMachine;
    let previous = first > 0 ? operations[first - 1] : moved;
    let head = first > 0 ? heads.lengths[orders.taskOf[previous]] : NEVER;
    let longest = NEVER;
    for (let at = first; at <= last; at++) {
      const operation = at === position ? moved : operations[at + offset];
      head = later(headsOff[operation], (head + orders.gap(machine, previous, operation)) | 0);
      longest = later(longest, (head + tailsOff[operation]) | 0);
      previous = operation;
    }
    if (last + 1 === machine.size) return longest;
    const next = operations[last + 1];
    return later(longest, head + orders.gap(machine, previous, next) + tails.lengths[orders.taskOf[next]]);
  }

  /** The head that a task's predecessors would give it in a mode. */
  headIn(task: number, mode: number): number {
    const { predecessors, modes } = this.tasks[task];
    let head = NEVER;
    for (let at = 0; at < predecessors.length; at++) {
      const { from, lags } = predecessors[at];
      const lag = lags[this.modes[from] * modes.length + mode];
      if (lag >= 0) head = later(head, (this.heads.lengths[from] + lag) | 0);
    }
    return head;
  }

  /** The tail that a task's successors would give it in a mode. */
  tailIn(task: number, mode: number): number {
    const { successors } = this.tasks[task];
    let tail = NEVER;
    for (let at = 0; at < successors.length; at++) {
      const { to, lags } = successors[at];
      const lag = lags[mode * this.tasks[to].modes.length + this.modes[to]];
      if (lag >= 0) tail = later(tail, (this.tails.lengths[to] + lag) | 0);
    }
    return tail;
  }

  /** The head that a use would get from its machine, if it came after the operations before a position. */
  headAt(task: number, { resource, slot }: Use, position: number): number {
    const { orders } = this;
    const machine = orders.machines[resource];
    const at = position > 0 && orders.taskOf[machine.operations[position - 1]] === task ? position - 2 : position - 1;
    if (at < 0) return NEVER;
    const previous = machine.operations[at];
    const end = this.heads.lengths[orders.taskOf[previous]] + orders.durationOf[previous];
    return end + machine.setupBetween(orders.slotOf[previous], slot);
  }

  /** The tail that a use would get from its machine, if it came before the operations from a position on. */
  tailAt(task: number, { resource, slot, duration }: Use, position: number): number {
    const { orders } = this;
    const machine = orders.machines[resource];
    const at =
      position < machine.size && orders.taskOf[machine.operations[position]] === task ? position + 1 : position;
    if (at >= machine.size) return NEVER;
    const next = machine.operations[at];
    return duration + machine.setupBetween(slot, orders.slotOf[next]) + this.tails.lengths[orders.taskOf[next]];
  }
}
