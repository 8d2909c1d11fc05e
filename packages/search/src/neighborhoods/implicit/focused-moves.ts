import { type Move, NO_NODE, type Random, type State } from '@oneway/core';
import { type Rows, type SparseMatrix, toColumns } from '@oneway/invariants';
import { randomCulprit, randomSourceOf } from '../../framework/scopes.js';
import type { Search } from '../../framework/search.js';
import { probability, readSettings } from '../../framework/settings.js';
import type { Neighborhood } from '../neighborhood.js';
import { changeToLimit, nearbyValue, randomOtherValue } from '../values.js';
import { type ImplicitMovesOptions, SampledMoves, sampleOf } from './implicit-moves.js';
import { implicitConstraintsOf } from './with-implicit-constraints.js';

/** The share of moves that exchange two related variables' values, which keeps counts and sums as they are. */
const SWAP_SHARE = 0.45;
/** The share of swaps that instead pass an amount from one variable to the other, which evens loads out. */
const TRANSFER_SHARE = 0.25;
/** The share of swaps that go on to the next pairs of variables, such as the following days of two nurses. */
const BLOCK_SHARE = 0.35;
const LONGEST_BLOCK = 5;
/** The share of moves that give another value to all who hold one value, such as the stores of a closing warehouse. */
const RELABEL_SHARE = 0.02;
const MOST_RELABELLED = 30;
/** The share of a real variable's own moves that make a row tight, which steps of random length only approach. */
const TIGHT_SHARE = 0.3;
const MOST_INPUTS_SCANNED = 1000;

/** What `focusedMoves` takes. */
export interface FocusedMovesOptions extends ImplicitMovesOptions {
  /** The share of the moves that start at a variable which is to blame for a violation or a cost. 0.3 by default. */
  readonly focus?: number;
}

class FocusedMoves extends SampledMoves {
  private readonly state: State;
  private readonly source: Random;
  private readonly rows: Rows;
  private readonly columns: SparseMatrix;
  private readonly costed: Int32Array;

  constructor(
    search: Search,
    private readonly focus: number,
    sample: number,
  ) {
    super(search, implicitConstraintsOf(search), sample);
    const { rows, objective } = search.problem;
    this.state = search.state;
    this.source = search.random;
    this.rows = rows;
    this.columns = toColumns(rows, objective.cost.length);
    this.costed = Int32Array.from(objective.cost.keys()).filter((node) => objective.cost[node] !== 0);
  }

  protected draw(move: Move): boolean {
    const { state, source } = this;
    const blamed = source.chance(this.focus) ? this.blamedVariable() : NO_NODE;
    const variable = blamed === NO_NODE ? state.variables[source.below(state.variables.length)] : blamed;
    if (this.constraintOf[variable] >= 0) return this.drawImplicit(variable, move);
    if (!source.chance(SWAP_SHARE) || !this.swap(variable, move))
      move.set(variable, this.tightValueOf(variable) ?? randomOtherValue(state, variable, source));
    if (move.size === 1 && source.chance(RELABEL_SHARE)) this.takeAlong(move);
    return true;
  }

  /** Whether a node is a variable that may change on its own. */
  private isFree(node: number): boolean {
    return this.state.isMovable(node) && this.constraintOf[node] < 0;
  }

  /** Now and then, the value of a real variable at which one of its rows is at a limit. */
  private tightValueOf(variable: number): number | undefined {
    const { domains, values } = this.state;
    if (domains.integer[variable] === 1 || !this.source.chance(TIGHT_SHARE)) return undefined;
    const { block } = this.search;
    const [first, end] = [block.columns.start[variable], block.columns.start[variable + 1]];
    const value = first < end ? values[variable] + changeToLimit(block, first + this.source.below(end - first)) : NaN;
    return Number.isFinite(value) && value !== values[variable] && domains.has(variable, value) ? value : undefined;
  }

  /** One behind a violated constraint; failing that, behind a soft one or the objective. */
  private blamedVariable(): number {
    const { state, source, costed } = this;
    if (!state.feasible) return randomCulprit(state, source);
    const { unmet } = state;
    const { start, target } = this.rows;
    if (source.below(unmet.size + costed.length) >= unmet.size) {
      return costed.length === 0 ? NO_NODE : randomSourceOf(state, costed[source.below(costed.length)], source);
    }
    const row = unmet.pick(source);
    const length = start[row + 1] - start[row];
    return length === 0 ? NO_NODE : randomSourceOf(state, target[start[row] + source.below(length)], source);
  }

  /** Extends a move to the variables that have the same value, among the inputs of one invariant that reads its own. */
  private takeAlong(move: Move): void {
    const { state } = this;
    const { dependents, definitions } = state.graph;
    const variable = move.variables[0];
    const readers = dependents.start[variable + 1] - dependents.start[variable];
    if (readers === 0 || state.domains.isBinary(variable)) return;
    const { inputs } = definitions[dependents.target[dependents.start[variable] + this.source.below(readers)]];
    for (let at = 0; at < Math.min(inputs.length, MOST_INPUTS_SCANNED) && move.size < MOST_RELABELLED; at++) {
      const { node } = inputs[at];
      const isAlike = this.isFree(node) && state.values[node] === state.values[variable];
      if (isAlike && state.domains.has(node, move.values[0])) move.add(node, move.values[0]);
    }
  }

  private swap(variable: number, move: Move): boolean {
    const { source } = this;
    for (let draw = 0; draw < 3; draw++) {
      const other = this.relativeOf(variable);
      if (other === NO_NODE) continue;
      if (source.chance(TRANSFER_SHARE) && this.transfer(variable, other, move)) return true;
      if (!this.exchange(variable, other, move)) continue;
      const length = source.chance(BLOCK_SHARE)
        ? Math.min(Math.abs(variable - other), 2 + source.below(LONGEST_BLOCK - 1))
        : 1;
      const step = source.chance(0.5) ? 1 : -1;
      for (let at = 1; at < length; at++) this.exchange(variable + at * step, other + at * step, move);
      return true;
    }
    return false;
  }

  private transfer(a: number, b: number, move: Move): boolean {
    const { values, domains } = this.state;
    const value = nearbyValue(this.state, a, this.source);
    const rest = values[a] + values[b] - value;
    if (a === b || !this.isFree(b) || !domains.has(b, rest)) return false;
    move.add(a, value).add(b, rest);
    return true;
  }

  private exchange(a: number, b: number, move: Move): boolean {
    const { values, domains } = this.state;
    if (!this.isFree(a) || !this.isFree(b)) return false;
    if (values[a] === values[b] || !domains.has(a, values[b]) || !domains.has(b, values[a])) return false;
    move.add(a, values[b]).add(b, values[a]);
    return true;
  }

  /** A variable that shares an invariant or a row with this one, found by going up until there is a choice, and down. */
  private relativeOf(variable: number): number {
    const { state, source } = this;
    const { dependents, definitions } = state.graph;
    const { rows, columns } = this;
    for (let node = variable; ;) {
      const readers = dependents.start[node + 1] - dependents.start[node];
      const arc = source.below(readers + columns.start[node + 1] - columns.start[node]);
      if (arc >= readers) {
        const row = columns.target[columns.start[node] + arc - readers];
        if (columns.start[node + 1] === columns.start[node]) return NO_NODE;
        return randomSourceOf(state, rows.target[rows.start[row] + source.below(rows.length(row))], source, 0);
      }
      const { inputs, node: reader } = definitions[dependents.target[dependents.start[node] + arc]];
      if (inputs.length > 1) return randomSourceOf(state, inputs[source.below(inputs.length)].node, source, 0);
      node = reader;
    }
  }
}

/**
 * Random changes, swaps and transfers between related variables, which often start at a variable that is to blame. Inside
 * `withImplicitConstraints`, the variables of those constraints get the moves that keep them true instead.
 */
export function focusedMoves(options: FocusedMovesOptions = {}): Neighborhood {
  const sample = sampleOf('focusedMoves', options, { focus: true, sample: true });
  const { focus } = readSettings({ focus: probability(0.3) }, options, 'focusedMoves');
  return { open: (search) => new FocusedMoves(search, focus, sample) };
}
