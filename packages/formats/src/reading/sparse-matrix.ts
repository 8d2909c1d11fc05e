/** Entries per page. Pages let the matrix grow without copying, and without room for twice its size. */
const PAGE_ENTRIES = 1 << 14;

interface Page {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  length: number;
}

/** A matrix by rows: row `i` is the entries from `start[i]` up to `start[i + 1]`. */
export interface RowMatrix {
  readonly start: Uint32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Collects a matrix's nonzeros in any order, in 16 bytes each. */
export class SparseMatrix {
  private pages: Page[] = [];

  /** Records an entry. Repeats are kept. */
  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    let page = this.pages.at(-1);
    if (page === undefined || page.length === PAGE_ENTRIES) {
      page = {
        rows: new Int32Array(PAGE_ENTRIES),
        columns: new Int32Array(PAGE_ENTRIES),
        values: new Float64Array(PAGE_ENTRIES),
        length: 0,
      };
      this.pages.push(page);
    }
    page.rows[page.length] = row;
    page.columns[page.length] = column;
    page.values[page.length++] = value;
  }

  /** Sorts the entries by row, keeping their order within a row, and leaves this collection empty. */
  takeRows(rowCount: number): RowMatrix {
    const start = new Uint32Array(rowCount + 1);
    for (const { rows, length } of this.pages) for (let i = 0; i < length; i++) start[rows[i] + 1]++;
    for (let row = 0; row < rowCount; row++) start[row + 1] += start[row];
    const next = start.slice();
    const columns = new Int32Array(start[rowCount]);
    const values = new Float64Array(start[rowCount]);
    for (const page of this.pages) {
      for (let i = 0; i < page.length; i++) {
        const at = next[page.rows[i]]++;
        columns[at] = page.columns[i];
        values[at] = page.values[i];
      }
    }
    this.pages = [];
    return { start, columns, values };
  }
}
