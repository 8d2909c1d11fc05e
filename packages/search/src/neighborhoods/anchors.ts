import { NO_NODE } from '@oneway/core';
import { randomCulprit } from '../framework/scopes.js';
import type { Search } from '../framework/search.js';

/** The share of moves that start at a variable which is to blame. The others let the search drift across plateaus. */
const FOCUS = 0.5;
/** While the assignment is infeasible, this share of the blame is for violations, and the rest for costs. */
const HARD_SHARE = 0.5;
/** Few moves are made, so blame stays true for a while. This many are kept, and one is renewed at every so many draws. */
const POOL = 32;
const DRAWS_PER_RENEWAL = 3;

/** Where random moves start. */
export class Anchors {
  /** A value that would help the variable that was drawn last, or NaN. */
  value = NaN;
  private readonly variables = new Int32Array(POOL).fill(NO_NODE);
  private readonly values = new Float64Array(POOL);
  private draws = 0;

  private constructor(private readonly search: Search) {}

  static of(search: Search): Anchors {
    return search.once(Anchors, () => new Anchors(search));
  }

  /** A movable variable. */
  draw(): number {
    const { state, random } = this.search;
    const share = random.float();
    if (share < FOCUS) {
      if (this.draws++ % DRAWS_PER_RENEWAL === 0) this.renew();
      const at = ((share / FOCUS) * POOL) | 0;
      this.value = this.values[at];
      if (this.variables[at] !== NO_NODE) return this.variables[at];
    }
    this.value = NaN;
    return state.variables[random.below(state.variables.length)];
  }

  private renew(): void {
    const { state, random } = this.search;
    const at = this.draws % POOL;
    const blamed = state.network?.blame(!state.feasible && random.chance(HARD_SHARE), random);
    this.variables[at] = blamed ? blamed.variable : randomCulprit(state, random);
    this.values[at] = blamed ? blamed.value : NaN;
  }
}

/** Draws anchors, and says where in some lists each stands. */
export class Places {
  /** Of the last draw: the list, its number, and the anchor's position in it. */
  list: Int32Array;
  index = 0;
  position = 0;
  readonly anchors: Anchors;
  private readonly indexOf: Int32Array;
  private readonly positionOf: Int32Array;

  constructor(
    private readonly search: Search,
    readonly lists: readonly Int32Array[],
  ) {
    this.list = lists[0];
    this.anchors = Anchors.of(search);
    this.indexOf = new Int32Array(search.state.values.length).fill(-1);
    this.positionOf = new Int32Array(this.indexOf.length);
    lists.forEach((list, index) =>
      list.forEach((variable, position) => {
        this.indexOf[variable] = index;
        this.positionOf[variable] = position;
      }),
    );
  }

  /** An anchor that is in no list gives way to a random place. */
  draw(): Int32Array {
    const { random } = this.search;
    const variable = this.anchors.draw();
    const isListed = this.indexOf[variable] >= 0;
    this.list = this.lists[(this.index = isListed ? this.indexOf[variable] : random.below(this.lists.length))];
    this.position = isListed ? this.positionOf[variable] : random.below(this.list.length);
    if (!isListed) this.anchors.value = NaN;
    return this.list;
  }

  /** Where a stretch starts that has the anchor in it, within the first `width` positions of its list. */
  around(length: number, width = this.list.length): number {
    return Math.max(0, Math.min(width - length, this.position - this.search.random.below(length)));
  }

  /** Where a stretch starts that has the anchor at one end, as far as it fits. */
  beside(length: number): number {
    return Math.max(
      0,
      Math.min(this.list.length - length, this.position - (this.search.random.chance(0.5) ? 0 : length - 1)),
    );
  }
}
