import { type Collection, type Edit, type Editable, Move } from '@oneway/core';
import { checkWhole, type Operand, type Variable } from '@oneway/models';
import type { Search } from '../framework/search.js';
import type { Moves, Neighborhood } from './neighborhood.js';

/** What the function of `customMoves` writes a move with. */
export interface MoveWriter {
  /** The current value of a variable or any expression, before the move. */
  get(expression: Operand): number;
  /** Makes the move assign this value. A variable that an equality defines follows by itself, and is left out. */
  set(variable: Variable, value: number): void;
  /** What a list or set holds, before the move. */
  collection(variable: Editable): Collection;
  /** Begins to say what a list or set will hold, which is nothing until pieces are appended. A move edits each only once. */
  edit(variable: Editable): Edit;
  /** Puts an item at a position, by default the end. */
  insert(variable: Editable, item: number, position?: number): this;
  /** Takes `count` items out, from a position on. */
  remove(variable: Editable, position: number, count?: number): this;
  /** Reverses a list from position `from` up to but not including `end`. */
  reverse(variable: Editable, from: number, end: number): this;
}

const isChange = ({ head, tail, size, collection }: Edit): boolean => size !== collection.size || head + tail < size;

class CustomMoves implements Moves, MoveWriter {
  private move = new Move();
  private isValid = true;
  private index = 0;
  private left = 0;

  constructor(
    private readonly search: Search,
    private readonly count: number,
    private readonly write: (index: number, move: MoveWriter) => void,
  ) {}

  get(expression: Operand): number {
    return this.search.read(expression);
  }

  set(variable: Variable, value: number): void {
    const { state } = this.search;
    const node = this.search.nodeOf(variable);
    if (node < 0 || !state.domains.has(node, value)) this.isValid &&= node < 0;
    else if (state.isMovable(node) && state.values[node] !== value) this.move.add(node, value);
  }

  collection(variable: Editable): Collection {
    return this.search.collection(variable);
  }

  edit(variable: Editable): Edit {
    return this.move.edit(variable);
  }

  insert(variable: Editable, item: number, position?: number): this {
    this.move.insert(variable, item, position);
    return this;
  }

  remove(variable: Editable, position: number, count?: number): this {
    this.move.remove(variable, position, count);
    return this;
  }

  reverse(variable: Editable, from: number, end: number): this {
    this.move.reverse(variable, from, end);
    return this;
  }

  restart(): void {
    this.left = this.count;
  }

  next(move: Move): boolean {
    this.move = move;
    while (this.left > 0 && !this.search.clock.isOverdue()) {
      this.left--;
      this.search.clock.work += 10;
      this.isValid = true;
      move.clear();
      this.write(this.index, this);
      this.index = (this.index + 1) % this.count;
      if (move.editCount > 0) this.isValid &&= this.search.state.collections?.admits(move) === true;
      const hasEdits = move.editCount > 0 && move.edits.slice(0, move.editCount).some(isChange);
      if (this.isValid && (move.size > 0 || hasEdits)) return true;
    }
    return false;
  }

  random(move: Move): boolean {
    this.index = this.search.random.below(this.count);
    this.restart();
    return this.next(move);
  }

  size(): number {
    return this.count;
  }
}

/**
 * Moves of several variables, numbered from 0 to `count − 1`, each written by the given function. One that changes
 * nothing, leaves a variable's domain, or puts an item where it may not be, is skipped.
 */
export function customMoves(count: number, write: (index: number, move: MoveWriter) => void): Neighborhood {
  checkWhole(count, 'customMoves: the count', 0);
  return { open: (search) => new CustomMoves(search, count, write) };
}
