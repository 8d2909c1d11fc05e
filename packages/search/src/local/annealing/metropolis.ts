import { Move, type Random, SOFT, type State } from '@oneway/core';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import type { Moves } from '../../neighborhoods/neighborhood.js';

const CALIBRATION_PROBES = 200;
/** One probe in this many goes to its end whatever it breaks, to show how much a move can gain. A power of two. */
const FULL_PROBE_PERIOD = 32;
/** What is kept of the greatest gain after each such probe. Less stops more probes early, and misses more good moves. */
const GAIN_MEMORY = 0.998;

const QUANTILES = Float64Array.from({ length: 1024 }, (_, at) => -Math.log((at + 0.5) / 1024));

/** `−ln` of a random number, from a table but for its tail, since a logarithm costs as much as a short probe. */
function drawExponential(random: Random): number {
  const share = random.float();
  return share > 1 / 64 ? QUANTILES[(share * 1024) | 0] : -Math.log(share + Number.MIN_VALUE);
}

/**
 * A random walk by the rule of Metropolis and others (1953), on the objective plus the priced and weighted violation. It
 * draws how much worse a move may be before it probes the move, so that a probe which breaks too much can stop early.
 */
export class Metropolis {
  temperature = 0.5;
  /** What a unit of weighted violation counts for in the objective. */
  price = 0.5;
  /** In the last walk: the steps, and how many of them made a move for the worse. */
  steps = 0;
  worsenings = 0;
  allSteps = 0;
  private greatestGain = 0.5;
  private readonly state: State;
  private readonly move = new Move();

  constructor(
    private readonly search: Search,
    private readonly moves: Moves,
  ) {
    this.state = search.state;
  }

  /** Prices a typical violation as a typical change of the objective. Returns by how much a typical move changes both. */
  *calibrate(): Run<number> {
    const { search, state, move } = this;
    let [total, count] = [0, 0];
    for (let probe = 0; probe < CALIBRATION_PROBES && this.moves.random(move); probe++) {
      if (state.probe(move) && state.delta[SOFT] !== 0)
        [total, count] = [total + Math.abs(state.delta[SOFT]), count + 1];
      if (search.shouldYield()) yield;
    }
    return (this.price = this.greatestGain = total / count || 1);
  }

  /** Makes this many steps. Returns false if there is no move. */
  *walk(steps: number): Run<boolean> {
    this.steps = this.worsenings = 0;
    this.allSteps += steps;
    while (this.steps < steps) {
      if (!this.stepUntilDue(steps)) return false;
      if (this.steps < steps) yield;
    }
    return true;
  }

  private stepUntilDue(steps: number): boolean {
    const { search, state, move, moves } = this;
    const { random } = search;
    do {
      if (!moves.random(move)) return false;
      const allowance = this.temperature * drawExponential(random);
      const isFull = (search.steps & (FULL_PROBE_PERIOD - 1)) === 0;
      if (isFull) this.greatestGain *= GAIN_MEMORY;
      const violation = state.weigh(move, isFull ? Infinity : (allowance + this.greatestGain) / this.price);
      const worsening = this.price * violation + state.delta[SOFT];
      if (violation < Infinity && -state.delta[SOFT] > this.greatestGain) this.greatestGain = -state.delta[SOFT];
      if (worsening <= allowance && search.commit(move)) this.worsenings += +(worsening > 1e-9 * this.temperature);
      else search.pass();
    } while (++this.steps < steps && !search.shouldYield());
    return true;
  }
}
