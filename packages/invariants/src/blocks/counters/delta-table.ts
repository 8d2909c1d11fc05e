import { type Domains, IndexSet, type Meter, SOFT } from '@oneway/core';
import type { Link, Matrix, Pairs } from './pairs.js';

/** A cost up to this is rounding noise. */
export const NO_COST = 1e-7;
/** A unit of violation weighs this many times the most that the level below can cost one variable. */
const PRIORITY_MARGIN = 2;

/**
 * For each variable and value: what the variable's penalties would cost, were it to take the value. A change costs the
 * difference of two entries (Hertz and de Werra, 1987), and a swap that of four, plus a correction (Taillard, 1991).
 *
 * `ValueCosts` does the same for tables of any arity, each with cells of its own. Here one matrix serves many links, and a
 * sparse one is followed cell by cell, without which a large colouring or assignment would not fit or be ten times slower.
 */
export class DeltaTable {
  /** By `slot[variable] + position`, where a value's position counts from the lower bound that `Pairs` was made with. */
  readonly cost: Float64Array;
  readonly slot: Int32Array;
  readonly position: Int32Array;
  /** The variables whose penalties are above their least. */
  readonly costly: IndexSet;
  /** What all penalties cost, above their least. */
  total = 0.5;
  /** A variable's links are those from `start[variable]` up to `start[variable + 1]`. */
  readonly start: Int32Array;
  readonly other: Int32Array;
  readonly weight: Float64Array;
  readonly matrix: Matrix[];
  private readonly levelWeights: number[];
  private readonly difference: Float64Array;
  /** During a swap, by variable: the weight of its link to the one, less that to the other. */
  private readonly netWeight: Float64Array;

  constructor(
    private readonly pairs: Pairs,
    levelCount: number,
    private readonly meter: Meter,
  ) {
    const { links, singles } = pairs;
    const isUsed = (variable: number): boolean => links[variable].length + singles[variable].length > 0;
    [this.slot, this.start, this.position] = [0, 1, 2].map(() => new Int32Array(links.length + 1));
    let widest = 0;
    links.forEach(({ length }, variable) => {
      const width = isUsed(variable) ? pairs.widthOf(variable) : 0;
      this.slot[variable + 1] = this.slot[variable] + width;
      this.start[variable + 1] = this.start[variable] + length;
      widest = Math.max(widest, width);
    });
    this.levelWeights = levelWeightsOf(pairs, levelCount);
    this.other = new Int32Array(this.start[links.length]);
    this.weight = new Float64Array(this.other.length);
    this.matrix = [];
    for (const own of links) {
      for (const { other, matrix, level, price } of own) {
        this.other[this.matrix.length] = other;
        this.weight[this.matrix.push(matrix) - 1] = price * this.levelWeights[level];
      }
    }
    this.cost = new Float64Array(this.slot[links.length]);
    this.costly = new IndexSet(links.length);
    this.netWeight = new Float64Array(links.length);
    this.difference = new Float64Array(widest);
  }

  /** Whether some penalty depends on a variable. */
  covers(variable: number): boolean {
    return this.slot[variable + 1] > this.slot[variable];
  }

  /** Starts afresh from an assignment. `origin` has the lower bounds from which positions count. */
  load(values: Float64Array, { lower }: Domains): void {
    const { cost, slot, position, start, other, weight, matrix } = this;
    cost.fill(0);
    this.total = 0;
    this.pairs.singles.forEach((singles, variable) => {
      position[variable] = this.covers(variable) ? values[variable] - lower[variable] : 0;
      for (const { matrix: own, level, price } of singles)
        own.cells.forEach((cell, at) => (cost[slot[variable] + at] += price * this.levelWeights[level] * cell));
      if (singles.length > 0) this.total += cost[slot[variable] + position[variable]];
    });
    for (let variable = 0; variable < this.pairs.links.length; variable++)
      for (let link = start[variable]; link < start[variable + 1]; link++)
        this.addLine(matrix[link], position[variable], slot[other[link]], weight[link]);
    for (let variable = 0; variable < this.pairs.links.length; variable++) {
      if (!this.covers(variable)) continue;
      this.total += cost[slot[variable] + position[variable]];
      this.review(variable);
    }
    this.total /= 2;
  }

  /** Gives a variable the value at another position. */
  move(variable: number, to: number): void {
    const { cost, slot, start, other, weight, matrix, difference } = this;
    const from = this.position[variable];
    let subtracted: Matrix | undefined;
    this.total += cost[slot[variable] + to] - cost[slot[variable] + from];
    this.position[variable] = to;
    for (let link = start[variable], end = start[variable + 1]; link < end; link++) {
      const own = matrix[link];
      const first = slot[other[link]];
      const factor = weight[link];
      if (own.sparse) {
        this.addLine(own, from, first, -factor);
        this.addLine(own, to, first, factor);
      } else {
        const { cells, width } = own;
        for (let at = 0; own !== subtracted && at < width; at++)
          difference[at] = cells[to * width + at] - cells[from * width + at];
        subtracted = own;
        for (let at = 0; at < width; at++) cost[first + at] += factor * difference[at];
        this.meter.work += width >> 1;
      }
      this.review(other[link]);
    }
    this.review(variable);
  }

  /** Exchanges the values of two variables of the same range. Where both have the same dense matrix, that takes one pass. */
  swap(a: number, b: number): void {
    const { position, cost, slot, start, other, weight, matrix, difference, netWeight } = this;
    const [from, to, own] = [position[a], position[b], matrix[start[a]]];
    if (!this.hasOneMatrix(a, own) || !this.hasOneMatrix(b, own) || own.sparse) {
      this.move(a, to);
      return this.move(b, from);
    }
    const { cells, width } = own;
    for (let at = 0; at < width; at++) difference[at] = cells[to * width + at] - cells[from * width + at];
    for (let link = start[a]; link < start[a + 1]; link++) netWeight[other[link]] += weight[link];
    const between = netWeight[b] * (difference[from] - difference[to]);
    this.total += cost[slot[a] + to] - cost[slot[a] + from] + cost[slot[b] + from] - cost[slot[b] + to] + between;
    for (let link = start[b]; link < start[b + 1]; link++) netWeight[other[link]] -= weight[link];
    [position[a], position[b]] = [to, from];
    for (const variable of [a, b]) {
      for (let link = start[variable]; link < start[variable + 1]; link++) {
        const factor = netWeight[other[link]];
        if (factor === 0) continue;
        for (let at = 0, first = slot[other[link]]; at < width; at++) cost[first + at] += factor * difference[at];
        netWeight[other[link]] = 0;
        this.review(other[link]);
        this.meter.work += width >> 1;
      }
      this.review(variable);
    }
  }

  private hasOneMatrix(variable: number, own: Matrix | undefined): own is Matrix {
    for (let link = this.start[variable]; link < this.start[variable + 1]; link++)
      if (this.matrix[link] !== own) return false;
    return own !== undefined;
  }

  private addLine({ cells, width, sparse }: Matrix, line: number, first: number, factor: number): void {
    const { cost } = this;
    if (!sparse) {
      for (let at = 0; at < width; at++) cost[first + at] += factor * cells[line * width + at];
      this.meter.work += width;
      return;
    }
    const { start, target } = sparse;
    for (let at = start[line], end = start[line + 1]; at < end; at++)
      cost[first + target[at]] += factor * cells[line * width + target[at]];
    this.meter.work += 2 + start[line + 1] - start[line];
  }

  private review(variable: number): void {
    if (this.cost[this.slot[variable] + this.position[variable]] > NO_COST) this.costly.add(variable);
    else this.costly.delete(variable);
  }
}

function levelWeightsOf({ links, singles }: Pairs, levelCount: number): number[] {
  const weights = [1];
  for (let level = SOFT; level + 1 < levelCount; level++) {
    const dearest = (own: readonly Omit<Link, 'other'>[]): number =>
      own.reduce((most, each) => (each.level === level ? Math.max(most, each.price * each.matrix.most) : most), 0);
    const most = links.reduce((all, own, variable) => Math.max(all, dearest(own) + dearest(singles[variable])), 0);
    weights.push(weights[level] * (PRIORITY_MARGIN * most || 1));
  }
  return weights;
}
