import { Seams, spanOf } from '@oneway/invariants';
import { counterLayoutOf } from '@oneway/models';
import { finished } from '../framework/heavy.js';
import type { Search } from '../framework/search.js';
import { type Lists, overLists } from './drawn.js';
import type { Neighborhood } from './neighborhood.js';

/** Shorter rows are left to `reverseStretch`. Longer stretches than this cost too much to make. */
const SHORTEST_ROW = 30;
const LONGEST = 300;
const WIDEST_DOMAIN = 1024;
/** A draw looks at this many reversals for one that does no harm at its ends. */
const CANDIDATES = 40;

/** A row's values, with the cost across each seam once it has been asked for. */
class ScreenedRow {
  private readonly values: Int32Array;
  private readonly trial: Int32Array;
  private readonly costs: Float64Array;
  private version = -1;

  constructor(
    private readonly search: Search,
    private readonly row: Int32Array,
    readonly seams: Seams,
  ) {
    [this.values, this.trial] = [0, 1].map(() => new Int32Array(row.length));
    this.costs = new Float64Array(row.length + 1);
  }

  /** What reversing the cells from `first` up to `end` adds to the rules across its two ends. */
  changeOfReversing(first: number, end: number): number {
    const { values, trial, seams } = this;
    if (this.version !== this.search.state.version) this.catchUp();
    const reach = Math.min(Seams.REACH, end - first);
    for (let at = 0; at < reach; at++) {
      trial[first + at] = values[end - 1 - at];
      trial[end - 1 - at] = values[first + at];
    }
    const before = this.costAt(first) + this.costAt(end);
    let change = seams.costAt(first, trial) - before;
    if (change <= 0) change += seams.costAt(end, trial);
    for (let at = 0; at < reach; at++) {
      trial[first + at] = values[first + at];
      trial[end - 1 - at] = values[end - 1 - at];
    }
    return change;
  }

  private costAt(seam: number): number {
    return Number.isNaN(this.costs[seam])
      ? (this.costs[seam] = this.seams.costAt(seam, this.values))
      : this.costs[seam];
  }

  private catchUp(): void {
    const { state, clock } = this.search;
    for (let at = 0; at < this.row.length; at++) this.values[at] = this.trial[at] = state.values[this.row[at]];
    this.costs.fill(NaN);
    this.version = state.version;
    clock.work += this.row.length >> 1;
  }
}

/**
 * Reverses a stretch of any length of a long row, such as the line of a factory. It offers only reversals that do no harm at
 * their two ends, which it can tell far sooner than a probe of all their cells (Estellon, Gardi and Nouioua, 2008).
 */
export function longReversals(rows?: Lists): Neighborhood {
  const reversals = overLists('longReversals', 'rows', rows, (places, sets, random, search) => {
    if (search.problem.collections) return undefined;
    const { lower, upper, integer } = search.problem.domains;
    const screened = places.lists.map((row) => {
      const [first] = row;
      const isEven = row.every(
        (variable) => lower[variable] === lower[first] && upper[variable] === upper[first] && integer[variable] === 1,
      );
      if (row.length < SHORTEST_ROW || !isEven || upper[first] - lower[first] > WIDEST_DOMAIN) return undefined;
      const seams = new Seams(
        finished(counterLayoutOf(search.problem)),
        row,
        spanOf([lower[first], upper[first]]),
        search.clock,
      );
      return seams.isEmpty ? undefined : new ScreenedRow(search, row, seams);
    });
    if (!screened.some(Boolean)) return undefined;
    return (move) => {
      const row = places.draw();
      const own = screened[places.index];
      const seam = places.position + random.below(2);
      for (let left = CANDIDATES; own && left > 0; left--) {
        const other = seam + random.below(2 * Math.min(LONGEST, row.length) + 1) - Math.min(LONGEST, row.length);
        const first = Math.min(seam, other);
        const end = Math.max(seam, other);
        if (first < 0 || end > row.length || end - first < 2 || !(own.changeOfReversing(first, end) <= 0)) continue;
        for (let at = first; at < end; at++) if (!sets.copy(row[first + end - 1 - at], row[at], move)) break;
        return;
      }
    };
  });
  return {
    ...reversals,
    *prepare(search): Generator<void, void> {
      yield* reversals.prepare?.(search) ?? [];
      if (!search.problem.collections) yield* counterLayoutOf(search.problem);
    },
  };
}
