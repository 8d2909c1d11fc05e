import { type Meter, Random } from '@oneway/core';

/** Up to this many points, all pairs are compared. */
const FEW_POINTS = 1500;
/** Up to this many, they are also compared if the costs turn out to have no geometry that a shortcut could use. */
const AFFORDABLE_POINTS = 6000;
/** The points are split into groups of at most this size, so many times over. More of either miss fewer neighbors. */
const GROUP_SIZE = 48;
const SPLITTINGS = 3;
/** In each of these rounds, a point is compared with the neighbors of this many of its own. */
const ROUNDS = 2;
const INTRODUCERS = 12;
/** The result is checked on this many points, and is good if it has this share of their few nearest. */
const SAMPLES = 16;
const CHECKED_NEIGHBORS = 5;
const GOOD_RECALL = 0.9;
const PAIR_WORK = 6;

/** How far it is from one point to another. Points count from 0. */
export type Distance = (from: number, to: number) => number;

/** The nearest others of each point, nearest first, in rows of `width`. It asks nothing of the distances, not even symmetry. */
export class NearestTable {
  readonly width: number;
  readonly points: Int32Array;
  readonly distances: Float64Array;
  private readonly sizes: Int32Array;
  /** The table may be shared between searches, so it must not depend on the random numbers of one. */
  private readonly random = new Random(1);

  constructor(
    private readonly count: number,
    wanted: number,
    private readonly distance: Distance,
    private readonly isSymmetric: boolean,
    private readonly meter: Meter,
  ) {
    this.width = Math.max(0, Math.min(wanted, count - 1));
    this.points = new Int32Array(count * this.width);
    this.distances = new Float64Array(count * this.width).fill(Infinity);
    this.sizes = new Int32Array(count);
  }

  /** The neighbors of a point. */
  rowOf(point: number): Int32Array {
    return this.points.subarray(point * this.width, point * this.width + this.sizes[point]);
  }

  /**
   * Fills the table. For many points it takes O(n log n) distances and may miss a few neighbors: random splits give a first
   * guess, and neighbors of neighbors improve it (Dong, Charikar and Li, 2011).
   */
  *fill(): Generator<void, this> {
    const { count, random } = this;
    const all = new Int32Array(count).map((_, point) => point);
    if (count > FEW_POINTS) {
      const keys = new Float64Array(count);
      for (let round = 0; round < SPLITTINGS; round++) yield* this.split(random.shuffle(all), keys);
      for (let round = 0; round < ROUNDS; round++) yield* this.introduce(all);
      if (count > AFFORDABLE_POINTS || this.recall() >= GOOD_RECALL) return this;
      this.sizes.fill(0);
      this.distances.fill(Infinity);
    }
    // In a random order, few of the points that are offered to a row displace another.
    yield* this.compareAll(random.shuffle(all), false);
    return this;
  }

  private *compareAll(group: Int32Array, mayBeKnown: boolean): Generator<void> {
    for (let at = 1; at < group.length; at++) {
      for (let other = 0; other < at; other++) this.compare(group[at], group[other], mayBeKnown);
      this.meter.work += PAIR_WORK * at;
      if (at > GROUP_SIZE) yield;
    }
    yield;
  }

  /** Halves a group by which of two of its points the others are nearer to. */
  private *split(group: Int32Array, keys: Float64Array): Generator<void> {
    const { distance, random } = this;
    if (group.length <= GROUP_SIZE) return yield* this.compareAll(group, true);
    const [a, b] = [group[random.below(group.length)], group[random.below(group.length)]];
    const from = (pivot: number, point: number): number => (pivot === point ? 0 : distance(pivot, point));
    for (const point of group) keys[point] = from(a, point) - from(b, point);
    group.sort((first, second) => keys[first] - keys[second]);
    this.meter.work += 4 * PAIR_WORK * group.length;
    yield* this.split(group.subarray(0, group.length >> 1), keys);
    yield* this.split(group.subarray(group.length >> 1), keys);
  }

  private *introduce(order: Int32Array): Generator<void> {
    const seenBy = new Int32Array(this.count).fill(-1);
    for (let at = 0; at < order.length; at++) {
      this.introduceTo(order[at], seenBy);
      if (at % GROUP_SIZE === 0) yield;
    }
  }

  private introduceTo(point: number, seenBy: Int32Array): void {
    const { points, sizes, width } = this;
    seenBy[point] = point;
    for (let at = 0; at < sizes[point]; at++) seenBy[points[point * width + at]] = point;
    const stride = Math.max(1, Math.floor(width / INTRODUCERS));
    for (let at = 0; at < sizes[point]; at += stride) {
      const friend = points[point * width + at];
      for (let cell = friend * width, end = cell + sizes[friend]; cell < end; cell++) {
        const other = points[cell];
        if (seenBy[other] === point) continue;
        seenBy[other] = point;
        this.compare(point, other, true);
      }
      this.meter.work += 2 * width;
    }
  }

  private recall(): number {
    const { count, width, distances, distance } = this;
    const checked = Math.min(width, CHECKED_NEIGHBORS);
    let total = 0;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const point = this.random.below(count);
      const reach = distances[point * width + checked - 1];
      let nearer = 1;
      for (let other = 0; other < count; other++) if (other !== point && distance(point, other) < reach) nearer++;
      total += Math.min(1, checked / nearer);
    }
    this.meter.work += SAMPLES * count;
    return total / SAMPLES;
  }

  private compare(a: number, b: number, mayBeKnown: boolean): void {
    const { distances, width } = this;
    const there = this.distance(a, b);
    const back = this.isSymmetric ? there : this.distance(b, a);
    if (there < distances[(a + 1) * width - 1]) this.offer(a, b, there, mayBeKnown);
    if (back < distances[(b + 1) * width - 1]) this.offer(b, a, back, mayBeKnown);
  }

  private offer(point: number, other: number, distance: number, mayBeKnown: boolean): void {
    const { points, distances, sizes, width } = this;
    const first = point * width;
    const end = first + sizes[point];
    if (mayBeKnown) for (let cell = first; cell < end; cell++) if (points[cell] === other) return;
    let cell = sizes[point] < width ? first + sizes[point]++ : end - 1;
    for (; cell > first && distances[cell - 1] > distance; cell--) {
      points[cell] = points[cell - 1];
      distances[cell] = distances[cell - 1];
    }
    points[cell] = other;
    distances[cell] = distance;
  }
}
