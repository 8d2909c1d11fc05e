import type { DomainStore, Reasons, View } from '@oneway/core';
import { negated } from '../base/filtering.js';

/** Tasks on one axis, or rectangles on two. Each list has all the boxes on the first axis, and then all on the next. */
export interface Boxes {
  readonly count: number;
  readonly positions: readonly View[];
  readonly sizes: readonly View[];
  /** Whether a box of no size must keep out of the others too. */
  readonly isStrict: boolean;
  /** On one axis: the least gap from each box to each later one, row by row. */
  readonly gaps?: Float64Array;
}

type Bounds = Pick<Reasons, 'min' | 'max'>;

/** Finding the pairs that are apart anyway takes the square of the number of boxes, so it is done for up to this many. */
const MOST_COMPARED = 400;
const [NO_WAY, SEVERAL_WAYS] = [-1, -2];

/** The least positive value that a view could have, such as 5 for a duration of `5 × present`. */
const leastPositive = ({ scale, offset }: View): number => {
  const step = Math.abs(scale);
  return ((((offset - 1) % step) + step) % step) + 1;
};

/** Of the ways in which two boxes can be apart, the last one that is left is enforced. */
export function filterSeparation(store: DomainStore, boxes: Boxes): void {
  const separation = new Separation(store, boxes);
  for (let box = 0; box < boxes.count; box++) {
    const [own, rivals] = [[] as View[], separation.rivalsOf(box)];
    for (let at = box; at < boxes.positions.length; at += boxes.count) own.push(boxes.positions[at], boxes.sizes[at]);
    store.addFilter({
      watches: { bounds: own },
      run: () => separation.run(box, rivals),
      explain: (why) => separation.explain(why, box, rivals),
    });
  }
}

/**
 * The ways for a pair are numbered. Way `2 × axis` has the one box first on that axis, and the next way has the other first.
 * Unless the boxes are strict, as many ways follow in which that first box has no size there.
 */
class Separation {
  private readonly count: number;
  private readonly all: Int32Array;
  private readonly positions: readonly View[];
  private readonly negatedPositions: readonly View[];
  private readonly sizes: readonly View[];
  private readonly leastPositives: readonly number[];
  private readonly gaps: Float64Array | undefined;
  private readonly orders: number;
  private readonly ways: number;
  /** Scratch for `sumAtLeast`. */
  private readonly pair: View[] = [];
  private readonly triple: View[] = [];

  constructor(
    private readonly store: DomainStore,
    { count, positions, sizes, gaps, isStrict }: Boxes,
  ) {
    this.count = count;
    this.all = new Int32Array(count).map((_, box) => box);
    this.positions = positions;
    this.negatedPositions = positions.map(negated);
    this.sizes = sizes;
    this.leastPositives = sizes.map(leastPositive);
    this.gaps = gaps;
    this.orders = (2 * positions.length) / count;
    this.ways = isStrict ? this.orders : 2 * this.orders;
  }

  /** The boxes that the present domains do not keep apart from this one. Of very many boxes, it takes all. */
  rivalsOf(box: number): Int32Array {
    const { store, positions, sizes } = this;
    const isApart = (other: number): boolean => {
      for (let way = 0; way < this.orders; way++) {
        const [first, second] = [this.firstOf(way, box, other), this.firstOf(way, other, box)];
        const end = store.max(positions[first]) + Math.max(0, store.max(sizes[first])) + this.gap(first, second);
        if (end <= store.min(positions[second])) return true;
      }
      return false;
    };
    return this.count > MOST_COMPARED ? this.all : this.all.filter((other) => !isApart(other));
  }

  run(box: number, rivals: Int32Array): void {
    const { store, count, sizes } = this;
    for (let at = box; this.ways > this.orders && at < sizes.length; at += count) if (store.max(sizes[at]) <= 0) return;
    for (let at = 0; at < rivals.length && !store.hasFailed; at++) {
      const other = rivals[at];
      const way = other === box ? SEVERAL_WAYS : this.onlyWay(store, box, other);
      if (way === NO_WAY) store.fail();
      else if (way !== SEVERAL_WAYS) this.enforce(way, box, other);
    }
    store.meter.work += 4 * this.orders * rivals.length;
  }

  explain(why: Reasons, box: number, rivals: Int32Array): boolean {
    const isAnyPair = why.isFailure || this.isNarrowed(why, box);
    for (const other of rivals) {
      if (other === box || !(isAnyPair || this.isNarrowed(why, other))) continue;
      const only = this.onlyWay(why, box, other);
      if (only === SEVERAL_WAYS || (only !== NO_WAY && !this.explainBy(why, only, box, other))) continue;
      for (let way = 0; way < this.ways; way++) if (way !== only) this.ruleOut(why, way, box, other);
      return true;
    }
    return false;
  }

  /** Where the views are of the box that a way puts first. With the boxes exchanged, those of the second. */
  private firstOf(way: number, box: number, other: number): number {
    return ((way < this.orders ? way : way - this.orders) >> 1) * this.count + ((way & 1) === 0 ? box : other);
  }

  private gap(first: number, second: number): number {
    return this.gaps ? this.gaps[first * this.count + second] : 0;
  }

  /** The least distance from the first position to the second. An order needs a size, if having none is a way of its own. */
  private reach(bounds: Bounds, first: number, second: number): number {
    const size = bounds.min(this.sizes[first]);
    return (size < 1 && this.ways > this.orders ? this.leastPositives[first] : size) + this.gap(first, second);
  }

  private onlyWay(bounds: Bounds, box: number, other: number): number {
    const { positions, sizes, orders, ways } = this;
    let only = NO_WAY;
    for (let way = 0; way < ways; way++) {
      const first = this.firstOf(way, box, other);
      const second = this.firstOf(way, other, box);
      const isOpen =
        way < orders
          ? bounds.min(positions[first]) + this.reach(bounds, first, second) <= bounds.max(positions[second])
          : bounds.min(sizes[first]) <= 0;
      if (!isOpen) continue;
      if (only !== NO_WAY) return SEVERAL_WAYS;
      only = way;
    }
    return only;
  }

  private enforce(way: number, box: number, other: number): void {
    const { store, positions, sizes } = this;
    const first = this.firstOf(way, box, other);
    if (way >= this.orders) return store.atMost(sizes[first], 0);
    const second = this.firstOf(way, other, box);
    const reach = this.reach(store, first, second);
    const earliest = store.min(positions[first]);
    const latest = store.max(positions[second]);
    store.atLeast(positions[second], earliest + reach);
    store.atMost(positions[first], latest - reach);
    store.atMost(sizes[first], latest - earliest - this.gap(first, second));
  }

  private isNarrowed(why: Reasons, box: number): boolean {
    const { positions, sizes, count } = this;
    for (let at = box; at < positions.length; at += count) {
      if (!Number.isNaN(why.raised(positions[at])) || !Number.isNaN(why.lowered(positions[at]))) return true;
      if (!Number.isNaN(why.lowered(sizes[at]))) return true;
    }
    return false;
  }

  /** Gives the facts with which a way implies the narrowing, if it does. */
  private explainBy(why: Reasons, way: number, box: number, other: number): boolean {
    const first = this.firstOf(way, box, other);
    const size = this.sizes[first];
    if (way >= this.orders) return why.lowered(size) >= 0;
    const second = this.firstOf(way, other, box);
    const start = this.positions[first];
    const limit = this.negatedPositions[second];
    const gap = this.gap(first, second);
    return (
      this.giveSum(why, start, size, why.raised(this.positions[second]) - gap) ||
      this.giveSum(why, limit, size, -why.lowered(start) - gap) ||
      this.giveSum(why, start, limit, -why.lowered(size) - gap)
    );
  }

  private ruleOut(why: Reasons, way: number, box: number, other: number): void {
    const { triple } = this;
    const first = this.firstOf(way, box, other);
    if (way >= this.orders) return void why.atLeast(this.sizes[first], 1);
    const second = this.firstOf(way, other, box);
    const gap = this.gap(first, second);
    triple[0] = this.positions[first];
    triple[1] = this.negatedPositions[second];
    triple[2] = this.sizes[first];
    if (this.ways === this.orders || why.min(triple[2]) > 0) why.sumAtLeast(triple, 1 - gap);
    else this.giveSum(why, triple[0], triple[1], 1 - gap - this.leastPositives[first]);
  }

  /** Gives that two views add up to a total, if they did. */
  private giveSum(why: Reasons, one: View, other: View, total: number): boolean {
    if (Number.isNaN(total) || why.min(one) + why.min(other) < total) return false;
    this.pair[0] = one;
    this.pair[1] = other;
    return why.sumAtLeast(this.pair, total);
  }
}
