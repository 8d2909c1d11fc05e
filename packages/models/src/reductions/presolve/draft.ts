import type { Domains } from '@oneway/core';
import { type Rows, type SparseMatrix, toColumns } from '@oneway/invariants';
import type { Problem } from '../../problem/problem.js';
import { Aliases } from './aliases.js';

/**
 * A linear problem while one round of presolve works on it. Rules narrow its domains, move its rows' limits (a row
 * without limits is dropped), change its coefficients, and make variables aliases of others.
 */
export class Draft {
  rows: Rows;
  readonly aliases: Aliases;

  constructor(
    readonly original: Problem,
    readonly domains: Domains,
  ) {
    const { lower, upper } = original.rows;
    this.rows = original.rows.with({ lower: lower.slice(), upper: upper.slice() });
    this.aliases = new Aliases(domains.lower.length);
  }

  /** The columns of the matrix before any coefficient changed. */
  get columns(): SparseMatrix {
    return toColumns(this.original.rows, this.domains.lower.length);
  }

  isFixed(node: number): boolean {
    return this.domains.lower[node] === this.domains.upper[node];
  }

  fix(node: number, value: number): void {
    this.domains.lower[node] = this.domains.upper[node] = value;
  }

  isDropped(row: number): boolean {
    return this.rows.lower[row] === -Infinity && this.rows.upper[row] === Infinity;
  }

  drop(row: number): void {
    this.rows.lower[row] = -Infinity;
    this.rows.upper[row] = Infinity;
  }

  /** Narrows a variable, allowing for rounding errors in the limits. False when no value is left. */
  narrow(node: number, lower: number, upper: number, allowance: number): boolean {
    const { domains } = this;
    const margin = domains.integer[node] === 1 ? allowance : 0;
    if (lower - allowance > domains.upper[node] || upper + allowance < domains.lower[node]) return false;
    if (lower > domains.lower[node]) domains.lower[node] = domains.roundUp(node, lower - margin);
    if (upper + allowance < domains.lower[node]) return false;
    if (upper < domains.upper[node]) domains.upper[node] = domains.roundDown(node, upper + margin);
    return true;
  }
}
