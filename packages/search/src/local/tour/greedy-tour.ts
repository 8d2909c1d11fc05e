import { type Meter, NONE } from '@oneway/core';
import { type Distance, NearestTable } from '../../neighborhoods/collections/nearest-table.js';

/** In each round, the end of a path is offered to this many others. */
const OFFERS = 6;
/** A round that joins less than this share of the paths is the last, as where all costs are equal. */
const LEAST_PROGRESS = 0.05;

/** Paths that together hold all stops. */
class Paths {
  count: number;
  /** By stop: its two neighbors. Where the direction matters, the first is its successor. */
  private readonly links: Int32Array;
  /** For the end of a path, its other end. */
  readonly mate: Int32Array;

  constructor(
    stops: number,
    private readonly isSymmetric: boolean,
  ) {
    this.count = stops;
    this.links = new Int32Array(2 * stops).fill(NONE);
    this.mate = new Int32Array(stops).map((_, stop) => stop);
  }

  /** The stops from which an edge may still lead. */
  tails(): Int32Array {
    return this.mate.map((_, stop) => stop).filter((stop) => this.freeLink(stop, 0) !== NONE);
  }

  /** Adds an edge, if it joins two paths. */
  join(from: number, to: number): void {
    const { links, mate } = this;
    const [leaving, arriving] = [this.freeLink(from, 0), this.freeLink(to, 1)];
    if (leaving === NONE || arriving === NONE || from === to || mate[from] === to) return;
    links[leaving] = to;
    links[arriving] = from;
    const [first, last] = [mate[from], mate[to]];
    mate[first] = last;
    mate[last] = first;
    this.count--;
  }

  /** The paths, one after another. */
  toOrder(): Int32Array {
    const { links, mate } = this;
    const order: number[] = [];
    for (const tail of this.tails()) {
      if (this.isSymmetric && mate[tail] > tail) continue;
      for (let [before, stop] = [NONE, mate[tail]]; stop !== NONE;) {
        order.push(stop);
        [before, stop] = [stop, links[2 * stop + +(links[2 * stop] === before)]];
      }
    }
    return Int32Array.from(order);
  }

  private freeLink(stop: number, side: number): number {
    if (this.links[2 * stop + side] === NONE) return 2 * stop + side;
    return this.isSymmetric && this.links[2 * stop + 1 - side] === NONE ? 2 * stop + 1 - side : NONE;
  }
}

/** A tour of the cheapest edges that fit together (Bentley, 1992), first among near neighbors and then between the paths' ends. */
export function* greedyTour(
  count: number,
  distance: Distance,
  isSymmetric: boolean,
  nearest: NearestTable,
  meter: Meter,
): Generator<void, Int32Array> {
  const paths = new Paths(count, isSymmetric);
  for (let before = Infinity; paths.count > 1 && paths.count <= (1 - LEAST_PROGRESS) * before;) {
    const tails = paths.tails();
    const heads = isSymmetric ? tails : tails.map((tail) => paths.mate[tail]);
    const between: Distance = (from, to) => distance(tails[from], heads[to]);
    const table =
      before === Infinity ? nearest : yield* new NearestTable(tails.length, OFFERS, between, isSymmetric, meter).fill();
    const { width, points, distances } = table;
    const cells = points.map((_, cell) => cell).filter((cell) => cell % width < OFFERS && distances[cell] < Infinity);
    before = paths.count;
    for (const cell of cells.sort((a, b) => distances[a] - distances[b]))
      paths.join(tails[Math.floor(cell / width)], heads[points[cell]]);
    meter.work += 20 * cells.length;
    yield;
  }
  return paths.toOrder();
}
