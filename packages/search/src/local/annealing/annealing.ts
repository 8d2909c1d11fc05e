import { InputError } from '@oneway/core';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import type { Neighborhood } from '../../neighborhoods/neighborhood.js';
import { overNeighborhood } from '../over-neighborhood.js';
import { Metropolis } from './metropolis.js';

/** What `simulatedAnnealing` takes beside the limits. */
export interface AnnealingOptions extends PartOptions {
  /**
   * The share of moves for the worse that is accepted at the start of a cooling, and at its end. By default a cooling starts
   * where a quick one has made most of its gain, and ends at 0.0002. A neighborhood of few moves needs higher shares.
   */
  readonly acceptance?: readonly [hot: number, cold: number];
}

const DEFAULT_ACCEPTANCE = [0.2, 2e-4] as const;
/** A cooling starts where the pilot had this share of its gain still to make. Hotter than that, a search only wanders. */
const GAIN_LEFT = 0.2;

/** The pilot makes this many steps per variable at each temperature, and then multiplies that by a factor. */
const PILOT_SWEEPS = 3;
const SHORTEST_LEVEL = 300;
const PILOT_FACTOR = 0.8;
const MOST_PILOT_LEVELS = 100;
/** No level takes more than this share of the time or the steps that there are. */
const LEVEL_SHARE = 0.002;

/** A cooling has this many stages, after each of which the weights of the hard constraints are adapted. */
const STAGES = 600;
const WEIGHT_GROWTH = 1.05;
const WEIGHT_DECAY = 0.002;
/** A weight that falls lets its constraint break again, so the fall fades out over this last share of a cooling. */
const FADING_SHARE = 0.33;
const PILOT_GROWTH = 1.3;
const LEAST_WEIGHT = 0.05;
const MOST_WEIGHT = 1e4;
/** Each cooling is this many times as long as the last, until one would take more than this share of the time left. */
const LENGTH_FACTOR = 3;
const SHORT_COOLING = 0.1;
/** The last cooling ends with this share of its time to spare, for other parts to polish what it finds. */
const TIME_TO_SPARE = 0.02;

/** One temperature of the pilot, with the share of moves for the worse and the mean objective at it. */
interface Level {
  readonly temperature: number;
  readonly acceptance: number;
  readonly objective: number;
}

/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). A quick pilot cooling shows between which temperatures the
 * search makes its gains, and the coolings after it fall geometrically between those.
 */
class Annealer {
  private readonly started = performance.now();
  private readonly firstStep: number;
  /** When it must be done, as `performance.now()` counts. Infinity in a run that has to repeat. */
  private readonly deadline: number;
  private readonly maxSteps: number;

  constructor(
    private readonly search: Search,
    private readonly walker: Metropolis,
    private readonly options: AnnealingOptions,
  ) {
    const { clock } = search;
    this.firstStep = search.steps;
    this.maxSteps = options.maxSteps ?? Infinity;
    this.deadline = Math.min(
      clock.repeatable ? Infinity : clock.deadline,
      this.started + 1000 * (options.timeLimit ?? Infinity),
    );
  }

  *run(): Run {
    const levels = yield* this.pilot();
    if (levels.length === 0) return;
    const [hot, cold] = [this.startingTemperature(levels), levels[levels.length - 1].temperature];
    let [steps, milliseconds] = [this.search.steps - this.firstStep, performance.now() - this.started];
    if (this.maxSteps < Infinity) return void (yield* this.cool(hot, cold, this.maxSteps - steps, Infinity));
    for (;;) {
      const now = performance.now();
      const left = this.deadline - now;
      const isLast = LENGTH_FACTOR * milliseconds > SHORT_COOLING * left;
      steps *= LENGTH_FACTOR;
      if (
        !(yield* this.cool(hot, cold, isLast ? Infinity : steps, isLast ? now + (1 - TIME_TO_SPARE) * left : Infinity))
      )
        return;
      milliseconds = performance.now() - now;
      if (isLast)
        while (yield* this.walker.walk(SHORTEST_LEVEL))
          yield this.search.state.adaptWeights(PILOT_GROWTH, 1, 0, MOST_WEIGHT);
    }
  }

  /** Cools from where nearly every move is accepted to where nearly none is. No levels mean that there is no move. */
  private *pilot(): Run<Level[]> {
    const { walker, search } = this;
    const { state } = search;
    const [hot, cold] = this.options.acceptance ?? DEFAULT_ACCEPTANCE;
    const length = Math.max(SHORTEST_LEVEL, PILOT_SWEEPS * state.variables.length);
    const levels: Level[] = [];
    let calmSteps = 0;
    walker.temperature = yield* walker.calibrate();
    for (
      let steps = Math.ceil(Math.min(SHORTEST_LEVEL, LEVEL_SHARE * this.maxSteps));
      levels.length < MOST_PILOT_LEVELS;
    ) {
      const before = performance.now();
      if (!(yield* walker.walk(steps))) return [];
      const acceptance = walker.worsenings / steps;
      levels.push({ temperature: walker.temperature, acceptance, objective: walker.objectiveTotal / steps });
      calmSteps = acceptance > cold ? 0 : calmSteps + steps;
      if (calmSteps >= Math.min(1 / cold, 4 * steps)) break;
      walker.temperature *= acceptance > hot ? PILOT_FACTOR ** 2 : PILOT_FACTOR;
      state.adaptWeights(PILOT_GROWTH, 1, LEAST_WEIGHT, MOST_WEIGHT);
      const affordable = (steps * LEVEL_SHARE * (this.deadline - this.started)) / (performance.now() - before);
      steps = Math.ceil(Math.min(length, Math.max(SHORTEST_LEVEL, affordable), LEVEL_SHARE * this.maxSteps));
      yield;
    }
    return levels;
  }

  private startingTemperature(levels: readonly Level[]): number {
    const [hot] = this.options.acceptance ?? DEFAULT_ACCEPTANCE;
    const last = levels[levels.length - 1];
    const highest = Math.max(...levels.map(({ objective }) => objective));
    const ceiling = last.objective + (this.options.acceptance ? 1 : GAIN_LEFT) * (highest - last.objective);
    const tooHot = levels.findLastIndex(({ acceptance, objective }) => acceptance > hot || objective > ceiling + 1e-9);
    return (levels[Math.max(0, tooHot)] ?? last).temperature;
  }

  /** One cooling, over a number of steps or until a time. Returns false if there is no move. */
  private *cool(hot: number, cold: number, steps: number, end: number): Run<boolean> {
    const { walker, search } = this;
    const began = performance.now();
    const shortest = Math.max(SHORTEST_LEVEL, search.state.variables.length >> 2);
    const length = Math.ceil(end < Infinity ? shortest : Math.max(steps / STAGES, Math.min(shortest, steps / 20)));
    for (let [progress, stage] = [0, 0]; progress < 1;) {
      walker.temperature = hot * (cold / hot) ** progress;
      if (!(yield* walker.walk(length))) return false;
      progress = end < Infinity ? (performance.now() - began) / (end - began) : progress + length / steps;
      if (progress * STAGES < stage + 1) continue;
      stage = progress * STAGES;
      search.state.adaptWeights(
        WEIGHT_GROWTH,
        1 - WEIGHT_DECAY * Math.min(1, (1 - progress) / FADING_SHARE),
        LEAST_WEIGHT,
        MOST_WEIGHT,
      );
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
