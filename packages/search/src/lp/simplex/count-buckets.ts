/** Lines of a matrix, in a linked list for each number of entries. */
export class CountBuckets {
  /** By count, the first line; and by line, the next one. −1 ends a list. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** The line before, or for the first of a list, −1 − its count. */
  private readonly previous: Int32Array;

  constructor(size: number) {
    this.first = new Int32Array(size + 1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  clear(): void {
    this.first.fill(-1);
  }

  insert(line: number, count: number): void {
    const after = (this.next[line] = this.first[count]);
    this.previous[line] = -1 - count;
    if (after >= 0) this.previous[after] = line;
    this.first[count] = line;
  }

  remove(line: number): void {
    const before = this.previous[line];
    const after = this.next[line];
    if (before >= 0) this.next[before] = after;
    else this.first[-1 - before] = after;
    if (after >= 0) this.previous[after] = before;
  }

  move(line: number, count: number): void {
    this.remove(line);
    this.insert(line, count);
  }
}
