import {
  compareQuality,
  type ImplicitConstraint,
  type ImplicitMove,
  Move,
  type MoveContext,
  type Random,
  type StateView,
  type View,
} from '@oneway/core';
import type { Inputs } from './inputs.js';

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

/** The moves of one search on a tour. Stops count from 0, and each one's input is its next stop. */
class TourMoves {
  private readonly state: StateView;
  private readonly random: Random;
  private readonly count: number;
  /** The stops in the order of the tour, and each stop's position in it, as of `version`. */
  private readonly order: Int32Array;
  private readonly position: Int32Array;
  private version = -1;
  private readonly near: (number[] | undefined)[] = [];

  constructor(
    private readonly context: MoveContext,
    private readonly inputs: Inputs,
  ) {
    this.state = context.state;
    this.random = context.random;
    this.count = inputs.count;
    this.order = new Int32Array(this.count);
    this.position = new Int32Array(this.count);
  }

  /** Writes a move that leads from `stop` to another stop than it does now. */
  write(stop: number, move: Move): boolean {
    if (this.version !== this.state.version) this.follow();
    const to = this.pickSuccessor(stop);
    if (to === stop || to === this.after(stop, 1)) return false;
    return this.random.chance(TWO_OPT_SHARE) ? this.twoOpt(stop, to, move) : this.orOpt(stop, to, move);
  }

  /** Croes (1958). Reversing the rest of the tour instead gives the same arcs the other way round. */
  private twoOpt(from: number, to: number, move: Move): boolean {
    const isShorter = 2 * this.distance(from, to) <= this.count;
    const before = isShorter ? from : to;
    const last = isShorter ? to : from;
    const length = this.distance(before, last);
    if (length > LONGEST_REVERSAL) return false;
    for (let step = 2; step <= length; step++)
      if (!this.link(this.after(before, step), this.after(before, step - 1), move)) return false;
    return this.link(before, last, move) && this.link(this.after(before, 1), this.after(last, 1), move);
  }

  /** Or (1976): a stretch that begins at `to` is carried to behind `from`. It is short, or ends where that fits well. */
  private orOpt(from: number, to: number, move: Move): boolean {
    const beforeTo = this.after(to, this.count - 1);
    const rejoin = this.random.chance(0.5)
      ? this.after(to, 1 + this.random.below(LONGEST_CARRIED))
      : this.pickSuccessor(beforeTo);
    if (rejoin === to || this.distance(to, rejoin) > this.distance(to, from)) return false;
    const last = this.after(rejoin, this.count - 1);
    return this.link(from, to, move) && this.link(last, this.after(from, 1), move) && this.link(beforeTo, rejoin, move);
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
    if (this.inputs.size(stop) === 1) return [];
    const arc = new Move();
    const candidates: { to: number; delta: Float64Array }[] = [];
    for (let tried = 0; tried < Math.min(count, MOST_PROBED) && !this.context.isOverdue(); tried++) {
      const to = count <= MOST_PROBED ? tried : this.random.below(count);
      if (to === stop || !this.link(stop, to, arc.clear()) || !state.probe(arc)) continue;
      const place = candidates.findLastIndex(({ delta }) => compareQuality(delta, state.delta) <= 0) + 1;
      if (place < NEAR_COUNT) candidates.splice(place, 0, { to, delta: state.delta.slice() });
      candidates.length = Math.min(candidates.length, NEAR_COUNT);
    }
    return candidates.map(({ to }) => to);
  }

  private follow(): void {
    for (let at = 0, stop = 0; at < this.count; at++, stop = this.inputs.read(stop, this.state.values)) {
      this.order[at] = stop;
      this.position[stop] = at;
    }
    this.version = this.state.version;
    this.context.meter.work += 2 * this.count;
  }

  private after(stop: number, steps: number): number {
    return this.order[(this.position[stop] + steps) % this.count];
  }

  private distance(from: number, to: number): number {
    return (this.position[to] - this.position[from] + this.count) % this.count;
  }

  private link(from: number, to: number, move: Move): boolean {
    return this.inputs.assign(from, to, move);
  }
}

/** A `circuit`, kept by 2-opt and or-opt moves. */
export class Tour implements ImplicitConstraint {
  readonly variables: readonly number[];
  readonly successors: readonly View[];
  readonly strength = 2;

  constructor(private readonly inputs: Inputs) {
    this.variables = inputs.variables;
    this.successors = inputs.views;
  }

  /** Follows the given arcs where they lead to a new stop, and random ones that the domains allow elsewhere. */
  establish(values: Float64Array, random: Random): boolean {
    const { inputs } = this;
    const stops = Array.from({ length: inputs.count }, (_, stop) => stop);
    const isPinned = (stop: number): boolean => inputs.size(stop) === 1;
    const reserved = new Set(stops.filter(isPinned).map((stop) => inputs.valueAt(stop, 0)));
    const allows = (from: number, to: number): boolean => inputs.has(from, to) && (isPinned(from) || !reserved.has(to));
    // The walk ends at the stop before its first, so that one must not be the end of a pinned arc.
    const first = stops.find((stop) => !reserved.has(stop)) ?? 0;
    for (let attempt = 0; attempt < ESTABLISH_TRIES; attempt++) {
      const unvisited = new Set(random.shuffle(stops.filter((stop) => stop !== first)));
      const order = [first];
      for (let from: number | undefined = first; from !== undefined && unvisited.size > 0;) {
        const given: number = inputs.read(from, values);
        const isKept: boolean = attempt === 0 && unvisited.has(given) && allows(from, given);
        from = isKept ? given : firstOf(unvisited, allows.bind(undefined, from));
        if (from !== undefined && unvisited.delete(from)) order.push(from);
      }
      if (unvisited.size > 0 || !allows(order[order.length - 1], first)) continue;
      order.forEach((stop, at) => inputs.write(stop, order[(at + 1) % order.length], values));
      return true;
    }
    return false;
  }

  open(context: MoveContext): ImplicitMove {
    const moves = new TourMoves(context, this.inputs);
    return (position, move) => moves.write(this.inputs.free[position], move);
  }
}

function firstOf(stops: ReadonlySet<number>, fits: (stop: number) => boolean): number | undefined {
  for (const stop of stops) if (fits(stop)) return stop;
  return undefined;
}
