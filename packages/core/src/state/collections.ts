import { Growable } from '../collections/growable.js';
import type { IndexSet } from '../collections/index-set.js';
import { remember } from '../collections/remember.js';
import { Collection, Family } from '../variables/collection.js';
import { CELL_NODES, type CollectionDomain, END_OF_CHAIN, type Pool, readItems } from '../variables/items.js';
import type { Move } from '../variables/move.js';
import type { Meter } from './meter.js';

/** By item: the node of its cell, and the last move that has placed it. */
interface Cells {
  readonly cellOf: Int32Array;
  readonly placedBy: Float64Array;
}

/** The lists and sets of a state. It makes the edits of a move, and keeps the assignment's chains of cells in step. */
export class Collections {
  readonly all: readonly Collection[];
  readonly families: readonly Family[];
  private readonly byNode = new Map<number, Collection>();
  /** By `Collection.serial`: the cells of its family. */
  private readonly cellsOf: Cells[];
  /** Of the move that was last admitted: what its edits put between their heads and tails, and those two counts for each. */
  private readonly middles = new Growable(Int32Array);
  private readonly kept = new Growable(Int32Array);
  private moves = 0;

  constructor(
    domains: readonly CollectionDomain[],
    private readonly values: Float64Array,
    private readonly journal: IndexSet,
    private readonly meter: Meter,
  ) {
    const [families, masks] = [new Map<Pool, Family>(), new Map<Int32Array, Uint8Array>()];
    const cells = new Map<Family, Cells>();
    this.all = domains.map((domain, serial) => {
      const family = remember(families, domain.pool, () => new Family(domain.pool));
      const collection = new Collection(
        domain,
        family,
        remember(masks, domain.universe, () => maskOf(domain.universe)),
        serial,
      );
      this.byNode.set(domain.node, collection);
      return collection;
    });
    this.cellsOf = this.all.map(({ family, domain }) =>
      remember(cells, family, () => this.addCells(family, domain.pool)),
    );
    this.families = [...families.values()];
  }

  at(node: number): Collection | undefined {
    return this.byNode.get(node);
  }

  /** Sets to 0 the nodes that hold the chains. */
  unmark(flags: Uint8Array): void {
    for (const { index } of this.all) flags[index] = 0;
    for (const { items, firstCell } of new Set(this.all.map(({ domain }) => domain.pool)))
      flags.fill(0, firstCell, firstCell + CELL_NODES * items.length);
  }

  /** Takes the items from a whole assignment. */
  load(assignment: ArrayLike<number>): void {
    const contents = this.all.map(({ index }) => readItems(assignment, index, true));
    for (const collection of this.all) collection.release(0, 0);
    this.all.forEach((collection, at) => {
      const pinned = new Set(collection.isOrdered ? [] : collection.domain.pinned?.items);
      const items = pinned.size > 0 ? [...pinned, ...contents[at].filter((item) => !pinned.has(item))] : contents[at];
      collection.splice(0, 0, items, 0, items.length);
      this.link(collection, 0, items.length);
    });
  }

  /** Whether the edits respect the pins and the items that each collection may hold, and leave no item in a family twice. */
  admits(move: Move): boolean {
    const { middles, kept } = this;
    middles.length = kept.length = 0;
    this.moves++;
    for (let at = 0; at < move.editCount; at++) {
      const { collection, head, tail } = move.edits[at];
      if (head < collection.firstFree || this.all[collection.serial] !== collection) return false;
      kept.push(head);
      kept.push(tail);
    }
    for (let at = 0; at < move.editCount; at++) {
      const { collection, pieces, count } = move.edits[at];
      const { placedBy } = this.cellsOf[collection.serial];
      for (let own = +(kept.data[2 * at] > 0), end = count - +(kept.data[2 * at + 1] > 0); own < end; own++) {
        const piece = pieces[own];
        if (piece.from < 0 || piece.end > (piece.source?.size ?? 1)) return false;
        for (let offset = 0; offset < piece.size; offset++) {
          const item = piece.at(offset);
          if (!collection.allows(item) || placedBy[item] === this.moves || !this.isFreed(item, collection.family, move))
            return false;
          placedBy[item] = this.moves;
          middles.push(item);
        }
      }
    }
    return true;
  }

  /** Makes the move that `admits` has just accepted. */
  apply({ edits, editCount }: Move): void {
    const kept = this.kept.data;
    for (let at = 0; at < editCount; at++) edits[at].collection.release(kept[2 * at], kept[2 * at + 1]);
    for (let at = 0, first = 0; at < editCount; at++) {
      const { collection, size } = edits[at];
      const head = kept[2 * at];
      const count = size - head - kept[2 * at + 1];
      collection.splice(head, kept[2 * at + 1], this.middles.data, first, count);
      this.link(collection, head, head + count);
      this.meter.work += 20 + 4 * count + (size >> 1);
      first += count;
    }
  }

  private isFreed(item: number, family: Family, { edits, editCount }: Move): boolean {
    const holder = family.holderOf(item);
    if (!holder) return true;
    const position = family.position[item];
    for (let at = 0; at < editCount; at++)
      if (edits[at].collection === holder)
        return position >= this.kept.data[2 * at] && position < holder.size - this.kept.data[2 * at + 1];
    return false;
  }

  /** Writes the links that lead to the positions from `first` to `last`, where the one after the last item ends the chain. */
  private link({ items, size, index, serial }: Collection, first: number, last: number): void {
    const { cellOf } = this.cellsOf[serial];
    for (let at = first; at <= last; at++) {
      const link = at === 0 ? index : cellOf[items[at - 1]] + 1;
      this.values[link] = at < size ? cellOf[items[at]] : END_OF_CHAIN;
      this.journal.add(link);
    }
  }

  private addCells(family: Family, pool: Pool): Cells {
    const cellOf = new Int32Array(family.holder.length);
    pool.items.forEach((item, at) => {
      this.values[(cellOf[item] = pool.firstCell + CELL_NODES * at)] = item;
      family.loose.add(item);
    });
    return { cellOf, placedBy: new Float64Array(cellOf.length) };
  }
}

function maskOf(items: Int32Array): Uint8Array {
  const mask = new Uint8Array((items.at(-1) ?? 0) + 1);
  for (const item of items) mask[item] = 1;
  return mask;
}
