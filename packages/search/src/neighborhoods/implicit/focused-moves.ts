import { type Move, NO_NODE, type Random, type State } from '@oneway/core';
import type { Moves, Neighborhood } from '../neighborhood.js';
import { changeToLimit, nearbyValue, randomOtherValue } from '../values.js';
import { randomSourceOf } from '../../framework/scopes.js';
import type { Search } from '../../framework/search.js';
import type { Keeper, KeptMove } from './keeper.js';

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
const MOST_DRAWS = 200;

/** Random moves that start at a variable which is to blame for something, and keep what the keepers keep. */
class FocusedMoves implements Moves {
  private readonly state: State;
  private readonly source: Random;
  private readonly keptMoveOf: (KeptMove | undefined)[];
  private readonly costed: Int32Array;
  private left = 0;

  constructor(
    private readonly search: Search,
    keepers: readonly Keeper[],
    private readonly focus: number,
    private readonly count: number,
  ) {
    this.state = search.state;
    this.source = search.random;
    this.keptMoveOf = Array.from(this.state.values, () => undefined);
    for (const keeper of keepers) {
      const keptMove = keeper.open(search);
      for (const variable of keeper.variables) this.keptMoveOf[variable] = keptMove;
    }
    const { cost } = search.problem.objective;
    this.costed = Int32Array.from(cost.keys()).filter((node) => cost[node] !== 0);
  }

  restart(): void {
    this.left = this.count;
  }

  next(move: Move): boolean {
    return this.left-- > 0 && this.random(move);
  }

  size(): number {
    return this.count;
  }

  random(move: Move): boolean {
    const { state, source } = this;
    for (let draw = 0; draw < MOST_DRAWS && state.variables.length > 0; draw++) {
      this.search.clock.work += 30;
      const blamed = source.chance(this.focus) ? this.blamedVariable() : NO_NODE;
      const variable = blamed === NO_NODE ? state.variables[source.below(state.variables.length)] : blamed;
      const keptMove = this.keptMoveOf[variable];
      if (keptMove) {
        if (keptMove(variable, move)) return true;
        if (this.search.clock.isOverdue()) return false;
      } else {
        if (!source.chance(SWAP_SHARE) || !this.swap(variable, move))
          move.set(variable, this.tightValueOf(variable) ?? randomOtherValue(state, variable, source));
        if (move.size === 1 && source.chance(RELABEL_SHARE)) this.takeAlong(move);
        return true;
      }
    }
    return false;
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
    const { violated, unmet } = state;
    const { start, target } = state.block.scopes;
    if (violated.size === 0 && source.below(unmet.size + costed.length) >= unmet.size) {
      return costed.length === 0 ? NO_NODE : randomSourceOf(state, costed[source.below(costed.length)], source);
    }
    const row = (violated.size > 0 ? violated : unmet).pick(source);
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
      const isAlike = state.isMovable(node) && state.values[node] === state.values[variable] && !this.keptMoveOf[node];
      if (isAlike && state.domains.has(node, move.values[0])) move.add(node, move.values[0]);
    }
  }

  private swap(variable: number, move: Move): boolean {
    const { source } = this;
    move.clear();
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
    if (a === b || this.keptMoveOf[b] || !domains.has(b, rest)) return false;
    move.add(a, value).add(b, rest);
    return true;
  }

  private exchange(a: number, b: number, move: Move): boolean {
    const { state, keptMoveOf } = this;
    const { values, domains } = state;
    if (!state.isMovable(a) || !state.isMovable(b) || keptMoveOf[a] || keptMoveOf[b]) return false;
    if (values[a] === values[b] || !domains.has(a, values[b]) || !domains.has(b, values[a])) return false;
    move.add(a, values[b]).add(b, values[a]);
    return true;
  }

  /** A variable that shares an invariant or a row with this one, found by going up until there is a choice, and down. */
  private relativeOf(variable: number): number {
    const { state, source } = this;
    const { dependents, definitions } = state.graph;
    const { rows, columns } = this.search.block;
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

/** Lists `count` random moves. A share `focus` of them start at a variable that is to blame. */
export function focusedMoves(keepers: (search: Search) => readonly Keeper[], focus: number, count = 1): Neighborhood {
  return { open: (search) => new FocusedMoves(search, keepers(search), focus, count) };
}
