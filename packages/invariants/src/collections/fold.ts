import {
  blameInvariant,
  type Collection,
  type Edit,
  type Input,
  InvariantError,
  type Items,
  NONE,
  Summary,
  type SummaryKind,
} from '@oneway/core';
import { CollectionInvariant } from '../base/collection-invariant.js';

/** A rule along a list. `previous` and `last` are −1 where there is no such item. */
export interface FoldRule<State> {
  readonly initial: State;
  readonly step: (state: State, item: number, previous: number) => State;
  readonly finish?: (state: State, last: number) => number;
}

/** The states along a list as it is now. */
class FoldStates<State> extends Summary {
  /** By number of items. */
  private readonly states: State[];

  constructor(
    private readonly collection: Collection,
    private readonly rule: FoldRule<State>,
  ) {
    super();
    this.states = [rule.initial];
  }

  /** The state after the first `count` items. */
  after(count: number): State {
    const { states } = this;
    const { items } = this.collection;
    const { step } = this.rule;
    for (let at = this.head; at < count; this.head = ++at)
      states[at + 1] = step(states[at], items[at], at > 0 ? items[at - 1] : NONE);
    return states[count];
  }
}

/** What a rule makes of a list. It restarts at the first changed position, and stops once a plain state is what it was before. */
export class Fold<State> extends CollectionInvariant implements SummaryKind<FoldStates<State>> {
  /** `valueWith` is called outside any probe, so its errors need the `name` from here. */
  constructor(
    list: Input | number,
    private readonly rule: FoldRule<State>,
    private readonly name: string,
  ) {
    super(list);
  }

  create(collection: Collection): FoldStates<State> {
    return new FoldStates(collection, this.rule);
  }

  evaluate(values: ArrayLike<Items>): number {
    const { initial, step } = this.rule;
    const items = values[0];
    const state = items.reduce((before, item, at) => step(before, item, at > 0 ? items[at - 1] : NONE), initial);
    return this.finish(state, items.at(-1) ?? NONE);
  }

  valueAfter({ collection, pieces, count, head, tail }: Edit, current: number): number {
    const { step } = this.rule;
    let state = collection.summary(this).after(head);
    let previous = head > 0 ? collection.items[head - 1] : NONE;
    for (let at = head > 0 ? 1 : 0; at < (tail > 0 ? count - 1 : count); at++) {
      for (let offset = 0; offset < pieces[at].size; offset++) {
        const item = pieces[at].at(offset);
        state = step(state, item, previous);
        previous = item;
      }
    }
    return this.valueVia(collection, collection.size - tail, state, previous, current);
  }

  override valueWith(collection: Collection, item: number, position: number, current: number): number {
    const { step } = this.rule;
    try {
      const before = collection.summary(this).after(position);
      const state = step(before, item, position > 0 ? collection.items[position - 1] : NONE);
      return this.valueVia(collection, position, state, item, current);
    } catch (thrown) {
      throw blameInvariant(this.name, thrown);
    }
  }

  /** The value if the list goes on as it does now from a position. */
  private valueVia(collection: Collection, from: number, state: State, previous: number, current: number): number {
    const { step } = this.rule;
    const { items, size } = collection;
    const states = collection.summary(this);
    for (let at = from; at < size; previous = items[at++]) {
      state = step(state, items[at], previous);
      if (typeof state !== 'object' && state === states.after(at + 1)) return current;
    }
    return this.finish(state, previous);
  }

  private finish(state: State, last: number): number {
    const { finish } = this.rule;
    const value = finish ? finish(state, last) : state;
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    const shown = typeof value === 'object' && value !== null ? 'an object' : String(value);
    const advice =
      finish || typeof value === 'number' ? '' : '; give fold a third argument that turns the state into one';
    const list = last === NONE ? 'an empty list, whose last item is -1' : `a list that ends with ${last}`;
    throw new InvariantError(this.name, `returned ${shown} for ${list}, but must return a finite number${advice}`);
  }
}
