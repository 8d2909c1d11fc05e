import type { Domains, DomainStore, Filtering, ImplicitConstraint, Input, View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { StatefulConstraint } from '../base/stateful.js';
import { filterAllDifferent } from './filters/all-different-filters.js';
import { areWhole } from '../base/settings.js';
import { Inputs } from '../implicit/inputs.js';
import { Tour } from '../implicit/tour.js';
import { Reachability } from './filters/reachability.js';
import { Subtours } from './filters/subtours.js';

/** The check that all stops can be reached may take quadratic time at each node of a search, so longer tours go without. */
const MOST_WALKED = 100;

/**
 * With input `i` as the stop after `i`: the stops that none leads to, plus the cycles beyond the first.
 * With `allowsLoops`, a stop that leads to itself is left out of the tour.
 */
export class Circuit extends StatefulConstraint {
  static readonly codec = libraryCodec({
    name: 'circuit',
    sample: { allowsLoops: true },
    encode: ({ allowsLoops }: Circuit) => ({ allowsLoops }),
    decode: (inputs, { allowsLoops }) => new Circuit(inputs, allowsLoops),
    accepts: areWhole,
  });

  override readonly probeWork = 2 * this.inputs.length;
  /** Per stop: how many lead to it, and the stop from which the walk that first met it set out. */
  private readonly arrivals = new Int32Array(this.inputs.length);
  private readonly walk = new Int32Array(this.inputs.length);
  private readonly committedArrivals = new Int32Array(this.inputs.length);

  constructor(
    next: readonly (Input | number)[],
    readonly allowsLoops = false,
  ) {
    super(next);
  }

  evaluate(next: ArrayLike<number>): number {
    const { arrivals, walk } = this;
    let unreached = next.length;
    let cycles = 0;
    arrivals.fill(0);
    walk.fill(-1);
    for (let first = 0; first < next.length; first++) {
      if (this.isStop(next[first]) && arrivals[next[first]]++ === 0) unreached--;
      if (walk[first] >= 0) continue;
      let stop = first;
      for (; this.isStop(stop) && walk[stop] < 0; stop = next[stop]) walk[stop] = first;
      if (this.isStop(stop) && walk[stop] === first && !(this.allowsLoops && next[stop] === stop)) cycles++;
    }
    return unreached + Math.max(0, cycles - 1);
  }

  override asImplicitConstraint(inputs: readonly View[], domains: Domains): ImplicitConstraint | undefined {
    return this.allowsLoops || inputs.length < 3 ? undefined : new Tour(new Inputs(inputs, domains));
  }

  override addFilters(store: DomainStore, next: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    const { length } = next;
    const keepToStops = (): void =>
      next.forEach((arc, stop) => {
        store.narrow(arc, 0, length - 1);
        if (!this.allowsLoops && length > 1) store.remove(arc, stop);
      });
    // These hold whatever the other domains are, so they need no reasons.
    store.addFilter({ watches: {}, run: keepToStops, explain: () => true });
    filterAllDifferent(store, next);
    store.addFilter(new Subtours(store, next));
    if (length <= MOST_WALKED) store.addFilter(new Reachability(store, next));
    return 'partial';
  }

  protected rebuild(): void {
    this.committedArrivals.fill(0);
    for (const stop of this.values) if (this.isStop(stop)) this.committedArrivals[stop]++;
  }

  protected follow(input: number, from: number): void {
    if (this.isStop(from)) this.committedArrivals[from]--;
    if (this.isStop(this.values[input])) this.committedArrivals[this.values[input]]++;
  }

  protected read(): number {
    return this.evaluate(this.values);
  }

  /** Those that share their next stop; and all, when only separate cycles are left to join. */
  protected isToBlame(input: number): boolean {
    const next = this.values[input];
    return !this.isStop(next) || this.committedArrivals[next] > 1 || !this.committedArrivals.includes(0);
  }

  private isStop(value: number): boolean {
    return value >= 0 && value < this.walk.length && Number.isInteger(value);
  }
}
