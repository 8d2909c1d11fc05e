import { type Collection, type Edit, type Input, type Interval, Invariant, type Items, NONE } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isCollection, isList } from '../base/collection-inputs.js';
import { areWhole } from '../base/settings.js';

/** The item at a position of a list, or −1. No item is above `greatest`. */
export class ItemAt extends Invariant<Items | number> {
  static readonly codec = libraryCodec({
    name: 'at',
    sample: { greatest: 0 },
    encode: ({ greatest }: ItemAt) => ({ greatest }),
    decode: ([list, position], { greatest }) => new ItemAt(list, position, greatest),
    accepts: (inputs, { greatest }) =>
      inputs.length === 2 &&
      isList(inputs[0], greatest + 1) &&
      !isCollection(inputs[1]) &&
      areWhole(inputs) &&
      Number.isInteger(greatest),
  });

  private list: Collection | undefined = undefined;
  private position = 0;
  /** What the move proposes, and the position of the move that was last priced. */
  private edit: Edit | undefined = undefined;
  private proposed: number | undefined = undefined;
  private priced = 0;

  constructor(
    list: Input | number,
    position: Input | number,
    readonly greatest: number,
  ) {
    super([list, position]);
  }

  evaluate(values: ArrayLike<Items | number>): number {
    return (values[0] as Items)[values[1] as number] ?? NONE;
  }

  override reset(values: ArrayLike<Items | number>, collections: readonly (Collection | undefined)[] = []): void {
    [this.list] = collections;
    this.position = values[1] as number;
  }

  override proposeEdit(_input: number, edit: Edit): void {
    this.edit = edit;
  }

  override proposeChange(_input: number, _from: number, to: number): void {
    this.proposed = to;
  }

  override calculateDelta(current: number): number {
    const { edit } = this;
    const position = (this.priced = this.proposed ?? this.position);
    this.edit = this.proposed = undefined;
    return (edit ? edit.at(position) : itemAt(this.list as Collection, position)) - current;
  }

  override updateValue(): void {
    this.position = this.priced;
  }

  override mayDisallowMoves(): boolean {
    return false;
  }

  override bounds([, position]: readonly Interval[]): Interval {
    return { lower: NONE, upper: position.upper < 0 ? NONE : this.greatest };
  }

  override isInteger(): boolean {
    return true;
  }
}

function itemAt({ items, size }: Collection, position: number): number {
  return position >= 0 && position < size ? items[position] : NONE;
}
