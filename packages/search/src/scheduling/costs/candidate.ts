import type { Schedule } from '../network/task-network.js';
import type { Decisions } from './placer.js';

/** Some decisions, with the schedule and the price that follow from them. */
export class Candidate implements Decisions, Schedule {
  readonly order: Int32Array;
  readonly modes: Int32Array;
  readonly releases: Float64Array;
  /** The values of the variables that belong to no task. */
  readonly others: Float64Array;
  readonly starts: Float64Array;
  /** By task: the one that it had to wait for, or −1. */
  readonly causes: Int32Array;
  /** The objective, less a constant. */
  cost = Infinity;
  violation = Infinity;
  /** All the arrays are parts of this, so that a copy is one call. */
  private readonly bytes: Uint8Array;

  constructor(taskCount: number, otherCount: number) {
    this.bytes = new Uint8Array(28 * taskCount + 8 * otherCount);
    const reals = new Float64Array(this.bytes.buffer, 0, 2 * taskCount + otherCount);
    const wholes = new Int32Array(this.bytes.buffer, reals.byteLength);
    const part = (at: number): [number, number] => [at * taskCount, (at + 1) * taskCount];
    [this.releases, this.starts] = [0, 1].map((at) => reals.subarray(...part(at)));
    [this.order, this.modes, this.causes] = [0, 1, 2].map((at) => wholes.subarray(...part(at)));
    this.others = reals.subarray(2 * taskCount);
    this.releases.fill(-Infinity);
  }

  copy(other: Candidate): void {
    this.bytes.set(other.bytes);
    this.cost = other.cost;
    this.violation = other.violation;
  }

  beats(other: Candidate): boolean {
    return this.violation === other.violation ? this.cost < other.cost : this.violation < other.violation;
  }
}
