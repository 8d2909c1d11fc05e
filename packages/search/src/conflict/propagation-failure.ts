import { NO_NODE, remember } from '@oneway/core';
import { type Problem, Store } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Clock } from '../framework/clock.js';

/** Propagation pauses after this much work. */
const SLICE_WORK = 50_000;

/** A store that notes each narrowing, with the row that made it, or −1 for a filter. */
class TracingStore extends Store {
  readonly narrowings: { readonly node: number; readonly row: number }[] = [];

  protected override onBound(node: number, isLower: boolean, from: number, to: number, isNarrowing: boolean): void {
    super.onBound(node, isLower, from, to, isNarrowing);
    if (isNarrowing) this.narrowings.push({ node, row: this.failedRow });
  }

  protected override onHole(node: number): void {
    super.onHole(node);
    this.narrowings.push({ node, row: this.failedRow });
  }
}

/**
 * Propagates a problem's rows. If that fails, it returns the rows that the failure seems to have used. They are a guess, since
 * a filter does not say what it read.
 */
export function* propagationFailure(problem: Problem, clock: Clock): Run<number[] | undefined> {
  const store = new TracingStore(problem, clock).reset();
  for (let spent = 0; spent < store.patience && !store.advance(SLICE_WORK); spent += SLICE_WORK) yield;
  return store.hasFailed ? rowsBehindFailure(store) : undefined;
}

/** Walks back through the narrowings, and keeps those of the nodes that a later kept one has read. */
function rowsBehindFailure({ problem: { rows, definitions }, narrowings, failedRow }: TracingStore): number[] {
  const scopesOf = new Map<number, number[][]>();
  for (const { node, inputs } of definitions) {
    const scope = [node, ...inputs.map((input) => input.node).filter((own) => own !== NO_NODE)];
    for (const member of scope) remember(scopesOf, member, () => []).push(scope);
  }
  const [used, read, seenScopes] = [new Set<number>(), new Set<number>(), new Set<number[]>()];
  const useRow = (row: number): void => {
    if (used.has(row)) return;
    used.add(row);
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) read.add(rows.target[entry]);
  };
  const useFiltersOf = (node: number): void => {
    for (const scope of scopesOf.get(node) ?? []) {
      if (!seenScopes.has(scope)) for (const member of scope) read.add(member);
      seenScopes.add(scope);
    }
  };
  if (failedRow >= 0) useRow(failedRow);
  else useFiltersOf(narrowings.at(-1)?.node ?? NO_NODE);
  for (const { node, row } of narrowings.reverse()) {
    if (!read.has(node)) continue;
    if (row >= 0) useRow(row);
    else useFiltersOf(node);
  }
  // A row on an invariant's value alone is applied while the filters are added, and so leaves no trace of its own.
  for (let row = 0; row < rows.count; row++) {
    const node = rows.target[rows.start[row]];
    if (rows.length(row) === 1 && read.has(node) && scopesOf.has(node)) used.add(row);
  }
  return [...used].filter((row) => row < rows.count);
}
