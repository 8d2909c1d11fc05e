import { type Edit, type Input, Invariant, type Items } from '@oneway/core';

/** An invariant of one list or set that prices an edit from its pieces, and so needs no state of its own. */
export abstract class CollectionInvariant extends Invariant<Items> {
  private edit: Edit | undefined = undefined;

  /** Takes the list or set. */
  constructor(collection: Input | number) {
    super([collection]);
  }

  /** The value after an edit, given the `current` one. */
  abstract valueAfter(edit: Edit, current: number): number;

  override proposeEdit(_input: number, edit: Edit): void {
    this.edit = edit;
  }

  override calculateDelta(current: number): number {
    return this.edit ? this.valueAfter(this.edit, current) - current : 0;
  }

  override mayDisallowMoves(): boolean {
    return false;
  }
}
