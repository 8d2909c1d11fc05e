import type { Domains, Meter } from '@oneway/core';
import { type Rows, RowsBuilder, type SparseMatrix, toColumns } from '@oneway/invariants';

/** What remains of terms that cancel, as a share of one of them, is rounding noise. */
const CANCELLATION = 1e-13;
/** The work of handling one term in a hash table. */
const TERM_WORK = 10;

/** The ends of a row's activity, each as a finite part and a count of infinite terms. */
export interface Span {
  least: number;
  most: number;
  leastInfinite: number;
  mostInfinite: number;
}

/** A sum in which terms that cancel leave exactly 0. */
export function cleanSum(a: number, b: number): number {
  return !Number.isInteger(a + b) && Math.abs(a + b) < CANCELLATION * Math.abs(a) ? 0 : a + b;
}

/** Rows that can be added to one another. A row or column is unpacked when it is first asked for. */
export class EditableMatrix {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly packedColumns: SparseMatrix;
  private readonly terms: (Map<number, number> | undefined)[];
  private readonly columns: (Set<number> | undefined)[];
  private readonly spans: (Span | undefined)[];
  private readonly isRemoved: Uint8Array;

  constructor(
    private readonly rows: Rows,
    private readonly domains: Domains,
    private readonly meter: Meter,
  ) {
    this.lower = rows.lower.slice();
    this.upper = rows.upper.slice();
    this.packedColumns = toColumns(rows, domains.lower.length);
    this.terms = new Array<undefined>(rows.count).fill(undefined);
    this.columns = new Array<undefined>(domains.lower.length).fill(undefined);
    this.spans = new Array<undefined>(rows.count).fill(undefined);
    this.isRemoved = new Uint8Array(rows.count);
  }

  /** The coefficient of each node in a row. */
  termsOf(row: number): Map<number, number> {
    let terms = this.terms[row];
    if (terms) return terms;
    const { start, target, coefficient } = this.rows;
    terms = this.terms[row] = new Map<number, number>();
    for (let entry = start[row]; entry < start[row + 1]; entry++) terms.set(target[entry], coefficient[entry]);
    this.meter.work += TERM_WORK * (terms.size + 4);
    return terms;
  }

  /** The rows that have a node. */
  rowsOf(node: number): Set<number> {
    const { start, target } = this.packedColumns;
    if (!this.columns[node]) this.meter.work += TERM_WORK * (this.countOf(node) + 4);
    return (this.columns[node] ??= new Set(target.subarray(start[node], start[node + 1])));
  }

  /** How many rows have a node. */
  countOf(node: number): number {
    return this.columns[node]?.size ?? this.packedColumns.start[node + 1] - this.packedColumns.start[node];
  }

  coefficientAt(row: number, node: number): number {
    this.meter.work += TERM_WORK;
    return this.termsOf(row).get(node) ?? 0;
  }

  spanOf(row: number): Span {
    const known = this.spans[row];
    if (known) return known;
    const span = { least: 0, most: 0, leastInfinite: 0, mostInfinite: 0 };
    this.termsOf(row).forEach((factor, node) => {
      const [a, b] = [factor * this.domains.lowerOrNone(node), factor * this.domains.upperOrNone(node)];
      if (Math.min(a, b) === -Infinity) span.leastInfinite++;
      else span.least += Math.min(a, b);
      if (Math.max(a, b) === Infinity) span.mostInfinite++;
      else span.most += Math.max(a, b);
    });
    this.meter.work += TERM_WORK * this.termsOf(row).size;
    return (this.spans[row] = span);
  }

  /** Subtracts the multiple of an equality from a row that takes a node out of it. */
  cancel(node: number, row: number, equality: number): void {
    const terms = this.termsOf(row);
    const [own, pivot] = [this.coefficientAt(row, node), this.coefficientAt(equality, node)];
    this.termsOf(equality).forEach((factor, other) => {
      const total = other === node ? 0 : cleanSum(terms.get(other) ?? 0, -own * (factor / pivot));
      if (total === 0) {
        terms.delete(other);
        this.rowsOf(other).delete(row);
      } else {
        terms.set(other, total);
        this.rowsOf(other).add(row);
      }
    });
    for (const limits of [this.lower, this.upper])
      limits[row] = cleanSum(limits[row], -own * (this.upper[equality] / pivot));
    this.spans[row] = undefined;
    this.meter.work += 3 * TERM_WORK * this.termsOf(equality).size;
  }

  /** Takes a row out of the matrix. Its terms can still be read. */
  remove(row: number): void {
    this.isRemoved[row] = 1;
    for (const node of this.termsOf(row).keys()) this.rowsOf(node).delete(row);
  }

  build(): Rows {
    const builder = new RowsBuilder();
    for (let row = 0; row < this.rows.count; row++) {
      const terms = this.terms[row];
      if (this.isRemoved[row] === 1) continue;
      if (terms) {
        terms.forEach((factor, node) => builder.addTerm(node, factor));
        builder.finishLike(this.rows, row, this.lower[row], this.upper[row]);
      } else builder.copyRow(this.rows, row);
    }
    return builder.build();
  }
}
