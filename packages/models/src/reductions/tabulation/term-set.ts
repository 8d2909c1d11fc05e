import { SOFT } from '@oneway/core';
import { type Axes, cellCount, stridesOf } from '@oneway/invariants';
import type { Term } from './terms.js';

/** A variable whose position follows from that of another. */
export interface Follower {
  readonly variable: number;
  readonly leader: number;
  /** By the leader's position. */
  readonly position: Int32Array;
}

/** Terms with sorted scopes, in which those of one scope and level are added up. */
export class TermSet {
  /** In the order in which they were replaced. */
  readonly followers: Follower[] = [];
  private readonly byKey = new Map<string, Term>();
  private readonly keysOf = new Map<number, Set<string>>();

  constructor(readonly axesOf: (scope: readonly number[]) => Axes) {}

  get terms(): Iterable<Term> {
    return this.byKey.values();
  }

  /** Adds a term, with a follower's leader in its place if one is given. */
  add({ scope: given, level, cells: source }: Term, follower?: Follower): void {
    const standIn = (variable: number): number => (variable === follower?.variable ? follower.leader : variable);
    const scope = [...new Set(given.map(standIn))].sort((a, b) => a - b);
    const axes = this.axesOf(scope);
    const key = `${level}:${scope.join()}`;
    const term = this.byKey.get(key) ?? { scope, level, cells: new Float64Array(cellCount(axes)) };
    this.byKey.set(key, term);
    for (const variable of scope) this.keysOf.set(variable, (this.keysOf.get(variable) ?? new Set<string>()).add(key));

    // By axis and position: what that adds to the number of the source's cell.
    const offsets = axes.map(({ length }) => new Int32Array(length));
    stridesOf(this.axesOf(given)).forEach((stride, at) => {
      const own = offsets[scope.indexOf(standIn(given[at]))];
      const follows = given[at] === follower?.variable;
      own.forEach((_, position) => (own[position] += stride * (follows ? follower.position[position] : position)));
    });
    let cell = 0;
    const walk = (axis: number, from: number): void => {
      if (axis === axes.length) term.cells[cell++] += source[from];
      else for (const offset of offsets[axis]) walk(axis + 1, from + offset);
    };
    walk(0, 0);
  }

  /** Replaces each variable that a hard term makes a function of another with no more values, unless it `stays`. It pauses. */
  *eliminateFollowers(stays: ReadonlySet<number>): Generator<void, void> {
    for (const term of this.byKey.values()) {
      if (term.level === SOFT || term.scope.length !== 2) continue;
      const followerAt = (axis: number): Follower | undefined =>
        stays.has(term.scope[axis]) ? undefined : this.followerIn(term, axis);
      const follower = followerAt(1) ?? followerAt(0);
      if (!follower) continue;
      this.followers.push(follower);
      for (const key of this.keysOf.get(follower.variable) ?? []) {
        const reader = this.byKey.get(key);
        this.byKey.delete(key);
        if (reader) this.add(reader, follower);
      }
      yield;
    }
  }

  /** Where no position meets the term, the follower takes the one that misses it least. */
  private followerIn({ scope, cells }: Term, axis: number): Follower | undefined {
    const axes = this.axesOf(scope);
    const strides = stridesOf(axes);
    if (axes[1 - axis].length > axes[axis].length) return undefined;
    const position = new Int32Array(axes[1 - axis].length);
    for (let lead = 0; lead < position.length; lead++) {
      const missAt = (own: number): number => cells[lead * strides[1 - axis] + own * strides[axis]];
      for (let own = 1; own < axes[axis].length; own++) {
        if (missAt(own) === 0 && missAt(position[lead]) === 0) return undefined;
        if (missAt(own) < missAt(position[lead])) position[lead] = own;
      }
    }
    return { variable: scope[axis], leader: scope[1 - axis], position };
  }
}
