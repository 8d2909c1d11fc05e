import { compareQuality, type Move, type Quality } from '@oneway/core';
import { checkList } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { checkNeighborhood, type Moves, type Neighborhood, preparing } from './neighborhood.js';

/** The shares are worked out anew after this many draws, and what was measured before then keeps this part of its weight. */
const PERIOD = 4096;
const MEMORY = 0.9;
/** Each part gets at least this share of the work that the best gets, so that it can show when it has become useful. */
const LEAST_SHARE = 0.02;
/** A part's share of the work grows with this power of its successes per work. A low one keeps the mix varied. */
const GREED = 0.8;
/** A draw picks one of this many cells, each of which holds a part. */
const WHEEL = 1024;
/** After this many parts in a row have had no move, each is asked in turn. */
const SPINS = 8;

/** Credits a part when the move that it has just written is made and improves the quality. */
class AdaptiveMoves implements Moves {
  /** By part, all fading with time. */
  private readonly draws: Float64Array;
  private readonly work: Float64Array;
  private readonly successes: Float64Array;
  /** The draws that gave no move. */
  private readonly failures: Float64Array;
  private readonly wheel = new Uint16Array(WHEEL);
  private readonly before: Quality;
  private last = 0;
  private version = -1;
  private workBefore: number;
  private untilUpdate = PERIOD;
  private listed = 0;

  constructor(
    private readonly search: Search,
    private readonly parts: readonly Moves[],
  ) {
    [this.draws, this.work, this.successes] = [0, 1, 2].map(() => new Float64Array(parts.length).fill(1));
    this.failures = new Float64Array(parts.length);
    this.before = search.state.quality.slice();
    this.workBefore = search.clock.work;
    this.update();
  }

  restart(): void {
    this.listed = 0;
    for (const part of this.parts) part.restart();
  }

  next(move: Move): boolean {
    for (; this.listed < this.parts.length; this.listed++) if (this.parts[this.listed].next(move)) return true;
    return false;
  }

  size(): number {
    return this.parts.reduce((total, part) => total + part.size(), 0);
  }

  random(move: Move): boolean {
    const { parts } = this;
    this.account();
    for (let tried = -SPINS; tried < parts.length && parts.length > 0; tried++) {
      this.last = tried < 0 ? this.wheel[this.search.random.below(WHEEL)] : tried;
      if (parts[this.last].random(move)) return true;
      this.failures[this.last]++;
      this.account();
    }
    return false;
  }

  private account(): void {
    const { state, clock } = this.search;
    // Other procedures may have run in between, and a pass over the whole problem is not the move's doing either.
    this.work[this.last] += Math.min(clock.work - this.workBefore + 1, 20 * state.values.length);
    this.draws[this.last]++;
    this.workBefore = clock.work;
    if (state.version !== this.version) {
      if (compareQuality(state.quality, this.before) < 0) this.successes[this.last]++;
      this.version = state.version;
      for (let level = 0; level < this.before.length; level++) this.before[level] = state.quality[level];
    }
    if (--this.untilUpdate === 0) this.update();
  }

  private update(): void {
    const { draws, work, successes, wheel } = this;
    const merit = successes.map((count, part) => ((count + 1e-3) / work[part]) ** GREED);
    const least = LEAST_SHARE * Math.max(...merit);
    const weights = merit.map(
      (own, part) => (Math.max(own, least) * Math.max(1e-3, draws[part] - this.failures[part] - 1)) / work[part],
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    let [filled, reached] = [0, 0];
    weights.forEach((weight, part) => {
      const end = part + 1 + Math.round(((reached += weight) / total) * (WHEEL - weights.length));
      wheel.fill(part, filled, (filled = end));
    });
    for (const list of [draws, work, successes, this.failures])
      list.forEach((own, part) => (list[part] = own * MEMORY));
    this.untilUpdate = PERIOD;
  }
}

/** Like `union`, but a random move comes more often from the parts whose moves have lately been made and improved the quality. */
export function adaptiveChoice(parts: readonly Neighborhood[]): Neighborhood {
  checkList(parts, 'adaptiveChoice: the argument');
  for (const part of parts) checkNeighborhood(part, 'adaptiveChoice');
  return {
    prepare: preparing(parts),
    open(search): Moves {
      const opened = parts.map((part) => part.open(search));
      return new AdaptiveMoves(search, opened);
    },
  };
}
