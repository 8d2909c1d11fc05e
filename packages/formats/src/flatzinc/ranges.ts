import { firstAtLeast } from '@oneway/core';

/** A set of numbers, as ascending ranges that do not touch: `[lower, upper, lower, upper, …]`. */
export class Ranges {
  static readonly all = new Ranges([-Infinity, Infinity]);
  static readonly boolean = new Ranges([0, 1]);

  private constructor(readonly ends: readonly number[]) {}

  static between(lower: number, upper: number): Ranges {
    return new Ranges(lower <= upper ? [lower, upper] : []);
  }

  static of(integers: readonly number[]): Ranges {
    const ends: number[] = [];
    for (const value of integers.toSorted((a, b) => a - b)) {
      if (ends.length > 0 && value <= ends[ends.length - 1] + 1) ends[ends.length - 1] = value;
      else ends.push(value, value);
    }
    return new Ranges(ends);
  }

  /** The union of ranges of floats. Unlike integers, two that are 1 apart do not touch. */
  static ofFloats(pairs: readonly (readonly number[])[]): Ranges {
    const ends: number[] = [];
    for (const [lower, upper] of pairs.filter(([from, to]) => from <= to).sort(([a], [b]) => a - b)) {
      const last = ends.length - 1;
      if (lower <= ends[last]) ends[last] = Math.max(ends[last], upper);
      else ends.push(lower, upper);
    }
    return new Ranges(ends);
  }

  get lower(): number {
    return this.ends[0] ?? Infinity;
  }

  get upper(): number {
    return this.ends[this.ends.length - 1] ?? -Infinity;
  }

  get hasHoles(): boolean {
    return this.ends.length > 2;
  }

  /** Whether it has every number from `lower` to `upper`. */
  covers(lower: number, upper = lower): boolean {
    const at = firstAtLeast(this.ends, lower) & ~1;
    return this.ends[at] <= lower && upper <= this.ends[at + 1];
  }

  includes(other: Ranges): boolean {
    return other === this || other.pairs().every(([lower, upper]) => this.covers(lower, upper));
  }

  intersect(other: Ranges): Ranges {
    if (other.includes(this)) return this;
    const [a, b] = [this.ends, other.ends];
    const ends: number[] = [];
    for (let i = 0, j = 0; i < a.length && j < b.length;) {
      const [lower, upper] = [Math.max(a[i], b[j]), Math.min(a[i + 1], b[j + 1])];
      if (lower <= upper) ends.push(lower, upper);
      if (a[i + 1] < b[j + 1]) i += 2;
      else j += 2;
    }
    return new Ranges(ends);
  }

  pairs(): [lower: number, upper: number][] {
    return Array.from({ length: this.ends.length / 2 }, (_, at) => [this.ends[2 * at], this.ends[2 * at + 1]]);
  }

  /** How many integers it has. */
  size(): number {
    return this.pairs().reduce((total, [lower, upper]) => total + upper - lower + 1, 0);
  }

  integers(): number[] {
    return this.pairs().flatMap(([lower, upper]) => Array.from({ length: upper - lower + 1 }, (_, at) => lower + at));
  }
}
