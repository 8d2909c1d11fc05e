import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import type { Metropolis } from './metropolis.js';
import { decisionCount } from '../move-subjects.js';

/** The pilot makes this many steps per variable at each temperature, and then multiplies that by a factor. */
const SWEEPS = 2;
const FACTOR = 0.8;
const SHORTEST_LEVEL = 300;
const MOST_LEVELS = 100;
/** No level takes more than this share of the time or the steps that there are. */
const LEVEL_SHARE = 0.0015;
/** The weight of a violated constraint grows by this factor at each level, so that the pilot is likely to end feasible. */
const PILOT_GROWTH = 1.3;

/** A quick cooling, which shows how often moves for the worse are accepted at each temperature. */
export class Pilot {
  private readonly temperatures: number[] = [];
  private readonly steps: number[] = [];
  private readonly worsenings: number[] = [];

  /** Cools from where many such moves are accepted to where a share `cold` is. Returns false if there is no move. */
  *run(
    search: Search,
    walker: Metropolis,
    [hot, cold]: readonly [number, number],
    budget: { steps: number; milliseconds: number },
  ): Run<boolean> {
    const longest = Math.min(
      Math.max(SHORTEST_LEVEL, SWEEPS * decisionCount(search.state)),
      LEVEL_SHARE * budget.steps,
    );
    walker.temperature = yield* walker.calibrate();
    for (let [steps, calm] = [Math.min(SHORTEST_LEVEL, longest), 0]; this.steps.length < MOST_LEVELS;) {
      const before = performance.now();
      if (!(yield* walker.walk(Math.ceil(steps)))) return false;
      this.temperatures.push(walker.temperature);
      this.steps.push(walker.steps);
      this.worsenings.push(walker.worsenings);
      calm = walker.worsenings > cold * steps ? 0 : calm + steps;
      if (calm >= Math.min(1 / cold, 4 * steps)) break;
      walker.temperature *= walker.worsenings > hot * steps ? FACTOR ** 2 : FACTOR;
      search.state.adaptWeights(PILOT_GROWTH, 1, 0, Infinity);
      const affordable = (steps * LEVEL_SHARE * budget.milliseconds) / (performance.now() - before);
      steps = Math.min(longest, Math.max(SHORTEST_LEVEL, affordable));
      yield;
    }
    return true;
  }

  /** The lowest temperature at which at least this share was accepted, over a level and its neighbors. */
  temperatureFor(acceptance: number): number {
    const around = (counts: number[], level: number): number =>
      counts.slice(Math.max(0, level - 1), level + 2).reduce((total, count) => total + count, 0);
    const level = this.steps.findLastIndex(
      (_, at) => around(this.worsenings, at) >= acceptance * around(this.steps, at),
    );
    return this.temperatures[Math.max(0, level)];
  }
}
