import { Growable, type Meter } from '@oneway/core';
import { SparseLines } from './sparse-lines.js';
import { NEGLIGIBLE, type SparseVector } from './sparse-vector.js';

/** Where solutions are sparser than this, finding their pattern first beats a sweep over all the lines. */
const SPARSE_SHARE = 0.1;
/** Where they are denser than this, their places are listed afterwards. */
const DENSE_SHARE = 0.3;
/** The weight of the last solution in the running average of their sizes. */
const RECENCY = 0.1;

/** A triangular matrix, by the lines that a solve subtracts: the columns, or for the transpose, the rows. */
export class Triangle extends SparseLines {
  private usualSize = 0;
  private readonly isVisited: Uint8Array;
  private readonly path: Int32Array;
  private readonly nextEntry: Int32Array;
  private readonly reached = new Growable(Int32Array);

  constructor(
    count: number,
    private readonly meter: Meter,
    /** Nothing if it is all ones. */
    private readonly diagonal?: Float64Array,
  ) {
    super(count);
    this.isVisited = new Uint8Array(count);
    [this.path, this.nextEntry] = [new Int32Array(count), new Int32Array(count)];
  }

  /** Solves in place. `order` lists the pivots, with −1 in its gaps, and may leave out those that have nothing to do. */
  solve(vector: SparseVector, order: Growable<Int32Array>, isForwards: boolean): void {
    if (order.length === 0) return;
    const size = Math.max(vector.size, this.usualSize);
    const isDense = size > DENSE_SHARE * vector.values.length;
    if (size < SPARSE_SHARE * order.length) this.sweep(vector, this.reach(vector), false, false);
    else this.sweep(vector, order, isForwards, isDense);
    if (isDense) vector.relist();
    else vector.relist(vector.places, vector.size);
    this.meter.work += isDense ? vector.values.length >> 1 : vector.size;
    this.usualSize += RECENCY * (vector.size - this.usualSize);
  }

  private sweep(vector: SparseVector, order: Growable<Int32Array>, isForwards: boolean, isDense: boolean): void {
    const { start, length, target, value, diagonal } = this;
    const { values } = vector;
    const { data: pivots, length: count } = order;
    const step = isForwards ? 1 : -1;
    let work = count >> 1;
    for (let at = isForwards ? 0 : count - 1, end = isForwards ? count : -1; at !== end; at += step) {
      const pivot = pivots[at];
      if (pivot < 0 || Math.abs(values[pivot]) <= NEGLIGIBLE) continue;
      if (diagonal) values[pivot] /= diagonal[pivot];
      if (isDense) vector.addUnlisted(target, value, start[pivot], start[pivot] + length[pivot], -values[pivot]);
      else vector.addEntries(target, value, start[pivot], start[pivot] + length[pivot], -values[pivot]);
      work += 4 + length[pivot];
    }
    this.meter.work += work;
  }

  /** The pivots that a vector reaches, each after all that it reaches itself (Gilbert and Peierls, 1988). */
  private reach({ places, size }: SparseVector): Growable<Int32Array> {
    const { start, length, target, isVisited, path, nextEntry, reached } = this;
    reached.length = 0;
    for (let at = 0; at < size; at++) {
      if (isVisited[places[at]] === 1) continue;
      isVisited[(path[0] = places[at])] = 1;
      nextEntry[0] = start[path[0]];
      for (let depth = 0; depth >= 0;) {
        const line = path[depth];
        const end = start[line] + length[line];
        let entry = nextEntry[depth];
        while (entry < end && isVisited[target[entry]] === 1) entry++;
        if (entry === end) {
          reached.push(line);
          depth--;
        } else {
          nextEntry[depth++] = entry + 1;
          isVisited[(path[depth] = target[entry])] = 1;
          nextEntry[depth] = start[path[depth]];
        }
      }
    }
    for (let at = 0; at < reached.length; at++) isVisited[reached.data[at]] = 0;
    this.meter.work += 4 * reached.length;
    return reached;
  }
}
