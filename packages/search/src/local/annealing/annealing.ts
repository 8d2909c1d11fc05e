import { InputError } from '@oneway/core';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import type { Neighborhood } from '../../neighborhoods/neighborhood.js';
import { overNeighborhood } from '../over-neighborhood.js';
import { Metropolis } from './metropolis.js';
import { Pilot } from './pilot.js';
import { Schedule } from './schedule.js';
import { AdaptiveWeights } from './weights.js';
import { decisionCount } from '../move-subjects.js';

/** What `simulatedAnnealing` takes beside the limits. */
export interface AnnealingOptions extends PartOptions {
  /**
   * The share of moves for the worse that is accepted at the start of a cooling, and at its end. By default it falls from
   * between 0.005 and 0.1, the higher the longer the cooling, to 0.0001. A neighborhood of few moves needs higher shares.
   */
  readonly acceptance?: readonly [hot: number, cold: number];
}

const DEFAULT_ACCEPTANCE = [0.1, 1e-4] as const;
/** A short cooling has no time to recover from heat, so its first acceptance is its steps per variable times this, or a least. */
const ACCEPTANCE_PER_SWEEP = 5e-6;
const LEAST_HOT_ACCEPTANCE = 0.008;

/** A cooling has this many stages, after each of which the weights of the hard constraints are adapted. */
const STAGES = 600;
const SHORTEST_STAGE = 300;
/** Moves that cost little are accepted at any temperature, so a cooling starts at no less than this share of a typical move's cost. */
const HOT_PER_TYPICAL_CHANGE = 0.5;

/** Each cooling is this many times as long as the last, until one would take more than this share of the time left. */
const LENGTH_FACTOR = 3;
const SHORT_COOLING = 0.08;
/** The last cooling ends with this share of its time to spare, for other parts to polish what it finds. */
const TIME_TO_SPARE = 0.02;

/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). A pilot shows which temperatures suit the model, and the coolings
 * after it fall geometrically between those.
 */
class Annealer {
  private readonly pilot = new Pilot();

  constructor(
    private readonly search: Search,
    private readonly walker: Metropolis,
    private readonly options: AnnealingOptions,
  ) {}

  *run(): Run {
    const { search, walker, options } = this;
    const { maxSteps = Infinity, timeLimit = Infinity, acceptance = DEFAULT_ACCEPTANCE } = options;
    let began = performance.now();
    const deadline = Math.min(search.clock.repeatable ? Infinity : search.clock.plannedEnd, began + 1000 * timeLimit);
    if (!(yield* this.pilot.run(search, walker, acceptance, { steps: maxSteps, milliseconds: deadline - began })))
      return;
    if (maxSteps < Infinity) return void (yield* this.cool(maxSteps - walker.allSteps, Infinity));
    for (let steps = walker.allSteps; ; steps *= LENGTH_FACTOR) {
      const [taken, left] = [performance.now() - began, deadline - performance.now()];
      began += taken;
      if (LENGTH_FACTOR * taken <= SHORT_COOLING * Math.min(left, search.clock.longestStretch)) {
        if (yield* this.cool(LENGTH_FACTOR * steps, Infinity)) continue;
        return;
      }
      for (const time of search.clock.stretchesUntil(deadline, taken))
        if (!(yield* this.cool((steps * time) / taken, performance.now() + (1 - TIME_TO_SPARE) * time))) return;
      while (yield* walker.walk(SHORTEST_STAGE)) yield AdaptiveWeights.tighten(search.state);
      return;
    }
  }

  /** One cooling, until a time if there is one, and else over the steps. Returns false if there is no move. */
  private *cool(steps: number, end: number): Run<boolean> {
    const { walker, pilot } = this;
    const { state } = this.search;
    const began = performance.now();
    const affordable = Math.max(LEAST_HOT_ACCEPTANCE, (ACCEPTANCE_PER_SWEEP * steps) / decisionCount(state));
    const acceptance = this.options.acceptance ?? [Math.min(DEFAULT_ACCEPTANCE[0], affordable), DEFAULT_ACCEPTANCE[1]];
    const schedule = new Schedule(
      pilot,
      acceptance,
      this.options.acceptance ? 0 : HOT_PER_TYPICAL_CHANGE * walker.price,
    );
    const length = Math.ceil(
      end < Infinity ? SHORTEST_STAGE : Math.max(steps / STAGES, Math.min(SHORTEST_STAGE, steps / 20)),
    );
    const weights = new AdaptiveWeights(state);
    for (let [progress, adaptedAt] = [0, 0]; progress < 1;) {
      walker.temperature = schedule.temperature;
      if (!(yield* walker.walk(length))) return false;
      progress = end < Infinity ? (performance.now() - began) / (end - began) : progress + length / steps;
      schedule.advance(progress, length, walker.worsenings);
      if (progress < adaptedAt + 1 / STAGES) continue;
      weights.adapt(progress);
      adaptedAt = progress;
      yield;
    }
    return true;
  }
}

/**
 * Simulated annealing that finds its own temperatures, and adapts the weights of the hard constraints. It fits its last cooling
 * to the time limit, or to `maxSteps` if that is given. Without either, each cooling is longer than the last. Each move tried
 * is a step.
 */
export function simulatedAnnealing(neighborhood: Neighborhood, options: AnnealingOptions = {}): Procedure {
  const limits = limitsOf('simulatedAnnealing', options, { acceptance: true });
  const [hot, cold] = options.acceptance ?? DEFAULT_ACCEPTANCE;
  if (!(cold > 0 && cold <= hot && hot < 1)) {
    throw new InputError(`simulatedAnnealing: acceptance is [${hot}, ${cold}], but must fall, from below 1 to above 0`);
  }
  return overNeighborhood('simulatedAnnealing', neighborhood, limits, (search, moves) =>
    new Annealer(search, new Metropolis(search, moves), options).run(),
  );
}
