import { Move, SOFT } from '@oneway/core';
import { arrangementOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { RowRebuilder, stretchesIn } from '../neighborhoods/row-rebuilder.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** The partial paths that a rebuild keeps at each cell. More find the best row more often, and take longer. */
const BEAM_WIDTH = 40;
/** A row that breaks its own rules is rebuilt up to this many times in a sweep, each time with a wider beam. */
const MOST_REPAIRS = 6;
const WIDENING = 1.8;
/** The first round has this many sweeps over the rows, and each later one this many times as many, up to a most. */
const FIRST_ROUND = 10;
const ROUND_FACTOR = 2;
const LONGEST_ROUND = 320;
/**
 * A round's first radius, as a share of the steepest cost, is this divided by its sweeps, or a least. A small radius finds
 * better multipliers, but slowly. Over the round it grows by a factor.
 */
const RADIUS_SWEEPS = 3;
const LEAST_RADIUS = 0.01;
const RADIUS_GROWTH = 10;
/** After a sweep, a multiplier moves by this share of the radius. With more, rows chase the prices and never agree. */
const STEP = 0.6;
/** Each choice costs up to this share of the radius more, at random, which keeps the rows from settling early. */
const NOISE = 0.2;
/** The descent at the end of a round stops after this many sweeps without a gain. */
const CALM_SWEEPS = 2;
/** The last round leaves time for this many sweeps of descent. */
const SWEEPS_TO_SPARE = 6;
/** After a sweep, the weight of a violated constraint grows, so that a row can trade it for another and get out of a trap. */
const WEIGHTS = [1.3, 0.9, 1, 100] as const;

/** In each round, rows first follow the multipliers, and then more and more the true costs, until they descend on those. */
class PricedRowSearch {
  private readonly move = new Move();

  constructor(
    private readonly search: Search,
    private readonly rebuilder: RowRebuilder,
  ) {}

  /** A round that would leave too little time for the next one takes all that there is. */
  *run(deadline: number): Run {
    let sweepTime = 0;
    for (let sweeps = FIRST_ROUND; this.rebuilder.rows.length > 0;) {
      const began = performance.now();
      const left = Math.max(0, deadline - began - SWEEPS_TO_SPARE * sweepTime);
      const next = Math.min(LONGEST_ROUND, ROUND_FACTOR * sweeps);
      const isLast = left > 0 && (sweeps + next) * sweepTime > left;
      const made = yield* this.round(isLast ? left / sweepTime : sweeps, isLast ? began + left : Infinity);
      sweepTime = (performance.now() - began) / made;
      yield* this.descend();
      sweeps = Math.min(next, Math.max(FIRST_ROUND, Math.floor(this.search.clock.longestStretch / sweepTime)));
    }
  }

  /** It lasts until a time if there is one, and else for the sweeps. Returns how many it made. */
  private *round(sweeps: number, end: number): Run<number> {
    const { prices } = this.rebuilder;
    const began = performance.now();
    const first = prices.steepest * Math.min(1 / RADIUS_GROWTH, Math.max(LEAST_RADIUS, RADIUS_SWEEPS / sweeps));
    let made = 0;
    for (let progress = 0; progress < 1;) {
      prices.radius = first * RADIUS_GROWTH ** progress;
      prices.noise = NOISE * prices.radius;
      yield* this.sweep();
      prices.update(STEP * prices.radius);
      made++;
      progress = end < Infinity ? (performance.now() - began) / (end - began) : made / sweeps;
    }
    return made;
  }

  private *descend(): Run {
    const { prices } = this.rebuilder;
    const { quality } = this.search.state;
    [prices.radius, prices.noise] = [Infinity, 0];
    for (let calm = 0, least = quality[SOFT]; calm < CALM_SWEEPS; least = Math.min(least, quality[SOFT])) {
      yield* this.sweep();
      calm = quality[SOFT] < least ? 0 : calm + 1;
    }
  }

  private *sweep(): Run {
    const { search, rebuilder, move } = this;
    const visits = rebuilder.rows.flatMap((row) => Array.from({ length: stretchesIn(row) }, () => row));
    for (const row of search.random.shuffle(visits)) {
      for (let tries = 0, wasBroken = true; wasBroken && tries < MOST_REPAIRS; tries++) {
        wasBroken = rebuilder.rebuild(row, BEAM_WIDTH * WIDENING ** tries, move.clear());
        if (move.size === 0 || !this.accepts(move) || !search.commit(move)) search.pass();
        if (search.shouldYield()) yield;
      }
    }
    search.state.adaptWeights(...WEIGHTS);
  }

  /** A descent checks each move, since a rebuild does not see every kind of rule. */
  private accepts(move: Move): boolean {
    const { state } = this.search;
    const { radius, ofViolation } = this.rebuilder.prices;
    return radius < Infinity || ofViolation * state.weigh(move) + state.delta[SOFT] <= 0;
  }
}

/**
 * Rebuilds the rows that the model's rules show, one after another as `rebuildRow` does, while Lagrange multipliers price the
 * counts that rows share. It fits its last round to the time limit. Each rebuild is a step. Without such rows it ends at once.
 */
export function pricedRowSearch(options: PartOptions = {}): Procedure {
  const limits = limitsOf('pricedRowSearch', options, {});
  return scalarProcedure(
    'pricedRowSearch',
    function* (search) {
      const { clock, problem } = search;
      const own = performance.now() + 1000 * (options.timeLimit ?? Infinity);
      if (!search.isCompiled) yield* beforeHeavyWork(search);
      const { rows } = yield* arrangementOf(problem);
      if (rows.length === 0) return;
      yield* search.fuse(true);
      const rebuilder = search.once(PricedRowSearch, () => RowRebuilder.of(search, rows));
      if (rebuilder)
        yield* new PricedRowSearch(search, rebuilder).run(
          Math.min(own, clock.repeatable ? Infinity : clock.plannedEnd),
        );
    },
    limits,
  );
}
