import { CELL_NODES, type Edit, firstAtLeast, type Move, type State } from '@oneway/core';

/** How many things there are to decide: the variables, and the items of the lists and sets. */
export function decisionCount({ variables, families }: State): number {
  return families.reduce((count, { items }) => count + items.length, variables.length);
}

/**
 * What a move changes, as nodes for a tabu memory: its variables, and the cells of the items at both ends of each stretch that
 * it moves, adds or takes out. It is read before the move is made.
 */
export class MoveSubjects {
  private readonly nodes: number[] = [];
  private count = 0;

  /** Whether the memory has more than `limit` for any subject of the move. */
  exceeds(move: Move, memory: Float64Array, limit: number): boolean {
    for (let i = 0; i < move.size; i++) if (memory[move.variables[i]] > limit) return true;
    if (move.editCount === 0) return false;
    return this.of(move).some((node) => memory[node] > limit);
  }

  /** The subjects of a move, which last until the next call. */
  of(move: Move): readonly number[] {
    this.count = 0;
    for (let i = 0; i < move.size; i++) this.nodes[this.count++] = move.variables[i];
    for (let i = 0; i < move.editCount; i++) this.addEdit(move.edits[i]);
    this.nodes.length = this.count;
    return this.nodes;
  }

  private addEdit({ collection, pieces, count, head, tail }: Edit): void {
    const { pool } = collection.domain;
    const add = (item: number): void =>
      void (this.nodes[this.count++] = pool.firstCell + CELL_NODES * firstAtLeast(pool.items, item));
    if (head < collection.size - tail) {
      add(collection.items[head]);
      add(collection.items[collection.size - tail - 1]);
    }
    for (let at = +(head > 0); at < count - +(tail > 0); at++) {
      add(pieces[at].first);
      add(pieces[at].last);
    }
  }
}
