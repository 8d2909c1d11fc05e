import { improves, IndexSet, Move, NO_NODE, type Quality } from '@oneway/core';
import type { TableBlock } from '@oneway/invariants';
import type { Search } from '../../framework/search.js';

/** Moves on a network of tables that can be taken back, in whole or in part. */
export class TentativeMoves {
  private readonly changed: IndexSet;
  /** By changed variable: the position that it started at. */
  private readonly home: Int32Array;
  private readonly group: IndexSet;
  private readonly move = new Move();

  constructor(
    private readonly search: Search,
    private readonly block: TableBlock,
  ) {
    this.home = block.position.slice();
    this.changed = new IndexSet(this.home.length);
    this.group = new IndexSet(this.home.length);
  }

  /** Lets the moves so far stand, as after a run that a limit has ended. */
  forget(): void {
    this.changed.clear();
  }

  /** Moves those of the variables that are not at `position` there, if `accepts` the change in quality. */
  moveTo(variables: Iterable<number>, position: Int32Array, accepts?: (delta: Quality) => boolean): boolean {
    const { move, search, block } = this;
    move.clear();
    for (const variable of variables) {
      if (position[variable] === block.position[variable]) continue;
      if (!this.changed.has(variable)) this.home[variable] = block.position[variable];
      this.changed.add(variable);
      move.add(variable, this.valueAt(variable, position[variable]));
    }
    return (!accepts || (search.state.probe(move) && accepts(search.state.delta))) && this.commit();
  }

  /**
   * Keeps the changes that do no harm, and takes back the others. Groups of changed variables that do not interact are
   * judged apart, as in partition crossover (Whitley, Hains and Howe, 2009).
   */
  settle(): void {
    const { changed, group, home, move } = this;
    const { position, network } = this.block;
    const { arcs, scopes } = network;
    const { state } = this.search;
    for (let i = changed.size - 1; i >= 0; i--)
      if (position[changed.items[i]] === home[changed.items[i]]) changed.delete(changed.items[i]);
    while (changed.size > 0) {
      group.clear();
      group.add(changed.items[0]);
      move.clear();
      for (let i = 0; i < group.size; i++) {
        const variable = group.items[i];
        changed.delete(variable);
        move.add(variable, this.valueAt(variable, home[variable]));
        for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
          const table = arcs.target[arc];
          if (!this.mayInteract(variable, arc)) continue;
          for (let entry = scopes.start[table]; entry < scopes.start[table + 1]; entry++) {
            if (changed.has(scopes.target[entry])) group.add(scopes.target[entry]);
          }
        }
      }
      if (state.probe(move) && improves(state.delta)) this.commit();
    }
  }

  /** Tables alone are fastest to follow one variable at a time, but other invariants may disallow the steps between. */
  private commit(): boolean {
    const { move, search } = this;
    if (!this.block.network.isWhole) return search.commit(move);
    for (let i = 0; i < move.size; i++) search.commitOne(move.variables[i], move.values[i]);
    return true;
  }

  /** False for a table of two variables in which what taking back one does is the same whether the other is or not. */
  private mayInteract(variable: number, arc: number): boolean {
    const { home } = this;
    const { position, network } = this.block;
    const { pool, linesAt } = network;
    const other = network.other[arc];
    if (other === NO_NODE) return true;
    if (!this.changed.has(other)) return false;
    const now = linesAt[arc] + position[variable] * network.sizeOf(other);
    const then = linesAt[arc] + home[variable] * network.sizeOf(other);
    return (
      pool[now + position[other]] - pool[then + position[other]] !== pool[now + home[other]] - pool[then + home[other]]
    );
  }

  private valueAt(variable: number, position: number): number {
    const { value, slot } = this.block.network;
    return value[slot[variable] + position];
  }
}
