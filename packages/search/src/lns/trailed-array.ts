/**
 * An array of numbers whose changes can be undone. A stretch is saved before it is changed. The forward checker changes
 * whole lines of costs, for which the domain store's counters, trailed one by one, take three times as long.
 */
export class TrailedArray {
  readonly data: Float64Array;
  /** A point to which `undo` can return. */
  mark = 0;
  /** Per saved stretch: its numbers, then where it starts, then its length. */
  private trail = new Float64Array(1024);

  constructor(length: number) {
    this.data = new Float64Array(length);
  }

  save(start: number, length: number): void {
    while (this.mark + length + 2 > this.trail.length) {
      const longer = new Float64Array(2 * this.trail.length);
      longer.set(this.trail);
      this.trail = longer;
    }
    const { data, trail, mark } = this;
    for (let at = 0; at < length; at++) trail[mark + at] = data[start + at];
    trail[mark + length] = start;
    trail[mark + length + 1] = length;
    this.mark = mark + length + 2;
  }

  undo(mark: number): void {
    const { data, trail } = this;
    let top = this.mark;
    while (top > mark) {
      const length = trail[top - 1] | 0;
      const start = trail[top - 2] | 0;
      top -= length + 2;
      for (let at = 0; at < length; at++) data[start + at] = trail[top + at];
    }
    this.mark = top;
  }
}
