import { IndexSet } from '@oneway/core';
import type { Variable } from '@oneway/models';
import { collectScope, randomCulprit } from '../framework/scopes.js';
import type { Search } from '../framework/search.js';
import { maskOf, type Neighborhood, over } from './neighborhood.js';
import { ValueMoves } from './value-moves.js';

/** Random walks from a violated constraint to a variable that are tried before all such variables are listed. */
const QUICK_DRAWS = 8;

class ConflictMoves extends ValueMoves {
  private readonly isAllowed: Uint8Array;
  private readonly scope: IndexSet;

  /** With `oneConstraint`, a listing stops at the first violated constraint that has a variable to offer. */
  constructor(
    search: Search,
    nodes: Int32Array,
    private readonly oneConstraint: boolean,
  ) {
    super(search, nodes);
    this.isAllowed = maskOf(search, nodes);
    this.scope = new IndexSet(this.isAllowed.length);
  }

  protected select(): void {
    const { scope } = this;
    const { state } = this.search.onGraph();
    const { items, size } = state.violated;
    const first = this.search.random.below(size);
    this.position = this.count = 0;
    scope.clear();
    for (let i = 0, seen = 0; i < size && !(this.oneConstraint && this.count > 0); i++) {
      collectScope(state, items[(first + i) % size], scope);
      for (; seen < scope.size; seen++)
        if (this.isAllowed[scope.items[seen]] === 1) this.nodes[this.count++] = scope.items[seen];
    }
    this.search.clock.work += size + 2 * scope.size;
  }

  protected override randomVariable(): number {
    const { state, search } = this;
    for (let draw = 0; draw < QUICK_DRAWS && !state.feasible; draw++) {
      const variable = randomCulprit(state, search.random);
      if (variable >= 0 && this.isAllowed[variable] === 1) return variable;
    }
    if (state.feasible) return -1;
    this.select();
    return this.count === 0 ? -1 : this.nodes[search.random.below(this.count)];
  }
}

/** `flip` for the variables of all violated hard constraints. It is empty when the assignment is feasible. */
export function conflictOnly(variables?: readonly Variable[]): Neighborhood {
  return over('conflictOnly', variables, (search, nodes) => new ConflictMoves(search, nodes, false));
}

/** `flip` for the variables of one violated hard constraint, drawn anew for each listing. */
export function randomConflictFlip(variables?: readonly Variable[]): Neighborhood {
  return over('randomConflictFlip', variables, (search, nodes) => new ConflictMoves(search, nodes, true));
}
