import { compareValues, NO_NODE, type Random, SOFT, type State } from '@oneway/core';
import { CachedScores, LEAST_GAIN } from '@oneway/invariants';
import { beforeHeavyWork } from '../../framework/heavy.js';
import type { Neighborhood } from '../../neighborhoods/neighborhood.js';
import { type PartOptions, type Procedure, procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { overNeighborhood } from '../over-neighborhood.js';
import { MovePicker } from './move-picker.js';
import { raiseRow, weighMoves } from './over-moves.js';
import { sample } from '../../neighborhoods/sample.js';
import { deferred } from '../../combinators/deferred.js';

/** How often a local minimum ends in a random move, which breaks cycles that weights cannot; and when none is left. */
const NOISE = 0.0005;
const NOISE_WHEN_STUCK = 0.02;
/** After this many infeasible local minima in a row, the objective's weight is halved at each `HALVING_PERIOD`. */
const PATIENCE = 10_000;
const HALVING_PERIOD = 1000;
/** With prices from a relaxation, the objective starts at this many units, so that raises are small beside them. */
const PRICED_START = 15;
/** A soft row's weight grows to at most this multiple of its price, in steps of `SOFT_STEP` times its price. */
const SOFT_CEILING = 4;
const SOFT_STEP = 0.25;
/** Edits have no cached scores, so a step probes this many moves. More choose better, and take longer. */
const EDIT_SAMPLE = 50;

/** Constraint weighting (Morris, 1993): a row that stays violated grows heavier until the search repairs it. */
class WeightedSearch {
  private readonly state: State;
  private readonly random: Random;
  private readonly scores: CachedScores;
  private readonly picker: MovePicker;
  private infeasibleMinima = 0;

  constructor(private readonly search: Search) {
    this.state = search.state;
    this.random = search.random;
    this.scores = new CachedScores(search.block, search.state);
    this.picker = new MovePicker(search, this.scores);
  }

  *run(): Run {
    const { search, scores } = this;
    yield;
    try {
      search.block.observer = scores;
      scores.rebuild();
      for (;;) {
        this.stepUntilDue();
        yield;
      }
    } finally {
      search.block.observer = undefined;
    }
  }

  private stepUntilDue(): void {
    const { search, scores, state } = this;
    do {
      if (scores.objectiveWeight === 0 && (state.feasible || search.rowPrices)) this.takeUpObjective();
      if (scores.objectiveWeight === 0) this.repairStep();
      else this.improveStep();
    } while (!search.shouldYield());
  }

  private takeUpObjective(): void {
    const { scores, search } = this;
    scores.objectiveWeight = scores.objectiveUnit * (search.rowPrices ? PRICED_START : 1);
    search.rowPrices?.forEach((price, row) => {
      if (search.problem.rows.level[row] !== SOFT)
        (price > 0 ? scores.under : scores.over)[row] += Math.abs(price) * scores.objectiveWeight;
    });
    scores.rebuild();
  }

  /** Until the first feasible assignment: repair one violated row, and raise its weight if that gains nothing. */
  private repairStep(): void {
    const { picker, scores } = this;
    const row = this.pickViolated();
    picker.clear();
    picker.showRepairs(row);
    if (picker.gain <= LEAST_GAIN) {
      raiseRow(this.search, scores, row);
      if (picker.variable === NO_NODE && this.random.chance(NOISE_WHEN_STUCK)) picker.takeRandom();
    }
    picker.commit();
  }

  /** Afterwards: descend on violation and objective together, and reweigh at each local minimum. */
  private improveStep(): void {
    const { picker, state } = this;
    if (state.feasible) this.infeasibleMinima = 0;
    picker.clear();
    picker.showPromising();
    if (picker.hasTangled && picker.gain <= LEAST_GAIN) {
      if (!state.feasible) picker.showRepairs(this.pickViolated());
      else if (state.unmet.size > 0) picker.showRepairs(state.unmet.pick(this.random));
      if (picker.gain <= LEAST_GAIN) picker.showTangled();
    }
    if (picker.gain <= LEAST_GAIN) {
      this.reweigh();
      this.forceMove();
    }
    picker.commit();
  }

  private reweigh(): void {
    const { scores, state } = this;
    const { violated, unmet } = state;
    for (let i = 0; i < violated.size; i++) raiseRow(this.search, scores, violated.items[i]);
    if (violated.size > 0) {
      if (++this.infeasibleMinima > PATIENCE && this.infeasibleMinima % HALVING_PERIOD === 0)
        scores.scaleObjective(0.5);
      return;
    }
    scores.raiseObjective(Math.min(scores.objectiveUnit, scores.objectiveWeight));
    if (unmet.size === 0) return;
    const row = unmet.pick(this.random);
    if (scores.under[row] + scores.over[row] < (1 + SOFT_CEILING) * scores.unit[row]) {
      scores.raise(row, SOFT_STEP * scores.unit[row]);
    }
  }

  private forceMove(): void {
    const { picker, state, random } = this;
    const isBehind = compareValues(state.quality[SOFT], this.search.best.quality[SOFT]) >= 0;
    if (!state.feasible && !(isBehind && random.chance(0.5))) {
      picker.clear();
      picker.showRepairs(this.pickViolated());
    } else {
      if (!state.feasible || random.chance(0.5)) picker.clear();
      picker.showSavers();
      if (state.unmet.size > 0) picker.showRepairs(state.unmet.pick(random));
      if (picker.hasTangled && picker.variable === NO_NODE) picker.showTangled();
    }
    if (random.chance(picker.variable === NO_NODE ? NOISE_WHEN_STUCK : NOISE)) picker.takeRandom();
  }

  /** A random violated row, leaning to the higher priorities. */
  private pickViolated(): number {
    const { violated, ledger, quality } = this.state;
    let row = violated.pick(this.random);
    for (let draw = 2; draw < quality.length && draw < 5; draw++) {
      const other = violated.pick(this.random);
      if (ledger.level[other] > ledger.level[row]) row = other;
    }
    return row;
  }
}

/**
 * Constraint weighting with short tabu. It keeps its weights from run to run, and goes on until a limit ends it.
 * Without a neighborhood it uses cached scores: binary variables flip, and others jump to make a row tight. On a
 * model with lists or sets, it samples `structuredMoves` instead.
 */
export function weightedSearch(options?: PartOptions): Procedure;
/** Constraint weighting over the moves of a neighborhood, each of which it probes. */
export function weightedSearch(neighborhood: Neighborhood, options?: PartOptions): Procedure;
export function weightedSearch(first?: Neighborhood | PartOptions, second?: PartOptions): Procedure {
  if (first && 'open' in first)
    return overNeighborhood('weightedSearch', first, second, (search, moves) => weighMoves(search, moves));
  const key = Symbol();
  const onCollections = deferred('weightedSearch', async () => {
    const { structuredMoves } = await import('../../neighborhoods/structured-moves.js');
    return weightedSearch(sample(structuredMoves(), EDIT_SAMPLE), { name: first?.name });
  });
  return procedure(
    'weightedSearch',
    function* (search) {
      if (search.problem.collections) return yield* onCollections.run(search);
      yield* beforeHeavyWork(search);
      if (search.state.variables.length === 0) return;
      yield* beforeHeavyWork(search);
      yield* search.once(key, () => new WeightedSearch(search)).run();
    },
    first,
  );
}
