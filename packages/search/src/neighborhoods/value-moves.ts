import type { Move, State } from '@oneway/core';
import type { Search } from '../framework/search.js';
import { ValueSets } from './value-sets.js';
import type { Moves } from './neighborhood.js';
import { countOtherValues, listOtherValues } from './values.js';

/** The moves that give one variable another value. A subclass says which variables a listing covers. */
export abstract class ValueMoves implements Moves {
  protected readonly state: State;
  /** A listing covers `count` variables, from `position` on and around the end of `nodes`. */
  protected count = 0;
  protected position = 0;

  private readonly isAllBinary: boolean;
  private sets: ValueSets | undefined = undefined;
  private left = 0;
  private variable = 0;
  private readonly pendingValues: number[] = [];

  constructor(
    protected readonly search: Search,
    protected readonly nodes: Int32Array,
  ) {
    this.state = search.state;
    this.isAllBinary = nodes.every((node) => search.state.domains.isBinary(node));
  }

  /** Sets `count`, and arranges `nodes` and `position`, for a new listing. */
  protected abstract select(): void;

  restart(): void {
    this.select();
    this.left = this.count;
    this.pendingValues.length = 0;
  }

  next(move: Move): boolean {
    if (!this.isAllBinary) return this.nextOfAnyDomain(move);
    return this.left > 0 && this.writeFlip(this.advance(), move);
  }

  random(move: Move): boolean {
    const variable = this.randomVariable();
    if (variable >= 0)
      move.set(variable, (this.sets ??= ValueSets.of(this.search)).other(variable, this.search.random));
    return variable >= 0;
  }

  size(): number {
    let size = 0;
    const first = this.position + this.nodes.length - (this.count - this.left);
    for (let i = 0; i < this.count; i++)
      size += countOtherValues(this.state, this.nodes[(first + i) % this.nodes.length]);
    return size;
  }

  private advance(): number {
    const variable = this.nodes[this.position];
    this.left--;
    if (++this.position === this.nodes.length) this.position = 0;
    return variable;
  }

  private writeFlip(variable: number, move: Move): true {
    const { domains, values } = this.state;
    move.set(variable, 2 * domains.lower[variable] + 1 - values[variable]);
    return true;
  }

  private nextOfAnyDomain(move: Move): boolean {
    while (this.pendingValues.length === 0) {
      if (this.left === 0) return false;
      this.variable = this.advance();
      if (this.state.domains.isBinary(this.variable)) return this.writeFlip(this.variable, move);
      listOtherValues(this.search, this.variable, this.pendingValues);
    }
    move.set(this.variable, this.pendingValues.pop() ?? 0);
    return true;
  }

  /** A variable for a random move; negative when there is none. */
  protected randomVariable(): number {
    return this.nodes.length === 0 ? -1 : this.nodes[this.search.random.below(this.nodes.length)];
  }
}
