import type { Move, State } from '@oneway/core';
import { CounterNetwork, type Prices, RowOptimizer, type UnfoldedRow } from '@oneway/invariants';
import type { Search } from '../framework/search.js';
import { ValueSets } from './value-sets.js';

/** A row is rebuilt only if each of its variables has a range of at most this many integers. */
const WIDEST = 64;
/** A stretch is drawn with from the one number of cells to the other, and cut to the row. Longer ones find more, and cost more. */
const SHORTEST = 14;
const LONGEST = 100;

/** About how many stretches it takes to cover a row. */
export function stretchesIn(row: Int32Array): number {
  return Math.max(1, Math.round((2 * row.length) / (SHORTEST + LONGEST)));
}

/** Rebuilds random stretches of rows. Each row is compiled when it is first asked for. */
export class RowRebuilder {
  private readonly optimizer: RowOptimizer;
  private readonly unfolded = new Map<Int32Array, UnfoldedRow>();

  /** `rows` loses those whose rules turn out to have too many states. */
  private constructor(
    readonly rows: Int32Array[],
    network: CounterNetwork,
    private readonly search: Search,
  ) {
    const sets = ValueSets.of(search);
    const longest = rows.reduce((most, { length }) => Math.max(most, length), 0);
    this.optimizer = new RowOptimizer(network, longest, (cell) => sets.isFree(cell), search.random, search.clock);
  }

  /** Nothing if no row can be rebuilt, or the search is not on a counter network. */
  static of(search: Search, lists: readonly Int32Array[]): RowRebuilder | undefined {
    const { state } = search;
    if (!(state.network instanceof CounterNetwork)) return undefined;
    const sets = ValueSets.of(search);
    const rows = lists
      .map((row) => Int32Array.from(new Set(row)))
      .filter((row) => row.some((cell) => sets.isFree(cell)) && row.every((cell) => isNarrow(state, cell)));
    return rows.length > 0 ? new RowRebuilder(rows, state.network, search) : undefined;
  }

  get prices(): Prices {
    return this.optimizer.prices;
  }

  /** Adds the changes to a move, keeping about `width` partial paths per cell. Returns whether the row broke a rule of its own. */
  rebuild(variables: Int32Array, width: number, move: Move): boolean {
    const { random, state } = this.search;
    const row =
      state.network && this.rows.includes(variables) && (this.unfolded.get(variables) ?? this.unfold(variables));
    if (!row) return false;
    let length = Math.min(variables.length, SHORTEST + random.below(LONGEST - SHORTEST + 1));
    for (; length > 0; length >>= 1) {
      // A stretch may be drawn over either end and pushed back, or the cells there would be rebuilt too rarely.
      const drawn = random.below(variables.length) - (length >> 1);
      const first = Math.max(0, Math.min(variables.length - length, drawn));
      if (this.optimizer.optimize(row, first, first + length, width, move)) break;
    }
    return this.optimizer.wasBroken;
  }

  private unfold(variables: Int32Array): UnfoldedRow | undefined {
    const values = Array.from(variables, (variable) => valuesOf(this.search.state, variable));
    const row = this.optimizer.unfold(variables, values);
    if (row) this.unfolded.set(variables, row);
    else this.rows.splice(this.rows.indexOf(variables), 1);
    return row;
  }
}

function valuesOf({ domains }: State, variable: number): number[] {
  const values: number[] = [];
  for (let value = domains.lower[variable]; value <= domains.upper[variable]; value++)
    if (domains.has(variable, value)) values.push(value);
  return values;
}

function isNarrow(state: State, variable: number): boolean {
  const { lower, upper, integer } = state.domains;
  const width = upper[variable] - lower[variable] + 1;
  return integer[variable] === 1 && (width === 1 || (width <= WIDEST && state.isMovable(variable)));
}
