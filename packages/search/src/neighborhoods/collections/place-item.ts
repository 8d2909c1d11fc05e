import type { Collection, Family, Move } from '@oneway/core';
import type { Search } from '../../framework/search.js';
import type { Moves, Neighborhood } from '../neighborhood.js';
import { requiredInvariants } from '../implicit/required.js';

/** After this many draws in a row that change nothing, there is taken to be no move. */
const MOST_DRAWS = 200;
const DRAW_WORK = 10;
/** A listing is a sample of this many moves per item. */
const LISTED_PER_ITEM = 8;
/** The share of moves that take their item out, where it may be left out. */
const LEAVING_SHARE = 0.2;
/** The share of moves whose item takes the place of another, which goes to where the first was. */
const EXCHANGE_SHARE = 0.35;

class PlaceMoves implements Moves {
  private readonly families: readonly Family[];
  private readonly itemCount: number;
  /** The families whose partition is of a lower priority than some other constraint. */
  private readonly outranked: ReadonlySet<Family | undefined>;
  private left = 0;

  constructor(private readonly search: Search) {
    this.families = search.state.families;
    this.itemCount = this.families.reduce((count, { items }) => count + items.length, 0);
    const { problem, state } = search;
    this.outranked = new Set(
      requiredInvariants(problem)
        .filter(
          ({ row, definition }) => definition.invariant.sharing && problem.rows.level[row] < problem.levelCount - 1,
        )
        .map(({ definition }) => state.collections?.at(definition.inputs[0].node)?.family),
    );
  }

  restart(): void {
    this.left = this.size();
  }

  next(move: Move): boolean {
    return this.left-- > 0 && this.random(move);
  }

  size(): number {
    return LISTED_PER_ITEM * this.itemCount;
  }

  random(move: Move): boolean {
    const { families } = this;
    const { random, clock } = this.search;
    for (let draw = 0; draw < MOST_DRAWS && this.itemCount > 0; draw++) {
      clock.work += DRAW_WORK;
      const family = families[random.below(families.length)];
      if (family.items.length > 0) this.draw(family, family.items[random.below(family.items.length)], move.clear());
      if (move.editCount > 0) return true;
    }
    return false;
  }

  private mayLeave(family: Family): boolean {
    const { best, bound } = this.search;
    return !family.isPartition || (!best.feasible && (bound === Infinity || this.outranked.has(family)));
  }

  private draw(family: Family, item: number, move: Move): void {
    const { random } = this.search;
    const [from, at] = [family.holderOf(item), family.position[item]];
    if (from && at < from.firstFree) return;
    if (from && this.mayLeave(family) && random.chance(LEAVING_SHARE)) return void move.remove(from, at);
    const to = family.collections[random.below(family.collections.length)];
    if (!to.allows(item) || to.firstFree > to.size || (to === from && !to.isOrdered)) return;
    const position = to.firstFree + random.below(to.size + 1 - to.firstFree);
    if (position < to.size && random.chance(EXCHANGE_SHARE)) return exchange(item, from, at, to, position, move);
    if (to !== from) (from ? move.remove(from, at) : move).insert(to, item, to.isOrdered ? position : to.size);
    else if (position < at)
      move
        .edit(to)
        .take(to, 0, position)
        .add(item)
        .take(to, position, at)
        .take(to, at + 1);
    else if (position > at + 1)
      move
        .edit(to)
        .take(to, 0, at)
        .take(to, at + 1, position)
        .add(item)
        .take(to, position);
  }
}

function exchange(
  item: number,
  from: Collection | undefined,
  at: number,
  to: Collection,
  position: number,
  move: Move,
): void {
  const other = to.items[position];
  if (other === item || (from && !from.allows(other))) return;
  if (from === to) {
    const [low, high] = [Math.min(at, position), Math.max(at, position)];
    move
      .edit(to)
      .take(to, 0, low)
      .add(to.items[high])
      .take(to, low + 1, high)
      .add(to.items[low])
      .take(to, high + 1);
    return;
  }
  move
    .edit(to)
    .take(to, 0, position)
    .add(item)
    .take(to, position + 1);
  if (from)
    move
      .edit(from)
      .take(from, 0, at)
      .add(other)
      .take(from, at + 1);
}

/**
 * Puts a random item at a random place, or in the place of another item, or takes it out. It pays no heed to distances or
 * weights, so it reaches every content of every list and set. An item leaves a required partition only where that may be the
 * least violation: nothing can be feasible, or nothing feasible is known and another constraint has a higher priority.
 */
export function placeItem(): Neighborhood {
  return { open: (search) => new PlaceMoves(search) };
}
