import { buildDigraph, type Digraph, type State } from '@oneway/core';
import type { Rows, SparseMatrix } from './rows.js';

/** How a node's score is known: kept current, recomputed on demand, or not at all, because it needs a probe. */
export const FLIP = 1;
export const JUMP = 2;
export const UNSCORED = 0;

/** What keeping scores current needs to know about each row. None of it changes during a search. */
export class RowProfile {
  readonly kind: Uint8Array;
  /** The rows' `FLIP` entries, and their `JUMP` variables. */
  readonly flips: SparseMatrix;
  readonly jumps: Digraph;
  /** While a row's activity is in this range, no single move can violate it, so it adds nothing to any score. */
  readonly calmFrom: Float64Array;
  readonly calmTo: Float64Array;
  /** The size that all of a row's `FLIP` coefficients share; 0 when they differ. */
  readonly magnitude: Float64Array;
  /** For a row of like flips alone: its activity when exactly one term is at the greater of its two values. */
  readonly oneHigh: Float64Array;

  constructor(rows: Rows, state: State) {
    const { domains, variables, values, tangled } = state;
    const { start, target, coefficient, count } = rows;
    const kind = (this.kind = new Uint8Array(values.length));
    for (const node of variables) if (tangled[node] === 0) kind[node] = domains.isBinary(node) ? FLIP : JUMP;
    this.flips = selectEntries(rows, kind, FLIP);
    this.jumps = selectEntries(rows, kind, JUMP);
    this.calmFrom = new Float64Array(count);
    this.calmTo = new Float64Array(count);
    this.magnitude = new Float64Array(count);
    this.oneHigh = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      let reach = 0;
      let least = 0;
      let magnitude = NaN;
      for (let entry = start[row]; entry < start[row + 1]; entry++) {
        const node = target[entry];
        const size = Math.abs(coefficient[entry]);
        if (kind[node] !== UNSCORED) reach = Math.max(reach, size * (domains.upper[node] - domains.lower[node]));
        if (kind[node] === FLIP) magnitude = Number.isNaN(magnitude) || magnitude === size ? size : 0;
        least +=
          kind[node] === FLIP
            ? coefficient[entry] * (coefficient[entry] > 0 ? domains.lower : domains.upper)[node]
            : NaN;
      }
      this.calmFrom[row] = rows.lower[row] === -Infinity ? -Infinity : rows.lower[row] + reach;
      this.calmTo[row] = rows.upper[row] === Infinity ? Infinity : rows.upper[row] - reach;
      this.magnitude[row] = magnitude || 0;
      this.oneHigh[row] = magnitude > 0 ? least + magnitude : NaN;
    }
  }
}

function selectEntries(rows: Rows, kind: Uint8Array, wanted: number): SparseMatrix {
  if (rows.target.every((node) => kind[node] === wanted))
    return { start: rows.start, target: rows.target, coefficient: rows.coefficient };
  const { start, target: entries } = buildDigraph(rows.count, (row, add) => {
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      if (kind[rows.target[entry]] === wanted) add(entry);
    }
  });
  const coefficient = new Float64Array(entries.length);
  entries.forEach((entry, at) => (coefficient[at] = rows.coefficient[entry]));
  return { start, target: entries.map((entry) => rows.target[entry]), coefficient };
}
