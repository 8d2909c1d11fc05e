import { compareQuality, type Move, type Random, type State } from '@oneway/core';
import { Circuit } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import { type Keeper, type KeptMove, plainVariables, type Requirement, staysInDomains } from './keeper.js';

/** A new arc leads to one of a stop's best few successors, except for a share that lead anywhere. */
const NEAR_COUNT = 8;
const FAR_SHARE = 0.05;
/** A stop's best successors are found among at most this many. */
const MOST_PROBED = 2000;
const TWO_OPT_SHARE = 0.35;
/** Reversing a stretch changes each of its variables, so a longer one costs too much to try. */
const LONGEST_REVERSAL = 200;
const LONGEST_CARRIED = 3;
const ESTABLISH_TRIES = 20;

/** The moves of one search on a tour. Stops count from 0, and a variable holds its next stop less `offset`. */
class TourMoves {
  private readonly state: State;
  private readonly random: Random;
  private readonly count: number;
  /** The stops in the order of the tour, and each stop's position in it, as of `version`. */
  private readonly order: Int32Array;
  private readonly position: Int32Array;
  private version = -1;
  private readonly near: (number[] | undefined)[] = [];

  constructor(
    private readonly search: Search,
    private readonly variables: readonly number[],
    private readonly offset: number,
  ) {
    this.state = search.state;
    this.random = search.random;
    this.count = variables.length;
    this.order = new Int32Array(this.count);
    this.position = new Int32Array(this.count);
  }

  /** Writes a move that leads from `stop` to another stop than it does now. */
  write(stop: number, move: Move): boolean {
    if (this.version !== this.state.version) this.follow();
    const to = this.pickSuccessor(stop);
    if (to === stop || to === this.after(stop, 1)) return false;
    move.clear();
    return this.random.chance(TWO_OPT_SHARE) ? this.twoOpt(stop, to, move) : this.orOpt(stop, to, move);
  }

  /** Croes (1958). Reversing the rest of the tour instead gives the same arcs the other way round. */
  private twoOpt(from: number, to: number, move: Move): boolean {
    const isShorter = 2 * this.distance(from, to) <= this.count;
    const before = isShorter ? from : to;
    const last = isShorter ? to : from;
    const length = this.distance(before, last);
    if (length > LONGEST_REVERSAL) return false;
    this.link(before, last, move);
    this.link(this.after(before, 1), this.after(last, 1), move);
    for (let step = 2; step <= length; step++) this.link(this.after(before, step), this.after(before, step - 1), move);
    return true;
  }

  /** Or (1976): a stretch that begins at `to` is carried to behind `from`. It is short, or ends where that fits well. */
  private orOpt(from: number, to: number, move: Move): boolean {
    const beforeTo = this.after(to, this.count - 1);
    const rejoin = this.random.chance(0.5)
      ? this.after(to, 1 + this.random.below(LONGEST_CARRIED))
      : this.pickSuccessor(beforeTo);
    if (rejoin === to || this.distance(to, rejoin) > this.distance(to, from)) return false;
    this.link(from, to, move);
    this.link(this.after(rejoin, this.count - 1), this.after(from, 1), move);
    this.link(beforeTo, rejoin, move);
    return true;
  }

  private pickSuccessor(stop: number): number {
    const near = (this.near[stop] ??= this.findNear(stop));
    return near.length === 0 || this.random.chance(FAR_SHARE)
      ? this.random.below(this.count)
      : near[this.random.below(near.length)];
  }

  /** What an arc costs is found by probing its variable alone, so any objective will do. */
  private findNear(stop: number): number[] {
    const { state, count } = this;
    const variable = this.variables[stop];
    const candidates: { to: number; delta: Float64Array }[] = [];
    for (let tried = 0; tried < Math.min(count, MOST_PROBED) && !this.search.clock.isOverdue(); tried++) {
      const to = count <= MOST_PROBED ? tried : this.random.below(count);
      if (to === stop || !state.domains.has(variable, to - this.offset) || !state.probeOne(variable, to - this.offset))
        continue;
      const place = candidates.findLastIndex(({ delta }) => compareQuality(delta, state.delta) <= 0) + 1;
      if (place < NEAR_COUNT) candidates.splice(place, 0, { to, delta: state.delta.slice() });
      candidates.length = Math.min(candidates.length, NEAR_COUNT);
    }
    return candidates.map(({ to }) => to);
  }

  private follow(): void {
    for (let at = 0, stop = 0; at < this.count; at++, stop = this.state.values[this.variables[stop]] + this.offset) {
      this.order[at] = stop;
      this.position[stop] = at;
    }
    this.version = this.state.version;
    this.search.clock.work += 2 * this.count;
  }

  private after(stop: number, steps: number): number {
    return this.order[(this.position[stop] + steps) % this.count];
  }

  private distance(from: number, to: number): number {
    return (this.position[to] - this.position[from] + this.count) % this.count;
  }

  private link(from: number, to: number, move: Move): void {
    move.add(this.variables[from], to - this.offset);
  }
}

/** A `circuit`, kept by 2-opt and or-opt moves. */
class Tour implements Keeper {
  constructor(
    private readonly problem: Problem,
    readonly variables: readonly number[],
    private readonly offset: number,
    readonly ensures: readonly Requirement[],
  ) {}

  /** Follows the given arcs where they lead to a new stop, and random ones that the domains allow elsewhere. */
  establish(values: Float64Array, random: Random): boolean {
    const { variables, offset } = this;
    const { domains } = this.problem;
    const isPinned = (stop: number): boolean => domains.size(variables[stop]) === 1;
    const reserved = new Set(
      variables.flatMap((variable, stop) => (isPinned(stop) ? [domains.lower[variable] + offset] : [])),
    );
    const allows = (from: number, to: number): boolean =>
      domains.has(variables[from], to - offset) && (isPinned(from) || !reserved.has(to));
    // The walk ends at the stop before its first, so that one must not be the end of a pinned arc.
    const first = Math.max(
      0,
      variables.findIndex((_, stop) => !reserved.has(stop)),
    );
    for (let attempt = 0; attempt < ESTABLISH_TRIES; attempt++) {
      const unvisited = new Set(random.shuffle([...variables.keys()].filter((stop) => stop !== first)));
      const order = [first];
      for (let from: number | undefined = first; from !== undefined && unvisited.size > 0;) {
        const given: number = values[variables[from]] + offset;
        from = attempt === 0 && unvisited.has(given) ? given : firstOf(unvisited, allows.bind(undefined, from));
        if (from !== undefined && unvisited.delete(from)) order.push(from);
      }
      if (unvisited.size > 0 || !allows(order[order.length - 1], first)) continue;
      order.forEach((stop, at) => (values[variables[stop]] = order[(at + 1) % order.length] - offset));
      return true;
    }
    return false;
  }

  open(search: Search): KeptMove {
    const moves = new TourMoves(search, this.variables, this.offset);
    const stopOf = new Int32Array(search.state.values.length);
    this.variables.forEach((variable, stop) => (stopOf[variable] = stop));
    return (variable, move) => moves.write(stopOf[variable], move) && staysInDomains(this.problem, move);
  }
}

function firstOf(stops: ReadonlySet<number>, fits: (stop: number) => boolean): number | undefined {
  for (const stop of stops) if (fits(stop)) return stop;
  return undefined;
}

export function asTour(problem: Problem, required: Requirement, isDefined: ReadonlySet<number>): Keeper | undefined {
  const { invariant, inputs } = required.definition;
  if (!(invariant instanceof Circuit) || invariant.allowsLoops || inputs.length < 3) return undefined;
  const variables = plainVariables(problem, inputs, isDefined, inputs[0].offset);
  return variables && new Tour(problem, variables, inputs[0].offset, [required]);
}
