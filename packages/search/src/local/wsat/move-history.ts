import type { Domains } from '@oneway/core';

/** A larger domain shares its records among values this many apart, so that it costs no memory per value. */
const MOST_RECORDS = 64;

/** What a try remembers of each pair of a variable and a value. Moves are numbered from 1. */
export class MoveHistory {
  /** How often the pair has been assigned, the move that last did so, and the move that last left it. */
  readonly frequency: Int32Array;
  readonly assignedAt: Float64Array;
  readonly leftAt: Float64Array;
  /** Where each variable's records begin. */
  private readonly start: Int32Array;

  constructor(private readonly domains: Domains) {
    const count = domains.lower.length;
    this.start = new Int32Array(count + 1);
    for (let node = 0; node < count; node++) {
      const records = domains.integer[node] === 1 ? Math.min(MOST_RECORDS, domains.size(node)) : 1;
      this.start[node + 1] = this.start[node] + records;
    }
    this.frequency = new Int32Array(this.start[count]);
    this.assignedAt = new Float64Array(this.start[count]);
    this.leftAt = new Float64Array(this.start[count]).fill(-Infinity);
  }

  /** Where a pair is recorded. */
  recordOf(variable: number, value: number): number {
    const records = this.start[variable + 1] - this.start[variable];
    if (records === 1) return this.start[variable];
    const position = this.domains.positionOf(variable, value);
    return this.start[variable] + (position >= 0 && position < records ? position : position & (MOST_RECORDS - 1));
  }

  note(move: number, variable: number, from: number, to: number): void {
    const record = this.recordOf(variable, to);
    this.frequency[record]++;
    this.assignedAt[record] = move;
    this.leftAt[this.recordOf(variable, from)] = move;
  }

  /** Whether one record's pair has been assigned less often than another's, or as often and longer ago. */
  isStaler(record: number, other: number): boolean {
    const { frequency, assignedAt } = this;
    return frequency[record] === frequency[other]
      ? assignedAt[record] < assignedAt[other]
      : frequency[record] < frequency[other];
  }
}
