import { type Edit, type Input, type Interval, Invariant, type Items, NONE } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { areCollections, isList } from '../base/collection-inputs.js';
import { isCount } from '../base/settings.js';

/** 1 for a list that has the two items at these positions, unless it has both in order or neither. */
const faultOf = (first: number, second: number): number => +(first === NONE ? second !== NONE : second < first);

/** How many lists hold only one of two items, or hold them in the wrong order. */
export class VisitsInOrder extends Invariant<Items> {
  static readonly codec = libraryCodec({
    name: 'visitsInOrder',
    sample: { first: 0, second: 0 },
    encode: ({ first, second }: VisitsInOrder) => ({ first, second }),
    decode: (lists, { first, second }) => new VisitsInOrder(lists, first, second),
    accepts: (lists, { first, second }) =>
      areCollections(lists) &&
      lists.every((list) => isList(list)) &&
      isCount(first, 0) &&
      isCount(second, 0) &&
      first !== second,
  });

  override readonly watchedItems: readonly number[];
  override readonly tiedItems: readonly number[];
  private delta = 0;

  constructor(
    lists: readonly (Input | number)[],
    readonly first: number,
    readonly second: number,
  ) {
    super(lists);
    this.watchedItems = this.tiedItems = [first, second];
  }

  evaluate(values: ArrayLike<Items>): number {
    let faults = 0;
    for (let at = 0; at < values.length; at++)
      if (values[at].length > 0) faults += faultOf(values[at].indexOf(this.first), values[at].indexOf(this.second));
    return faults;
  }

  override proposeEdit(_input: number, edit: Edit): void {
    const { first, second } = this;
    const { collection } = edit;
    this.delta +=
      faultOf(edit.positionOf(first), edit.positionOf(second)) -
      faultOf(collection.positionOf(first), collection.positionOf(second));
  }

  override calculateDelta(): number {
    const { delta } = this;
    this.delta = 0;
    return delta;
  }

  override mayDisallowMoves(): boolean {
    return false;
  }

  override bounds(inputs: readonly Interval[]): Interval {
    return { lower: 0, upper: inputs.length };
  }

  override isInteger(): boolean {
    return true;
  }
}
