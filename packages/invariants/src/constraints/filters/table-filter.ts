import { type DomainStore, type Filter, firstAtLeast, type Reasons, remember, type View } from '@oneway/core';
import { byRefuting, type Denial } from '../../base/denial.js';
import { keepMarked, sortedValues } from '../../base/filtering.js';

export type Tuples = readonly (readonly number[])[];

/** Each value of each column has a slot. The slots of a column are in the order of their values, from its start. */
interface Slots {
  readonly columns: readonly Float64Array[];
  readonly starts: readonly number[];
  /** By `tuple × width + column`. */
  readonly cells: Int32Array;
  /** By slot, for the one filter that runs at a time. */
  readonly marks: Uint8Array;
  readonly states: Uint8Array;
}

/** What is known of a slot's value. One that is `GIVEN` is absent, and costs an explanation nothing more. */
const [UNKNOWN, PRESENT, GIVEN] = [0, 1, 2];

/** Many tables share their tuples. */
const knownSlots = new WeakMap<Tuples, Slots>();

function slotsOf(tuples: Tuples): Slots {
  const width = tuples[0]?.length ?? 0;
  const columns = Array.from({ length: width }, (_, column) => sortedValues(tuples.map((tuple) => tuple[column])));
  let count = 0;
  const starts = columns.map(({ length }) => (count += length) - length);
  const cells = new Int32Array(tuples.length * width);
  tuples.forEach((tuple, at) => {
    for (let column = 0; column < width; column++)
      cells[at * width + column] = starts[column] + firstAtLeast(columns[column], tuple[column]);
  });
  return { columns, starts, cells, marks: new Uint8Array(count), states: new Uint8Array(count) };
}

/** Simple tabular reduction (Ullmann, 2007), which tests only the columns that have changed (Lecoutre, 2011). */
export class TableFilter implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  readonly explain: (why: Reasons) => boolean;

  private readonly slots: Slots;
  /** Where the cells of each tuple start, for those that were possible at first. The `live` that still are come first. */
  private readonly rows: Int32Array;
  private readonly live: number;
  /** By column, a counter of the values that the live tuples have. */
  private readonly sizes: number[];

  constructor(
    private readonly store: DomainStore,
    private readonly xs: readonly View[],
    tuples: Tuples,
  ) {
    this.watches = { values: xs };
    this.explain = byRefuting(xs, (why) => this.refute(why));
    this.slots = remember(knownSlots, tuples, () => slotsOf(tuples));
    this.rows = new Int32Array(tuples.length).map((_, at) => at * xs.length);
    let count = tuples.length;
    for (let column = 0; column < xs.length && count > 0; column++) count = this.dropDead(column, count);
    this.rows = this.rows.slice(0, count);
    this.live = store.addCounter(count);
    this.sizes = xs.map(() => store.addCounter(0));
  }

  run(): void {
    const { store, xs, rows, sizes } = this;
    const { columns, starts, cells, marks } = this.slots;
    let count = store.read(this.live);
    let hasChanged = false;
    for (let column = 0; column < xs.length && count > 0; column++) {
      if (store.size(xs[column]) === store.read(sizes[column])) continue;
      hasChanged = true;
      count = this.dropDead(column, count);
    }
    if (count === 0) return store.fail();
    if (!hasChanged) return;
    store.write(this.live, count);
    marks.fill(0);
    for (let at = 0; at < count; at++)
      for (let cell = rows[at], end = cell + xs.length; cell < end; cell++) marks[cells[cell]] = 1;
    for (let column = 0; column < xs.length && !store.hasFailed; column++)
      store.write(sizes[column], keepMarked(store, xs[column], columns[column], marks, starts[column]));
    store.meter.work += count * xs.length + marks.length;
  }

  /** Moves back those of the first `count` tuples whose value in a column is gone, and returns how many are left. */
  private dropDead(column: number, count: number): number {
    const { store, rows } = this;
    const { columns, starts, cells, marks } = this.slots;
    const values = columns[column];
    for (let at = 0; at < values.length; at++) marks[starts[column] + at] = +store.has(this.xs[column], values[at]);
    store.meter.work += 3 * values.length + 2 * count;
    for (let at = count - 1; at >= 0; at--) {
      const row = rows[at];
      if (marks[cells[row + column]] === 1) continue;
      rows[at] = rows[--count];
      rows[count] = row;
    }
    return count;
  }

  /** Each tuple lacks a value. One that has been given already serves if there is any. */
  private refute(why: Denial): boolean {
    const { xs, rows } = this;
    const { columns, starts, cells, states } = this.slots;
    states.fill(UNKNOWN);
    const subject = Math.max(
      0,
      xs.findIndex((x) => why.isAbout(x)),
    );
    columns[subject]?.forEach((value, at) => why.allows(xs[subject], value) || (states[starts[subject] + at] = GIVEN));
    this.store.meter.work += 3 * rows.length;
    for (const row of rows) {
      if (states[cells[row + subject]] === GIVEN) continue;
      let column = 0;
      while (column < xs.length && states[cells[row + column]] !== GIVEN) column++;
      if (column === xs.length && !this.giveAbsent(why, row)) return false;
    }
    return true;
  }

  private giveAbsent(why: Denial, row: number): boolean {
    const { xs } = this;
    const { columns, starts, cells, states } = this.slots;
    for (let column = 0; column < xs.length; column++) {
      const slot = cells[row + column];
      const value = columns[column][slot - starts[column]];
      if (states[slot] === PRESENT) continue;
      states[slot] = why.has(xs[column], value) ? PRESENT : GIVEN;
      if (states[slot] === GIVEN) return why.without(xs[column], value);
    }
    return false;
  }
}
