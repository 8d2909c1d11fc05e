/** Ranks, least first. Every probe of an edit passes through it, so it compares in place where heap-js would call a function. */
export class RankHeap {
  size = 0;
  private readonly ranks: Int32Array;

  /** It must not be given more ranks than this at a time. */
  constructor(capacity: number) {
    this.ranks = new Int32Array(capacity);
  }

  push(rank: number): void {
    const { ranks } = this;
    let at = this.size++;
    for (; at > 0 && ranks[(at - 1) >> 1] > rank; at = (at - 1) >> 1) ranks[at] = ranks[(at - 1) >> 1];
    ranks[at] = rank;
  }

  /** Removes the least rank of a heap that is not empty. */
  pop(): number {
    const { ranks } = this;
    const least = ranks[0];
    const size = --this.size;
    const last = ranks[size];
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * child + 1) {
      if (child + 1 < size && ranks[child + 1] < ranks[child]) child++;
      if (ranks[child] >= last) break;
      ranks[at] = ranks[child];
    }
    ranks[at] = last;
    return least;
  }
}
