import { InputError, Move, SOFT, type State } from '@oneway/core';
import type { Moves, Neighborhood } from '../neighborhoods/neighborhood.js';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { overNeighborhood } from './over-neighborhood.js';

/** What `simulatedAnnealing` takes beside the limits. */
export interface AnnealingOptions extends PartOptions {
  /**
   * The share of worsening moves that is accepted at the start of a cooling, and at its end: 0.1 and 0.0002 by default.
   * A neighborhood of few moves needs higher shares.
   */
  readonly acceptance?: readonly [hot: number, cold: number];
}

/** By how much the temperature is corrected per accepted worsening move. More follows faster, and jitters more. */
const FEEDBACK = 0.03;
/** The first cooling has this many steps per variable, and each later one twice as many as the last. */
const STEPS_PER_VARIABLE = 100;
const SHORTEST_COOLING = 2000;
/** With time left for no more than this many times the last cooling, the next takes nearly all of it. */
const LAST_COOLING = 12;
/** The schedule and the objective's weight are updated after this many steps. */
const PERIOD = 64;
/** How much more a unit of violation weighs than one of the next lower priority. */
const PRIORITY_FACTOR = 4;
/** How far the objective's weight may move from where a typical cost weighs as much as a typical violation. */
const WEIGHT_RANGE = 1000;
const CALIBRATION_PROBES = 50;

/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on violation plus weighted objective. The schedule is one
 * of acceptance rates, and feedback finds the temperature that gives each, so no scale has to be known. The
 * objective's weight rises while the assignment is feasible and falls while it is not.
 */
class Annealer {
  private readonly state: State;
  private readonly move = new Move();
  private temperature = 1;
  private acceptance: number;
  private objectiveWeight = 1;
  private neutralWeight = 1;
  private step = 0;
  private startedAt = performance.now();

  constructor(
    private readonly search: Search,
    private readonly moves: Moves,
    private length: number,
    private readonly hot: number,
    private readonly cold: number,
  ) {
    this.acceptance = hot;
    this.state = search.state;
  }

  *calibrate(): Run {
    const { search, state, move } = this;
    let [objective, violation] = [0, 0];
    for (let probe = 0; probe < CALIBRATION_PROBES; probe++) {
      if (search.shouldYield()) yield;
      if (!this.moves.random(move)) break;
      if (!state.probe(move)) continue;
      objective += Math.abs(state.delta[SOFT]);
      violation += Math.abs(this.violationDelta());
    }
    this.objectiveWeight = this.neutralWeight = objective > 0 ? (violation || CALIBRATION_PROBES) / objective : 1;
    this.temperature = (violation / CALIBRATION_PROBES || 1) / -Math.log(this.hot);
  }

  /** Returns false when there is no move. */
  stepUntilDue(): boolean {
    const { search, state, move } = this;
    do {
      if (!this.moves.random(move)) return false;
      if (state.probe(move) && this.accepts()) search.commit(move);
      else search.pass();
      if (++this.step % PERIOD === 0) this.advanceSchedule();
    } while (!search.shouldYield());
    return true;
  }

  private violationDelta(): number {
    const { delta } = this.state;
    let total = 0;
    for (let level = delta.length - 1; level > SOFT; level--) total = PRIORITY_FACTOR * total + delta[level];
    return total;
  }

  private accepts(): boolean {
    const worsening = this.violationDelta() + this.objectiveWeight * this.state.delta[SOFT];
    if (worsening <= 0) return true;
    const probability = worsening > 20 * this.temperature ? 0 : Math.exp(-worsening / this.temperature);
    this.temperature *= 1 + FEEDBACK * (this.acceptance - probability);
    return probability > 0 && this.search.random.chance(probability);
  }

  /** Twice as long as the last. A cooling that is cut short is wasted, so the last is fitted to the time limit. */
  private nextLength(): number {
    const { repeatable, deadline } = this.search.clock;
    const now = performance.now();
    const affordable = (this.step * (deadline - now)) / (now - this.startedAt);
    this.startedAt = now;
    return repeatable || !(affordable < LAST_COOLING * this.length)
      ? 2 * this.length
      : Math.max(SHORTEST_COOLING, 0.8 * affordable);
  }

  private advanceSchedule(): void {
    if (this.step >= this.length) {
      this.length = this.nextLength();
      this.step = 0;
    }
    this.acceptance = this.hot * (this.cold / this.hot) ** (this.step / this.length);
    if (this.state.quality.length === 1) return;
    const factor = 1 + Math.min(0.05, (200 * PERIOD) / this.length);
    const weight = this.state.feasible ? this.objectiveWeight * factor : this.objectiveWeight / factor;
    this.objectiveWeight = Math.min(
      this.neutralWeight * WEIGHT_RANGE,
      Math.max(this.neutralWeight / WEIGHT_RANGE, weight),
    );
  }
}

/**
 * Simulated annealing that finds its own temperatures. It cools once over `maxSteps` if that is given, and otherwise
 * again and again, each time for twice as long. Each move tried is a step.
 */
export function simulatedAnnealing(neighborhood: Neighborhood, options?: AnnealingOptions): Procedure {
  const limits = limitsOf('simulatedAnnealing', options, { acceptance: true });
  const [hot, cold] = options?.acceptance ?? [0.1, 2e-4];
  if (!(cold > 0 && cold <= hot && hot < 1)) {
    throw new InputError(`simulatedAnnealing: acceptance is [${hot}, ${cold}], but must fall, from below 1 to above 0`);
  }
  return overNeighborhood('simulatedAnnealing', neighborhood, limits, function* (search, moves) {
    const usual = Math.max(SHORTEST_COOLING, STEPS_PER_VARIABLE * search.state.variables.length);
    const { maxSteps = Infinity } = options ?? {};
    const annealer = new Annealer(search, moves, maxSteps < Infinity ? maxSteps : usual, hot, cold);
    yield* annealer.calibrate();
    do yield;
    while (annealer.stepUntilDue());
  });
}
