import { Growable } from '@oneway/core';

/** The entries of a sparse matrix, in any order. */
export class Triples {
  readonly rows = new Growable(Int32Array);
  readonly columns = new Growable(Int32Array);
  readonly values = new Growable(Float64Array);

  push(row: number, column: number, value: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
  }

  clear(): void {
    this.rows.length = this.columns.length = this.values.length = 0;
  }
}

/** The rows or the columns of a sparse matrix, each of which can grow and shrink. One that outgrows its room moves to the end. */
export class SparseLines {
  readonly start: Int32Array;
  readonly length: Int32Array;
  /** These two are replaced as they grow, so read them again after `add`. */
  target = new Int32Array(64);
  value = new Float64Array(64);
  private readonly room: Int32Array;
  private used = 0;

  constructor(count: number) {
    this.start = new Int32Array(count);
    this.length = new Int32Array(count);
    this.room = new Int32Array(count);
  }

  /** Replaces all entries. `lines` and `targets` are the rows and the columns of the triples, either way round. */
  fill(lines: Growable<Int32Array>, targets: Growable<Int32Array>, values: Growable<Float64Array>): void {
    const { start, length, room } = this;
    const [line, count] = [lines.data, lines.length];
    room.fill(0);
    length.fill(0);
    for (let entry = 0; entry < count; entry++) room[line[entry]]++;
    for (let own = 0, next = 0; own < room.length; next += room[own++]) start[own] = next;
    this.used = 0;
    this.claim(count);
    const { target, value } = this;
    for (let entry = 0; entry < count; entry++) {
      const at = start[line[entry]] + length[line[entry]]++;
      target[at] = targets.data[entry];
      value[at] = values.data[entry];
    }
  }

  add(line: number, target: number, value: number): void {
    if (this.length[line] === this.room[line]) this.move(line);
    const at = this.start[line] + this.length[line]++;
    this.target[at] = target;
    this.value[at] = value;
  }

  /** Where a line has its entry for a target, which it must have. */
  find(line: number, target: number): number {
    let at = this.start[line];
    while (this.target[at] !== target) at++;
    return at;
  }

  /** Returns the value that the entry had. */
  remove(line: number, target: number): number {
    const at = this.find(line, target);
    const last = this.start[line] + --this.length[line];
    const removed = this.value[at];
    this.target[at] = this.target[last];
    this.value[at] = this.value[last];
    return removed;
  }

  private move(line: number): void {
    const from = this.start[line];
    const length = this.length[line];
    const to = this.claim((this.room[line] = 2 * length + 4));
    const { target, value } = this;
    for (let at = 0; at < length; at++) {
      target[to + at] = target[from + at];
      value[to + at] = value[from + at];
    }
    this.start[line] = to;
  }

  private claim(count: number): number {
    if (this.used + count > this.target.length) {
      const { target, value } = this;
      (this.target = new Int32Array(2 * (this.used + count))).set(target);
      (this.value = new Float64Array(this.target.length)).set(value);
    }
    return (this.used += count) - count;
  }
}
