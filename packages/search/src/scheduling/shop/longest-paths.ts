import type { Precedence } from '../network/task-network.js';

/** Stands for −Infinity among 32-bit times. Two of them can be added. */
export const NEVER = -(2 ** 29);

/** The greater of two 32-bit times. It has no branch, since which one wins is too random for a processor to guess. */
export function later(a: number, b: number): number {
  const lead = (a - b) | 0;
  return (a - (lead & (lead >> 31))) | 0;
}

/**
 * The longest paths of a precedence graph in one direction: the heads, over the arcs into each task, or the tails, over those out of it.
 *
 * An *operation* is one use of a machine by a task, and has the number `use × (tasks + 1) + task`. The task after the last one
 * stands for none. Most tasks have one precedence and one machine at most, and the sweep reads those two arcs without a loop.
 */
export class LongestPaths {
  /** By task. */
  readonly lengths: Int32Array;
  /** By task: the length of the path that has no arc, which is its release time or its own tail. */
  readonly own: Int32Array;
  /** By operation: the longest path that does not begin with the arc on its machine. */
  readonly offMachine: Int32Array;
  /** By operation: the task beside it on its machine, and the length of that arc. */
  readonly machineNeighbor: Int32Array;
  readonly machineGap: Int32Array;
  /** The precedences of a task are those from `arcStart[task]` up to that of the next task. */
  readonly arcStart: Int32Array;
  readonly arcNeighbor: Int32Array;
  readonly arcLag: Int32Array;

  private readonly firstNeighbor: Int32Array;
  private readonly firstLag: Int32Array;
  /** By task: 1 if it may have more arcs than those two. */
  private readonly hasMore: Uint8Array;
  private readonly stride: number;

  /** `widths` has the most machines that each task uses at once. */
  constructor(
    readonly precedences: readonly (readonly Precedence[])[],
    end: 'from' | 'to',
    private readonly widths: Int32Array,
    operations: number,
  ) {
    const none = precedences.length;
    this.stride = none + 1;
    this.lengths = new Int32Array(this.stride);
    this.own = new Int32Array(none);
    this.offMachine = new Int32Array(operations);
    this.machineNeighbor = new Int32Array(operations).fill(none);
    this.machineGap = new Int32Array(operations).fill(NEVER);
    this.arcStart = new Int32Array(this.stride);
    precedences.forEach(({ length }, task) => (this.arcStart[task + 1] = this.arcStart[task] + length));
    this.arcNeighbor = Int32Array.from(precedences.flat(), (precedence) => precedence[end]);
    this.arcLag = new Int32Array(this.arcNeighbor.length);
    this.firstNeighbor = Int32Array.from(precedences, (own) => own[0]?.[end] ?? none);
    this.firstLag = new Int32Array(none).fill(NEVER);
    this.hasMore = Uint8Array.from(precedences, ({ length }, task) => +(length > 1 || widths[task] > 1));
  }

  /** Takes the lags of a task's precedences anew. */
  readLags(task: number, lagOf: (precedence: Precedence) => number): void {
    const own = this.precedences[task];
    for (let at = 0; at < own.length; at++) this.arcLag[this.arcStart[task] + at] = Math.max(NEVER, lagOf(own[at]));
    if (own.length > 0) this.firstLag[task] = this.arcLag[this.arcStart[task]];
  }

  /** Works out the lengths of the tasks in `order`, from position `from` by steps of 1 or −1 until just before `end`. */
  sweep(order: Int32Array, from: number, end: number, step: number): void {
    const { lengths, own, offMachine, machineNeighbor, machineGap, firstNeighbor, firstLag, hasMore } = this;
    for (let at = from; at !== end; at += step) {
      const task = order[at];
      const byPrecedence = later(own[task], (lengths[firstNeighbor[task]] + firstLag[task]) | 0);
      offMachine[task] = byPrecedence;
      lengths[task] = later(byPrecedence, (lengths[machineNeighbor[task]] + machineGap[task]) | 0);
      if (hasMore[task] === 1) this.followAllArcs(task);
    }
  }

  /** Whether any task at the other end of an arc has a mark. */
  hasMarkedNeighbor(task: number, marks: Int32Array, mark: number): boolean {
    if (marks[this.firstNeighbor[task]] === mark || marks[this.machineNeighbor[task]] === mark) return true;
    if (this.hasMore[task] === 0) return false;
    for (let arc = this.arcStart[task] + 1; arc < this.arcStart[task + 1]; arc++)
      if (marks[this.arcNeighbor[arc]] === mark) return true;
    for (let use = 1; use < this.widths[task]; use++)
      if (marks[this.machineNeighbor[use * this.stride + task]] === mark) return true;
    return false;
  }

  /** The longest path that begins with the arc on an operation's machine. */
  byMachine(operation: number): number {
    return this.lengths[this.machineNeighbor[operation]] + this.machineGap[operation];
  }

  private followAllArcs(task: number): void {
    const { lengths, offMachine, stride } = this;
    let byPrecedence = offMachine[task];
    for (let arc = this.arcStart[task] + 1; arc < this.arcStart[task + 1]; arc++)
      byPrecedence = later(byPrecedence, lengths[this.arcNeighbor[arc]] + this.arcLag[arc]);
    let longest = byPrecedence;
    let second = byPrecedence;
    const end = this.widths[task] * stride;
    for (let operation = task; operation < end; operation += stride) {
      const length = this.byMachine(operation);
      second = later(second, Math.min(longest, length));
      longest = later(longest, length);
    }
    for (let operation = task; operation < end; operation += stride)
      offMachine[operation] = this.byMachine(operation) === longest ? second : longest;
    lengths[task] = longest;
  }
}
