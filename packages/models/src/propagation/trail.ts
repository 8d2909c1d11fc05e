/** The kinds of change on a trail. A subject is a node, or for the last kind, a counter. */
export const LOWER = 0;
export const UPPER = 1;
export const HOLE = 2;
export const COUNTER = 3;

/** What can cause a change. A cause is `4 × index + source`. */
export const DECISION = 0;
export const ROW = 1;
export const FILTER = 2;
export const NOGOOD = 3;

/** The changes of a store in order, with what it takes to undo them and to explain them. */
export class Trail {
  length = 0;
  /** `4 × subject + kind`. */
  entries = new Int32Array(64);
  causes = new Int32Array(64);
  /** The position of the change before it of the same subject and kind, or −1. */
  previous = new Int32Array(64);
  /** The old bound, the removed value, or the old count, which is NaN for a new counter. */
  olds = new Float64Array(64);
  /** The new bound, and the one that was asked for before it skipped any holes. That is NaN if the old one was removed. */
  news = new Float64Array(64);
  asked = new Float64Array(64);
  /** By entry of a node: the position of its last change, or −1. */
  readonly latest: Int32Array;

  constructor(nodeCount: number) {
    this.latest = new Int32Array(4 * nodeCount).fill(-1);
  }

  push(entry: number, cause: number, old: number, now: number, asked: number): void {
    if (this.length === this.entries.length) this.grow();
    const at = this.length++;
    this.entries[at] = entry;
    this.olds[at] = old;
    if ((entry & 3) === COUNTER) return;
    this.causes[at] = cause;
    this.news[at] = now;
    this.asked[at] = asked;
    this.previous[at] = this.latest[entry];
    this.latest[entry] = at;
  }

  /** Takes the last change off, and returns its position. */
  pop(): number {
    const at = --this.length;
    if ((this.entries[at] & 3) !== COUNTER) this.latest[this.entries[at]] = this.previous[at];
    return at;
  }

  private grow(): void {
    const { entries, causes, previous, olds, news, asked } = this;
    const size = 2 * this.length;
    (this.entries = new Int32Array(size)).set(entries);
    (this.causes = new Int32Array(size)).set(causes);
    (this.previous = new Int32Array(size)).set(previous);
    (this.olds = new Float64Array(size)).set(olds);
    (this.news = new Float64Array(size)).set(news);
    (this.asked = new Float64Array(size)).set(asked);
  }
}
