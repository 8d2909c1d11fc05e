import type { Automaton } from '@oneway/core';

/** An automaton made deterministic as far as it is walked (Rabin and Scott, 1959). A state is a set of its own, and 0 starts. */
export class Subsets {
  /** No sequence goes on from here. */
  readonly dead: number;
  /** Where to go on after a sequence has been refused. */
  readonly any: number;
  private readonly members: Set<number | string>[] = [];
  private readonly steps: Map<number, number>[] = [];
  private readonly byKey = new Map<string, number>();

  constructor(private readonly automaton: Automaton) {
    this.numberOf([automaton.start]);
    this.dead = this.numberOf([]);
    this.any = this.numberOf(automaton.transitions.map(([, , to]) => to));
  }

  next(state: number, value: number): number {
    const known = this.steps[state].get(value);
    if (known !== undefined) return known;
    const taken = this.automaton.transitions.filter(([from, on]) => on === value && this.members[state].has(from));
    const next = this.numberOf(taken.map(([, , to]) => to));
    this.steps[state].set(value, next);
    return next;
  }

  accepts(state: number): boolean {
    return this.automaton.accepting.some((own) => this.members[state].has(own));
  }

  private numberOf(states: (number | string)[]): number {
    const members = new Set(states);
    const key = JSON.stringify([...members].sort());
    const known = this.byKey.get(key);
    if (known !== undefined) return known;
    this.byKey.set(key, this.members.length);
    this.steps.push(new Map());
    return this.members.push(members) - 1;
  }
}
