import type { TaskResource, Use } from '../network/task-network.js';
import { type LongestPaths, NEVER } from './longest-paths.js';

const NONE = -1;

/** The operations on one machine, in the order in which it serves them. */
export class Machine {
  readonly operations: Int32Array;
  size = 0;
  readonly hasSetups: boolean;
  private readonly setup: Float64Array | undefined;

  constructor({ slotCount, setup }: TaskResource) {
    this.operations = new Int32Array(slotCount);
    this.setup = setup;
    this.hasSetups = setup !== undefined;
  }

  /** The setup time between the uses in two slots. */
  setupBetween(from: number, to: number): number {
    return this.setup === undefined ? 0 : this.setup[from * this.operations.length + to] | 0;
  }
}

/** The order on each machine, and the arcs that it gives the heads and the tails. */
export class MachineOrders {
  readonly machines: readonly Machine[];
  /** These go by operation. One that is on no machine has the machine −1. */
  readonly taskOf: Int32Array;
  readonly machineOf: Int32Array;
  readonly positionOf: Int32Array;
  readonly durationOf: Int32Array;
  readonly slotOf: Int32Array;

  constructor(
    resources: readonly TaskResource[],
    private readonly heads: LongestPaths,
    private readonly tails: LongestPaths,
  ) {
    const { length } = heads.offMachine;
    this.machines = resources.map((resource) => new Machine(resource));
    this.taskOf = Int32Array.from({ length }, (_, operation) => operation % heads.lengths.length);
    this.machineOf = new Int32Array(length).fill(NONE);
    this.positionOf = new Int32Array(length);
    this.durationOf = new Int32Array(length);
    this.slotOf = new Int32Array(length);
  }

  clear(): void {
    for (const machine of this.machines) machine.size = 0;
    this.machineOf.fill(NONE);
    for (const paths of [this.heads, this.tails]) {
      paths.machineNeighbor.fill(paths.own.length);
      paths.machineGap.fill(NEVER);
    }
  }

  insert(operation: number, { resource, duration, slot }: Use, position: number): void {
    const machine = this.machines[resource];
    const { operations } = machine;
    for (let at = machine.size++; at > position; at--) this.positionOf[(operations[at] = operations[at - 1])] = at;
    operations[position] = operation;
    this.positionOf[operation] = position;
    this.machineOf[operation] = resource;
    this.durationOf[operation] = duration;
    this.slotOf[operation] = slot;
    this.joinAt(machine, position);
    this.joinAt(machine, position + 1);
  }

  /** Takes an operation off its machine, if it is on one. */
  remove(operation: number): void {
    if (this.machineOf[operation] === NONE) return;
    const { heads, tails, positionOf } = this;
    const machine = this.machines[this.machineOf[operation]];
    const { operations } = machine;
    machine.size--;
    for (let at = positionOf[operation]; at < machine.size; at++)
      positionOf[(operations[at] = operations[at + 1])] = at;
    this.joinAt(machine, positionOf[operation]);
    this.machineOf[operation] = NONE;
    heads.machineNeighbor[operation] = tails.machineNeighbor[operation] = heads.own.length;
    heads.machineGap[operation] = tails.machineGap[operation] = NEVER;
  }

  /** How many operations on a machine have a task whose key is below a limit. The keys must rise along the machine. */
  countBelow({ operations, size }: Machine, keys: Int32Array, limit: number): number {
    let low = 0;
    for (let high = size; low < high;) {
      const middle = (low + high) >> 1;
      if (keys[this.taskOf[operations[middle]]] < limit) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The least time from the start of one operation to that of another right after it. */
  gap(machine: Machine, from: number, to: number): number {
    const duration = this.durationOf[from];
    return machine.hasSetups ? duration + machine.setupBetween(this.slotOf[from], this.slotOf[to]) : duration;
  }

  /** Sets the arc into a position from the one before, either of which may be beyond the machine's operations. */
  private joinAt(machine: Machine, position: number): void {
    const { heads, tails, taskOf } = this;
    const from = position > 0 ? machine.operations[position - 1] : NONE;
    const to = position < machine.size ? machine.operations[position] : NONE;
    const gap = from === NONE || to === NONE ? NEVER : this.gap(machine, from, to);
    if (from !== NONE) {
      tails.machineNeighbor[from] = to === NONE ? heads.own.length : taskOf[to];
      tails.machineGap[from] = gap;
    }
    if (to !== NONE) {
      heads.machineNeighbor[to] = from === NONE ? heads.own.length : taskOf[from];
      heads.machineGap[to] = gap;
    }
  }
}
