import { remember } from '../collections/remember.js';
import type { Definition } from '../invariant/definition.js';
import type { Collections } from '../state/collections.js';
import type { Collection } from '../variables/collection.js';
import type { Edit } from '../variables/edit.js';
import type { Move } from '../variables/move.js';

/** Hears that an edit reaches the invariant of a rank, at the position of one of its inputs. */
export interface EditListener {
  hearEdit(rank: number, input: number, edit: Edit): void;
}

const NO_READERS: readonly number[] = [];

/** Which invariants an edit reaches. Those that watch a few items are found from the items that it moves. */
export class EditReaders {
  /** By `Collection.serial`: a rank and an input, and so on in turn. */
  private readonly readers: number[][];
  /** By item: the ranks that watch it. By rank: its inputs that are each node, and the last move that has reached it. */
  private readonly watchers: (number[] | undefined)[] = [];
  private readonly inputsOf: Map<number, number[]>[] = [];
  private readonly reachedBy: Float64Array;
  private moves = 0;

  constructor(definitions: readonly Definition[], collections: Collections) {
    const known = new Map<Definition['inputs'], Map<number, number[]>>();
    this.readers = collections.all.map(() => []);
    this.reachedBy = new Float64Array(definitions.length);
    definitions.forEach(({ invariant, inputs, kinds }, rank) => {
      if (!kinds) return;
      const byNode = remember(known, inputs, () => {
        const own = new Map<number, number[]>();
        inputs.forEach(({ node }, input) => collections.at(node) && remember(own, node, () => []).push(input));
        return own;
      });
      this.inputsOf[rank] = byNode;
      if (invariant.watchedItems) for (const item of invariant.watchedItems) (this.watchers[item] ??= []).push(rank);
      else
        for (const [node, own] of byNode)
          for (const input of own) this.readers[(collections.at(node) as Collection).serial].push(rank, input);
    });
  }

  notify(move: Move, listener: EditListener): void {
    this.moves++;
    for (let at = 0; at < move.editCount; at++) {
      const edit = move.edits[at];
      const readers = this.readers[edit.collection.serial];
      for (let own = 0; own < readers.length; own += 2) listener.hearEdit(readers[own], readers[own + 1], edit);
      if (this.watchers.length > 0) this.notifyWatchers(edit, move, listener);
    }
  }

  /** An item is moved if it lies between the edit's head and tail, before the edit or after it. */
  private notifyWatchers({ collection, pieces, count, head, tail }: Edit, move: Move, listener: EditListener): void {
    for (let at = head; at < collection.size - tail; at++) this.notifyOf(collection.items[at], move, listener);
    for (let at = 0; at < count; at++) {
      const piece = pieces[at];
      for (let offset = 0; piece.source !== collection && offset < piece.size; offset++)
        this.notifyOf(piece.at(offset), move, listener);
    }
  }

  private notifyOf(item: number, { edits, editCount }: Move, listener: EditListener): void {
    for (const rank of this.watchers[item] ?? NO_READERS) {
      if (this.reachedBy[rank] === this.moves) continue;
      this.reachedBy[rank] = this.moves;
      for (let at = 0; at < editCount; at++)
        for (const input of this.inputsOf[rank].get(edits[at].collection.index) ?? NO_READERS)
          listener.hearEdit(rank, input, edits[at]);
    }
  }
}
