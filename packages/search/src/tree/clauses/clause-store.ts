import { Growable, type Meter } from '@oneway/core';
import { NO_REASON, type Trail } from './trail.js';

/** A clause is stored as its length, its glue (0 for one that must be kept), and its literals. */
const HEADER = 2;
/** A learnt clause that spans no more decision levels than this is kept for good (Audemard and Simon, 2009). */
const LASTING_GLUE = 3;

/** Clauses, each watched by its first two literals. A clause is known by where it starts. */
export class ClauseStore {
  private memory = new Growable(Int32Array);
  /** By literal: pairs of a clause that it watches, and another literal of that clause whose truth spares a visit. */
  private readonly watches: number[][];

  constructor(
    private readonly trail: Trail,
    private readonly meter: Meter,
  ) {
    this.watches = Array.from(trail.truth, (): number[] => []);
  }

  /** Adds a clause of two or more literals. */
  add(literals: ArrayLike<number>, glue: number): number {
    const { memory } = this;
    const clause = memory.length;
    memory.push(literals.length);
    memory.push(glue);
    for (let at = 0; at < literals.length; at++) memory.push(literals[at]);
    this.watches[literals[0]].push(clause, literals[1]);
    this.watches[literals[1]].push(clause, literals[0]);
    return clause;
  }

  /** Lists the clause's literals other than `implied`. */
  explain(clause: number, implied: number, into: number[]): void {
    const { data } = this.memory;
    for (let at = clause + HEADER, end = at + data[clause]; at < end; at++)
      if (data[at] !== implied) into.push(data[at]);
  }

  /** Takes note of a literal that has become false. Returns a clause that is now false, or `NO_REASON`. */
  falsify(literal: number): number {
    const { trail } = this;
    const { truth } = trail;
    const { data } = this.memory;
    const watches = this.watches[literal];
    let kept = 0;
    let conflict = NO_REASON;
    let work = 4 + watches.length;
    for (let at = 0; at < watches.length; at += 2) {
      const clause = watches[at];
      let other = watches[at + 1];
      if (truth[other] <= 0 && conflict === NO_REASON) {
        const first = clause + HEADER;
        other = data[first] ^ data[first + 1] ^ literal;
        if (truth[other] <= 0) {
          let next = first + 2;
          const end = first + data[clause];
          while (next < end && truth[data[next]] < 0) next++;
          work += 6 + next - first;
          if (next < end) {
            data[first] = other;
            data[first + 1] = data[next];
            data[next] = literal;
            this.watches[data[first + 1]].push(clause, other);
            continue;
          }
          if (truth[other] < 0) conflict = clause;
          else trail.push(other, clause);
        }
      }
      watches[kept++] = clause;
      watches[kept++] = other;
    }
    if (kept < watches.length) watches.length = kept;
    this.meter.work += work;
    return conflict;
  }

  /** Forgets the worse half of the learnt clauses. Only at decision level 0, where no reason is ever read. */
  forget(): void {
    const { data, length } = this.memory;
    const clauses: number[] = [];
    for (let clause = 0; clause < length; clause += HEADER + data[clause]) clauses.push(clause);
    const learnt = clauses
      .filter((clause) => data[clause + 1] > LASTING_GLUE)
      .sort((a, b) => data[a + 1] - data[b + 1] || b - a);
    const dropped = new Set(learnt.slice(learnt.length >> 1));
    this.memory = new Growable(Int32Array);
    for (const watches of this.watches) watches.length = 0;
    for (const clause of clauses) {
      if (!dropped.has(clause))
        this.add(data.subarray(clause + HEADER, clause + HEADER + data[clause]), data[clause + 1]);
    }
    this.meter.work += 4 * length;
  }
}
