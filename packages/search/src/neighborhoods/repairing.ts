import { IndexSet, type Move, SOFT, type State } from '@oneway/core';
import { type LinearBlock, violationAt } from '@oneway/invariants';
import { checkWhole, classifyRows, RowKind, type Variable } from '@oneway/models';
import { tightValue } from '../local/weighted/value-prober.js';
import type { Search } from '../framework/search.js';
import { flip } from './flip.js';
import { maskOf, type Moves, type Neighborhood } from './neighborhood.js';

/** Of the variables that could repair a row, this many are compared. */
const CANDIDATES = 12;

/** Extends each move of another neighborhood, by repairing the rows that it breaks, one after another. */
class RepairingMoves implements Moves {
  private readonly state: State;
  private readonly block: LinearBlock;
  /** The rows that the move touches so far, in that order, and by how much it shifts each. */
  private readonly touched: IndexSet;
  private readonly shift: Float64Array;
  private readonly moved: IndexSet;
  private readonly broken: number[] = [];

  constructor(
    private readonly search: Search,
    private readonly heads: Moves,
    private readonly isAllowed: Uint8Array,
    private readonly isKept: Uint8Array,
    private readonly longest: number,
  ) {
    this.state = search.state;
    this.block = search.block;
    this.touched = new IndexSet(isKept.length);
    this.shift = new Float64Array(isKept.length);
    this.moved = new IndexSet(isAllowed.length);
  }

  restart(): void {
    this.heads.restart();
  }

  next(move: Move): boolean {
    return this.heads.next(move) && this.extend(move);
  }

  random(move: Move): boolean {
    return this.heads.random(move) && this.extend(move);
  }

  size(): number {
    return this.heads.size();
  }

  private extend(move: Move): true {
    const { touched, shift, broken } = this;
    this.apply(move.variables[0], move.values[0]);
    for (let at = 0; at < broken.length && move.size < this.longest;) {
      if (this.growthOf(broken[at], 0) <= 0 || !this.repair(broken[at], move)) at++;
    }
    for (let i = 0; i < touched.size; i++) shift[touched.items[i]] = 0;
    touched.clear();
    this.moved.clear();
    broken.length = 0;
    return true;
  }

  private apply(variable: number, value: number): void {
    const { start, target, coefficient } = this.block.columns;
    const change = value - this.state.values[variable];
    this.moved.add(variable);
    for (let entry = start[variable]; entry < start[variable + 1]; entry++) {
      const row = target[entry];
      this.touched.add(row);
      this.shift[row] += coefficient[entry] * change;
      if (this.isKept[row] === 1 && this.growthOf(row, 0) > 0) this.broken.push(row);
    }
    this.block.meter.work += 4 * (start[variable + 1] - start[variable]);
  }

  /** By how much more the row is violated than before the move, if it is shifted by `extra` too. */
  private growthOf(row: number, extra: number): number {
    const { rows, activity, ledger } = this.block;
    return violationAt(rows, row, activity[row] + this.shift[row] + extra) - ledger.violation[row];
  }

  /** Adds the change of one variable that mends the row with the least harm to others, and then at the least cost. */
  private repair(row: number, move: Move): boolean {
    const { rows, activity, goal, meter } = this.block;
    const { values, domains } = this.state;
    const shifted = activity[row] + this.shift[row];
    const needed = (shifted > rows.upper[row] ? rows.upper[row] : rows.lower[row]) - shifted;
    const length = rows.length(row);
    const first = this.search.random.below(length);
    let best = -1;
    let bestValue = 0;
    let bestHarm = Infinity;
    let bestCost = 0;
    let at = 0;
    for (let seen = 0; at < length && seen < CANDIDATES; at++) {
      const entry = rows.start[row] + ((first + at) % length);
      const variable = rows.target[entry];
      const wanted = needed / rows.coefficient[entry];
      if (values[variable] === (wanted > 0 ? domains.upper : domains.lower)[variable]) continue;
      if (this.isAllowed[variable] === 0 || this.moved.has(variable)) continue;
      seen++;
      const value = tightValue(domains, variable, values[variable], wanted);
      const harm = length === 2 ? 0 : this.harmOf(variable, value - values[variable]);
      const cost = goal.cost[variable] * (value - values[variable]);
      if (harm < bestHarm || (harm === bestHarm && cost < bestCost)) {
        best = variable;
        bestValue = value;
        bestHarm = harm;
        bestCost = cost;
      }
    }
    meter.work += 2 * at;
    if (best < 0) return false;
    move.add(best, bestValue);
    this.apply(best, bestValue);
    return true;
  }

  private harmOf(variable: number, change: number): number {
    const { start, target, coefficient } = this.block.columns;
    let harm = 0;
    for (let entry = start[variable]; entry < start[variable + 1]; entry++) {
      harm += this.growthOf(target[entry], coefficient[entry] * change) - this.growthOf(target[entry], 0);
    }
    this.block.meter.work += 4 * (start[variable + 1] - start[variable]);
    return harm;
  }
}

function repairing(
  variables: readonly Variable[] | undefined,
  longest: number,
  keeps: (kind: number) => boolean,
): Neighborhood {
  const heads = flip(variables);
  return {
    open(search): Moves {
      const { level } = search.problem.rows;
      const isKept = classifyRows(search.problem).map((kind, row) => +(level[row] !== SOFT && keeps(kind)));
      return new RepairingMoves(search, heads.open(search), maskOf(search, search.movable(variables)), isKept, longest);
    },
  };
}

/**
 * A flip, followed by the changes that keep exactly-one, at-most-one, cardinality, implication and variable-bound rows
 * true, up to `longest` variables in all. On an assignment problem, these moves are shifts and swaps.
 */
export function propagatedFlip(variables?: readonly Variable[], longest = 200): Neighborhood {
  return repairing(variables, checkWhole(longest, 'propagatedFlip: the length', 1), (kind) => kind !== RowKind.other);
}

/**
 * A flip, followed by a repair of any row that it breaks, then of those that the repair breaks, up to `longest`
 * variables in all (Glover, 1996): a job moves to a full machine, which ejects another job, which moves on.
 */
export function ejectionChain(variables?: readonly Variable[], longest = 8): Neighborhood {
  return repairing(variables, checkWhole(longest, 'ejectionChain: the length', 1), () => true);
}
