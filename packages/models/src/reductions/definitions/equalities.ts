import { NO_NODE, type Random, SOFT } from '@oneway/core';
import { type SparseMatrix, toColumns } from '@oneway/invariants';
import { FixedDeque } from 'mnemonist';
import type { Problem } from '../../problem/problem.js';

/** Which equalities become one-way: those where it helps, every one that can, or none. */
export type DefinitionMode = 'auto' | 'all' | 'none';

/** `definingRow` of a node that no equality defines. */
export const NO_ROW = -1;

/** An equality this short is a link of a chain, such as `stock[t] = stock[t − 1] + made[t] − demand`. */
const LONGEST_LINK = 4;

/** Chooses which equality defines which variable, after Stentebjerg-Hansen (2015), section 6.1. */
export class Equalities {
  /** For each node, the row that defines it. The choices may hold cycles. */
  readonly definingRow: Int32Array;
  readonly columns: SparseMatrix;
  /** 1 for each variable that a search could move, and so a row could define. */
  private readonly isFree: Uint8Array;
  /** In how many chosen definitions each node is an input. */
  private readonly defines: Int32Array;
  /** 1 for each entry whose variable its row may define. */
  private readonly eligible: Uint8Array;
  private readonly isOpen: Uint8Array;

  constructor(
    readonly problem: Problem,
    private readonly mode: DefinitionMode,
    private readonly random: Random,
  ) {
    const { domains, rows, definitions } = problem;
    const nodeCount = domains.lower.length;
    this.definingRow = new Int32Array(nodeCount).fill(NO_ROW);
    this.columns = toColumns(rows, nodeCount);
    this.defines = new Int32Array(nodeCount);
    this.isFree = domains.integer.map((_, node) => +(domains.lower[node] < domains.upper[node]));
    for (const node of domains.listed.keys()) this.isFree[node] = 0;
    for (const { node, inputs } of definitions) {
      this.isFree[node] = 0;
      for (const input of inputs) if (input.node !== NO_NODE) this.defines[input.node]++;
    }
    this.eligible = new Uint8Array(rows.target.length);
    this.isOpen = new Uint8Array(rows.count);
    // A start that another one defines would hide its task from the searches for schedules.
    const starts = new Set(
      definitions.flatMap(
        ({ invariant, inputs }) => invariant.asResource?.(inputs)?.starts.map(({ node }) => node) ?? [],
      ),
    );
    const tiesStarts = (row: number): boolean =>
      starts.size > 0 &&
      rows.target.subarray(rows.start[row], rows.start[row + 1]).filter((node) => starts.has(node)).length > 1;
    for (let row = 0; row < rows.count; row++)
      if (isHardEquality(problem, row) && !tiesStarts(row)) this.markEligible(row);
  }

  choose(): void {
    if (this.mode === 'auto') this.peel();
    for (let row = 0; row < this.isOpen.length; row++) {
      const variable = this.isOpen[row] === 1 ? this.canBeMadeOneway(row) : NO_NODE;
      if (variable !== NO_NODE) this.makeOneway(row, variable);
    }
  }

  degree(node: number): number {
    return this.columns.start[node + 1] - this.columns.start[node];
  }

  /** The variable that the row should define: the input of the fewest definitions, then of the lowest degree. */
  canBeMadeOneway(row: number): number {
    const { start, target } = this.problem.rows;
    let best = NO_NODE;
    let ties = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const node = target[entry];
      if (this.eligible[entry] === 0 || this.definingRow[node] !== NO_ROW) continue;
      const order =
        best === NO_NODE ? -1 : this.defines[node] - this.defines[best] || this.degree(node) - this.degree(best);
      if (order < 0) ties = 0;
      if (order <= 0 && this.random.below(++ties) === 0) best = node;
    }
    return best;
  }

  makeOneway(row: number, variable: number): void {
    const { start, target } = this.problem.rows;
    this.definingRow[variable] = row;
    this.isOpen[row] = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      if (target[entry] !== variable) this.defines[target[entry]]++;
    }
  }

  private markEligible(row: number): void {
    const { rows, domains } = this.problem;
    const { start, target, coefficient } = rows;
    const length = start[row + 1] - start[row];
    let positives = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) if (coefficient[entry] > 0) positives++;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const node = target[entry];
      if (this.isFree[node] === 0 || Math.abs(coefficient[entry]) !== 1) continue;
      if (domains.integer[node] === 1 && rows.tolerance[row] > 0) continue;
      const isTotal = (coefficient[entry] > 0 ? positives : length - positives) === 1;
      const isSlackOrLink = !domains.isBinary(node) && (this.degree(node) === 1 || length <= LONGEST_LINK);
      if (this.mode === 'all' || isTotal || isSlackOrLink) this.eligible[entry] = this.isOpen[row] = 1;
    }
  }

  /**
   * A variable that is left in only one open equality can be defined by it without closing a cycle, and that may
   * leave others in the same position. This follows a chain from its end, in whatever order it was written.
   */
  private peel(): void {
    const { start, target } = this.problem.rows;
    const openRows = new Int32Array(this.isFree.length);
    for (let row = 0; row < this.isOpen.length; row++) {
      if (this.isOpen[row] === 1)
        for (let entry = start[row]; entry < start[row + 1]; entry++) openRows[target[entry]]++;
    }
    const ends = new FixedDeque<number>(Int32Array, openRows.length + 1);
    openRows.forEach((count, node) => count === 1 && ends.push(node));
    for (let node = ends.shift(); node !== undefined; node = ends.shift()) {
      const row = openRows[node] === 1 ? this.openRowOf(node) : NO_ROW;
      const variable = row === NO_ROW ? NO_NODE : this.widestEnd(row, openRows);
      if (variable === NO_NODE) continue;
      this.makeOneway(row, variable);
      for (let entry = start[row]; entry < start[row + 1]; entry++) {
        if (--openRows[target[entry]] === 1) ends.push(target[entry]);
      }
    }
  }

  private openRowOf(node: number): number {
    const { start, target } = this.columns;
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      if (this.isOpen[target[entry]] === 1) return target[entry];
    }
    return NO_ROW;
  }

  /** Of a row's variables that are in no other open row, the one whose domain is least likely to be left. */
  private widestEnd(row: number, openRows: Int32Array): number {
    const { start, target } = this.problem.rows;
    const { lower, upper } = this.problem.domains;
    let widest = NO_NODE;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const node = target[entry];
      if (this.eligible[entry] === 0 || openRows[node] !== 1) continue;
      if (widest === NO_NODE || upper[node] - lower[node] > upper[widest] - lower[widest]) widest = node;
    }
    // Looking again is futile until another of the row's variables becomes an end, so the others need not.
    for (let entry = start[row]; widest === NO_NODE && entry < start[row + 1]; entry++) {
      if (openRows[target[entry]] === 1) openRows[target[entry]] = 0;
    }
    return widest;
  }
}

export function isHardEquality({ rows }: Problem, row: number): boolean {
  return rows.lower[row] === rows.upper[row] && rows.level[row] !== SOFT;
}
