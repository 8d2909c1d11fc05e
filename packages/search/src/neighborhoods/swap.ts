import type { Move, State } from '@oneway/core';
import type { Variable } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { type Moves, type Neighborhood, over } from './neighborhood.js';

/** Random pairs that are tried before a listing is made to find one that differs. */
const QUICK_DRAWS = 64;

/** Sorting the variables by value lets a listing pass over equal pairs without looking at them. */
class SwapMoves implements Moves {
  private readonly state: State;
  private readonly sorted: number[];
  /** For each position in `sorted`, the first position with a greater value. */
  private readonly greaterFrom: Int32Array;
  private readonly byValue: (a: number, b: number) => number;
  private pairs = 0;
  private first = 0;
  private second = 0;
  private firstsLeft = 0;

  constructor(
    private readonly search: Search,
    nodes: Int32Array,
  ) {
    const { values } = (this.state = search.state);
    this.sorted = [...search.random.shuffle(nodes)];
    this.greaterFrom = new Int32Array(nodes.length);
    this.byValue = (a, b): number => values[a] - values[b];
  }

  restart(): void {
    const { sorted, greaterFrom, byValue } = this;
    sorted.sort(byValue);
    this.pairs = 0;
    for (let at = sorted.length - 1, greater = sorted.length; at >= 0; at--) {
      if (at + 1 < sorted.length && byValue(sorted[at], sorted[at + 1]) !== 0) greater = at + 1;
      greaterFrom[at] = greater;
      this.pairs += sorted.length - greater;
    }
    this.firstsLeft = sorted.length;
    this.first = this.search.random.below(sorted.length);
    this.second = greaterFrom[this.first];
    this.search.clock.work += 8 * sorted.length;
  }

  next(move: Move): boolean {
    const { sorted } = this;
    while (this.firstsLeft > 0) {
      while (this.second < sorted.length)
        if (this.exchange(sorted[this.first], sorted[this.second++], move)) return true;
      this.firstsLeft--;
      this.first = (this.first + 1) % sorted.length;
      this.second = this.greaterFrom[this.first];
    }
    return false;
  }

  random(move: Move): boolean {
    const { sorted, search } = this;
    for (let draw = 0; draw < QUICK_DRAWS && sorted.length > 1; draw++) {
      const a = sorted[search.random.below(sorted.length)];
      const b = sorted[search.random.below(sorted.length)];
      if (this.exchange(a, b, move)) return true;
    }
    this.restart();
    this.second += search.random.below(sorted.length - this.second);
    if (this.next(move)) return true;
    this.restart();
    return this.next(move);
  }

  size(): number {
    return this.pairs;
  }

  private exchange(a: number, b: number, move: Move): boolean {
    const { values, domains } = this.state;
    if (values[a] === values[b] || !domains.has(a, values[b]) || !domains.has(b, values[a])) return false;
    move.set(a, values[b]).add(b, values[a]);
    return true;
  }
}

/** Exchanges the values of two variables, where they differ and each fits the other's domain. */
export function swap(variables?: readonly Variable[]): Neighborhood {
  return over('swap', variables, (search, nodes) => new SwapMoves(search, nodes));
}
