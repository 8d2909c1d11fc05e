/** Changes of a resource's load over time. One is filled and sorted again and again, and then allocates nothing. */
export class LoadProfile {
  readonly times: number[] = [];
  readonly changes: number[] = [];
  count = 0;

  add(time: number, change: number): void {
    this.times[this.count] = time;
    this.changes[this.count++] = change;
  }

  /** Orders the changes by time, in place: Shell (1959), which is an insertion sort for the usual handful. */
  sort(): void {
    const { times, changes, count } = this;
    let gap = 1;
    while (9 * gap < count) gap = 3 * gap + 1;
    for (; gap > 0; gap = (gap / 3) | 0) {
      for (let next = gap; next < count; next++) {
        const time = times[next];
        const change = changes[next];
        let at = next;
        for (; at >= gap && times[at - gap] > time; at -= gap) {
          times[at] = times[at - gap];
          changes[at] = changes[at - gap];
        }
        times[at] = time;
        changes[at] = change;
      }
    }
  }
}

/** How many of the first `count` numbers, which ascend, are at most `limit`. */
export function countUpTo(ascending: ArrayLike<number>, limit: number, count = ascending.length): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
