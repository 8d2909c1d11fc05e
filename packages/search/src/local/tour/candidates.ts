import type { Distance, NearestTable } from '../../neighborhoods/collections/nearest-table.js';

/** A stop's candidates are its few nearest, and then further ones in other directions. More find more, and slow each step. */
const NEAREST = 4;
const MOST_CANDIDATES = 7;
/** Each stop remembers the costs to this many others, a power of 2. A search asks for the same few again and again. */
const REMEMBERED = 16;

/** For each stop, the few stops that a new edge may lead to, cheapest first; and the costs of all edges. */
export class Candidates {
  /** Those of a stop are at `start[stop]` up to `start[stop + 1]` in `stops` and `costs`. */
  readonly start: Int32Array;
  readonly stops: Int32Array;
  readonly costs: Float64Array;
  private readonly knownStops: Int32Array;
  private readonly knownCosts: Float64Array;

  /** The edges of the `tour` are candidates too, since they link clusters that are out of each other's reach. */
  constructor(
    private readonly distance: Distance,
    readonly isSymmetric: boolean,
    nearest: NearestTable,
    tour: Int32Array,
  ) {
    const { length } = tour;
    this.knownStops = new Int32Array(length * REMEMBERED).fill(-1);
    this.knownCosts = new Float64Array(length * REMEMBERED);
    const lists = Array.from({ length }, (_, stop) => this.spread(stop, nearest.rowOf(stop)));
    tour.forEach((stop, at) => {
      const next = tour[(at + 1) % length];
      if (!lists[stop].includes(next)) lists[stop].push(next);
      if (isSymmetric && !lists[next].includes(stop)) lists[next].push(stop);
    });
    this.start = new Int32Array(length + 1);
    lists.forEach((list, stop) => (this.start[stop + 1] = this.start[stop] + list.length));
    this.stops = new Int32Array(this.start[length]);
    this.costs = new Float64Array(this.start[length]);
    lists.forEach((list, stop) => {
      list.sort((a, b) => this.cost(stop, a) - this.cost(stop, b));
      this.stops.set(list, this.start[stop]);
      list.forEach((other, at) => (this.costs[this.start[stop] + at] = this.cost(stop, other)));
    });
  }

  cost(from: number, to: number): number {
    const cell = from * REMEMBERED + (to & (REMEMBERED - 1));
    if (this.knownStops[cell] !== to) {
      this.knownStops[cell] = to;
      this.knownCosts[cell] = this.distance(from, to);
    }
    return this.knownCosts[cell];
  }

  /** A stop lies in a new direction if it is nearer to this one than to any that is chosen already. */
  private spread(stop: number, near: Int32Array): number[] {
    const { distance } = this;
    const chosen = [...near.subarray(0, this.isSymmetric ? NEAREST : MOST_CANDIDATES)];
    for (let at = chosen.length; at < near.length && chosen.length < MOST_CANDIDATES; at++) {
      const cost = distance(stop, near[at]);
      if (chosen.every((other) => distance(other, near[at]) >= cost || distance(stop, other) <= 0))
        chosen.push(near[at]);
    }
    for (let at = NEAREST; at < near.length && chosen.length <= NEAREST; at++) chosen.push(near[at]);
    return chosen;
  }
}
