const TWO_TO_MINUS_32 = 2 ** -32;

/** A seeded random number generator: Doty-Humphrey's sfc32. */
export class Random {
  private readonly words = new Int32Array(4);

  /** The same seed gives the same numbers on every platform. */
  constructor(seed: number) {
    this.words.set([0x243f6a88, seed, seed * TWO_TO_MINUS_32, 1]);
    // Nearby seeds start in nearby states; a few rounds pull them apart.
    for (let round = 0; round < 16; round++) this.float();
  }

  /** A number from 0 up to, but not including, 1. */
  float(): number {
    const words = this.words;
    const b = words[1];
    const c = words[2];
    const result = (words[0] + b + words[3]++) | 0;
    words[0] = b ^ (b >>> 9);
    words[1] = c + (c << 3);
    words[2] = ((c << 21) | (c >>> 11)) + result;
    return (result >>> 0) * TWO_TO_MINUS_32;
  }

  /** An integer from 0 to `count − 1`. */
  below(count: number): number {
    return Math.floor(this.float() * count);
  }

  /** True with the given probability. */
  chance(probability: number): boolean {
    return this.float() < probability;
  }

  /** Puts the first `count` items in random order, in place, and returns the list. */
  shuffle<List extends { length: number; [index: number]: unknown }>(items: List, count = items.length): List {
    for (let last = count - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
    return items;
  }
}
