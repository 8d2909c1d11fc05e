import { type Domains, Move, type State } from '@oneway/core';
import type { RowWeights } from '@oneway/invariants';
import { nearbyValue } from '../../neighborhoods/values.js';
import type { Search } from '../../framework/search.js';
import { probeGain } from './over-moves.js';

/** Every value of a domain up to this size is probed; of a larger one, `SAMPLED_VALUES` and the tight one. */
const SMALL_DOMAIN = 12;
const SAMPLED_VALUES = 4;

const NO_ROW = -1;

/** The value that changes a variable by `change`, or by as little more as its domain allows. */
export function tightValue(domains: Domains, variable: number, current: number, change: number): number {
  // Without this allowance, a change of 2.0000000001 would move an integer by 3.
  const allowance = domains.integer[variable] === 1 ? Math.min(1e-9, Math.abs(change) / 2) : 0;
  return change > 0
    ? domains.atLeast(variable, current + change - allowance)
    : domains.atMost(variable, current + change + allowance);
}

/** Finds the gains of a variable that invariants read, by probing some of its values through the graph. */
export class ValueProber {
  private readonly state: State;
  private readonly move = new Move();
  /** By how much the last probe shifted the row that is being repaired. */
  private shift = 0;

  constructor(
    private readonly search: Search,
    private readonly weights: RowWeights,
    private readonly show: (variable: number, value: number, gain: number) => void,
  ) {
    this.state = search.state;
  }

  /** A step of many slow probes cannot yield, so it looks at the deadline itself. */
  isOutOfTime(): boolean {
    return this.search.clock.isOverdue();
  }

  /** Shows values of the variable; given a row, only those that shift its activity towards `needed`. */
  probeValues(variable: number, row = NO_ROW, needed = 0): void {
    const { domains, values } = this.state;
    const current = values[variable];
    const size = domains.size(variable);
    if (size <= SMALL_DOMAIN) {
      for (let at = 0; at < size; at++) this.probe(variable, domains.valueAt(variable, at), row, needed);
      return;
    }
    let hasAimed = row === NO_ROW;
    for (let draw = 0; draw < SAMPLED_VALUES; draw++) {
      const value = nearbyValue(this.state, variable, this.search.random);
      this.probe(variable, value, row, needed);
      if (hasAimed || this.shift === 0) continue;
      // A secant step: exact where the row depends on the variable through sums alone.
      hasAimed = true;
      this.probe(
        variable,
        tightValue(domains, variable, current, (needed * (value - current)) / this.shift),
        row,
        needed,
      );
    }
  }

  private probe(variable: number, value: number, row: number, needed: number): void {
    const { values } = this.state;
    const { shift } = this.weights.block;
    this.shift = 0;
    if (value === values[variable] || this.isOutOfTime()) return;
    if (row !== NO_ROW) shift[row] = 0;
    const gain = probeGain(this.search, this.weights, this.move.set(variable, value));
    if (gain === -Infinity) return;
    if (row !== NO_ROW) this.shift = shift[row];
    if (this.shift * needed >= 0) this.show(variable, value, gain);
  }
}
