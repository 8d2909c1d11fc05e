import type { Random } from '@oneway/core';

/** The best move of a step so far. Equally good ones are equally likely. */
export class Choice {
  delta = 0.5;
  /** A tabu move is admitted if its delta is below this. */
  aspiration = 0.5;
  /** A change is a variable and a position, and has no group. A swap is two members of a group. */
  first = 0;
  second = 0;
  group = -1;
  private ties = 0;

  constructor(private readonly random: Random) {}

  clear(aspiration: number): void {
    this.delta = Infinity;
    this.aspiration = aspiration;
  }

  /** Takes a move whose delta is at most the best so far. */
  consider(delta: number, first: number, second: number, group: number): void {
    if (delta < this.delta) this.ties = 0;
    if (++this.ties > 1 && this.random.below(this.ties) > 0) return;
    this.delta = delta;
    this.first = first;
    this.second = second;
    this.group = group;
  }
}
