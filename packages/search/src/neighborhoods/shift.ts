import { buildDigraph, type Digraph, type Move, SOFT, type State, transpose } from '@oneway/core';
import type { Rows } from '@oneway/invariants';
import type { Variable } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { maskOf, type Moves, type Neighborhood, over } from './neighborhood.js';

/** A *group* is the movable integer terms of one equality whose coefficients all have the same size. */
class ShiftMoves implements Moves {
  private readonly state: State;
  private readonly rows: Rows;
  /** From each group to its entries in `rows`, and from each variable to its groups with its sign in each. */
  private readonly groups: Digraph;
  private readonly memberships: Digraph & { readonly sign: Int8Array };
  private readonly groupCount: number;

  private groupsLeft = 0;
  private group = 0;
  /** The current group's entries whose term can fall by one unit, and those whose term can rise. */
  private readonly givers: number[] = [];
  private readonly takers: number[] = [];
  private pair = 0;

  constructor(
    private readonly search: Search,
    nodes: Int32Array,
  ) {
    const { domains } = (this.state = search.state);
    const rows = (this.rows = search.problem.rows);
    const isAllowed = maskOf(search, nodes);
    const groups: number[][] = [];
    for (let row = 0; row < rows.count; row++) {
      if (rows.lower[row] !== rows.upper[row] || rows.level[row] === SOFT) continue;
      const entries = Array.from(
        { length: rows.start[row + 1] - rows.start[row] },
        (_, i) => rows.start[row] + i,
      ).filter((entry) => isAllowed[rows.target[entry]] === 1 && domains.integer[rows.target[entry]] === 1);
      const sizes = new Set(entries.map((entry) => Math.abs(rows.coefficient[entry])));
      if (entries.length > 1 && sizes.size === 1) groups.push(entries);
    }
    this.groupCount = groups.length;
    this.groups = buildDigraph(groups.length, (group, add) => groups[group].forEach((entry) => add(entry)));
    const { start, target: entries } = this.groups;
    const memberships = transpose({ start, target: entries.map((entry) => rows.target[entry]) }, isAllowed.length);
    const sign = Int8Array.from(memberships.origin, (arc) => Math.sign(rows.coefficient[entries[arc]]));
    this.memberships = { ...memberships, sign };
  }

  restart(): void {
    this.groupsLeft = this.groupCount;
    this.givers.length = 0;
  }

  next(move: Move): boolean {
    const { givers, takers } = this;
    for (;;) {
      while (this.pair < givers.length * takers.length) {
        const giver = givers[Math.floor(this.pair / takers.length)];
        if (this.write(giver, takers[this.pair++ % takers.length], move) && !this.isListedElsewhere(move)) return true;
      }
      if (this.groupsLeft === 0) return false;
      this.groupsLeft--;
      this.enter((this.group + 1) % this.groupCount);
    }
  }

  random(move: Move): boolean {
    const { givers, takers, search } = this;
    const first = search.random.below(this.groupCount);
    for (let i = 0; i < this.groupCount; i++) {
      this.enter((first + i) % this.groupCount);
      const pairs = givers.length * takers.length;
      // Only a pair of an entry with itself fails, and two of those are never neighbours.
      for (
        let tried = 0, pair = search.random.below(pairs);
        tried < Math.min(2, pairs);
        tried++, pair = (pair + 1) % pairs
      ) {
        if (this.write(givers[Math.floor(pair / takers.length)], takers[pair % takers.length], move)) return true;
      }
    }
    return false;
  }

  size(): number {
    const { start, target } = this.groups;
    let size = 0;
    for (let group = 0; group < this.groupCount; group++) {
      let [givers, takers] = [0, 0];
      for (let arc = start[group]; arc < start[group + 1]; arc++) {
        givers += +this.canStep(target[arc], -1);
        takers += +this.canStep(target[arc], 1);
      }
      size += givers * takers;
    }
    return size;
  }

  private enter(group: number): void {
    const { start, target } = this.groups;
    this.group = group;
    this.givers.length = this.takers.length = this.pair = 0;
    for (let arc = start[group]; arc < start[group + 1]; arc++) {
      if (this.canStep(target[arc], -1)) this.givers.push(target[arc]);
      if (this.canStep(target[arc], 1)) this.takers.push(target[arc]);
    }
    this.search.clock.work += 4 * (start[group + 1] - start[group]);
  }

  /** The value at which an entry's term is one unit higher or lower. */
  private stepped(entry: number, units: number): number {
    return this.state.values[this.rows.target[entry]] + (this.rows.coefficient[entry] > 0 ? units : -units);
  }

  private canStep(entry: number, units: number): boolean {
    return this.state.domains.has(this.rows.target[entry], this.stepped(entry, units));
  }

  private write(giver: number, taker: number, move: Move): boolean {
    const { target } = this.rows;
    move.set(target[giver], this.stepped(giver, -1)).add(target[taker], this.stepped(taker, 1));
    return giver !== taker;
  }

  /** A move that keeps several groups belongs to the first of them. */
  private isListedElsewhere({ variables, values }: Move): boolean {
    const { start, target, sign } = this.memberships;
    const [a, b] = variables;
    const [changeA, changeB] = [values[0] - this.state.values[a], values[1] - this.state.values[b]];
    for (let i = start[a], j = start[b]; target[i] < this.group && target[j] < this.group;) {
      if (target[i] === target[j] && sign[i] * changeA + sign[j] * changeB === 0) return true;
      if (target[i] <= target[j]) i++;
      else j++;
    }
    return false;
  }
}

/**
 * Moves one unit between two variables of an exactly-one or cardinality row, such as `sum(xs).eq(3)`, so that the
 * row's sum stays as it is.
 */
export function shift(variables?: readonly Variable[]): Neighborhood {
  return over('shift', variables, (search, nodes) => new ShiftMoves(search, nodes));
}
