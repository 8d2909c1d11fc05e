/** Small integers by a key each, in a heap that can raise a member's key in place, which heap-js cannot. */
export class MaxHeap {
  private readonly heap: Int32Array;
  /** Each item's position in the heap, or −1. */
  private readonly place: Int32Array;
  private size = 0;

  /** The owner writes the keys. A member's may only grow, or all may be scaled alike. */
  constructor(readonly key: Float64Array) {
    this.heap = new Int32Array(key.length);
    this.place = new Int32Array(key.length).fill(-1);
  }

  has(item: number): boolean {
    return this.place[item] >= 0;
  }

  insert(item: number): void {
    if (this.place[item] < 0) this.siftUp(item, this.size++);
  }

  /** Catches up with a key that has grown. */
  raise(item: number): void {
    if (this.place[item] >= 0) this.siftUp(item, this.place[item]);
  }

  clear(): void {
    while (this.size > 0) this.place[this.heap[--this.size]] = -1;
  }

  /** Removes and returns the item of the greatest key; −1 when there is none. */
  pop(): number {
    if (this.size === 0) return -1;
    const { heap, key } = this;
    const top = heap[0];
    const last = heap[--this.size];
    let at = 0;
    for (let child = 1; child < this.size; at = child, child = 2 * child + 1) {
      if (child + 1 < this.size && key[heap[child + 1]] > key[heap[child]]) child++;
      if (key[heap[child]] <= key[last]) break;
      this.put(heap[child], at);
    }
    this.put(last, at);
    this.place[top] = -1;
    return top;
  }

  private siftUp(item: number, from: number): void {
    let at = from;
    for (; at > 0 && this.key[this.heap[(at - 1) >> 1]] < this.key[item]; at = (at - 1) >> 1) {
      this.put(this.heap[(at - 1) >> 1], at);
    }
    this.put(item, at);
  }

  private put(item: number, at: number): void {
    this.heap[at] = item;
    this.place[item] = at;
  }
}
