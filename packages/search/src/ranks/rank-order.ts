import { compareValues, type Quality, SOFT } from '@oneway/core';
import { type Problem, RankScale, valueOfRank } from '@oneway/models';

/** The lexicographic order of a problem with several ranks, and the best that has been seen in it. */
export class RankOrder {
  readonly scales: readonly RankScale[];
  /**
   * The best assignment's value in each rank, without its constant. Where a fractional rank has tied, it is the lowest
   * of the ties, so that a series of them cannot drift upwards.
   */
  record: readonly number[] = [];
  private quality: Quality | undefined = undefined;

  constructor(private readonly problem: Problem) {
    this.scales = (problem.ranks ?? []).map((rank) => new RankScale(problem, rank));
  }

  /** An assignment's value in each rank, without its constant. Its invariants must be filled in. */
  valuesOf(values: Float64Array): number[] {
    return this.scales.map(({ rank }) => valueOfRank(this.problem, { ...rank, offset: 0 }, values));
  }

  /** Negative when `a` is the better value of the rank at a place, positive when `b` is, and 0 for a tie. */
  compareAt(place: number, a: number, b: number): number {
    if (a === b || !Number.isFinite(b)) return a < b ? -1 : +(a > b);
    const scale = this.scales[place];
    // No rank below the last could gain by a tie in it.
    if (place === this.scales.length - 1) return compareValues(a, b, scale.toleranceAt(b) / 100);
    return Math.abs(a - b) <= scale.toleranceAt(b) ? 0 : Math.sign(a - b);
  }

  isImprovedBy(values: Float64Array, quality: Quality): boolean {
    return this.compare(this.valuesOf(values), quality).order < 0;
  }

  isTiedWith(values: Float64Array, quality: Quality): boolean {
    return this.compare(this.valuesOf(values), quality).order === 0;
  }

  /** Takes an assignment as the best if it is, and says so. */
  offer(values: Float64Array, quality: Quality): boolean {
    const own = this.valuesOf(values);
    const { order, ties } = this.compare(own, quality);
    if (order >= 0) return false;
    this.record = own.map((value, place) => (place < ties ? Math.min(value, this.record[place]) : value));
    this.quality = quality.slice();
    return true;
  }

  /** `ties` counts the ranks above the one that decides. */
  private compare(own: readonly number[], quality: Quality): { order: number; ties: number } {
    if (!this.quality) return { order: -1, ties: 0 };
    for (let level = quality.length - 1; level > SOFT; level--) {
      const order = compareValues(quality[level], this.quality[level]);
      if (order !== 0) return { order, ties: 0 };
    }
    for (const [place, value] of own.entries()) {
      const order = this.compareAt(place, value, this.record[place]);
      if (order !== 0) return { order, ties: place };
    }
    return { order: 0, ties: own.length };
  }
}
