import { SOFT, type State, totalViolation } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { compile, withoutUnread } from '@oneway/models';
import type { Search } from '../framework/search.js';
import type { Bins } from './bins.js';
import type { Packing } from './packing.js';

/** A violation that grows by no more than this is taken to be the same. */
export const NOISE = 1e-9;

/** The hard constraints that a packing does not show, such as conflicts between items. Changes are probed on them. */
export class SideRules {
  private constructor(private readonly state: State) {}

  /** Nothing if the packing shows all. */
  static of({ problem, clock, current }: Search, packing: Packing): SideRules | undefined {
    const rows = new RowsBuilder();
    for (let row = 0; row < problem.rows.count; row++)
      if (problem.rows.level[row] !== SOFT && !packing.rows.has(row)) rows.copyRow(problem.rows, row);
    if (rows.count === 0) return undefined;
    const objective = { cost: problem.objective.cost.map(() => 0), offset: 0 };
    const rest = { ...problem, rows: rows.build(), objective };
    return new SideRules(compile(withoutUnread(rest) ?? rest, { meter: clock, start: current.slice() }).state);
  }

  load(values: Float64Array): void {
    this.state.reset(values);
  }

  /** By how much the violation grows with a change that `bins` has made to these items and bins. */
  probe(bins: Bins, items: readonly number[], changed: readonly number[]): number {
    const { state } = this;
    return state.probe(bins.moveFor(state, items, changed)) ? totalViolation(state.delta) : Infinity;
  }

  commit(bins: Bins, items: readonly number[], bin: number): void {
    this.state.commit(bins.moveFor(this.state, items, [bin]));
  }
}
