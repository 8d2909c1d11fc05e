import type { PartOptions, Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';

/** Each cooling is so much longer than the last. */
const LENGTH_FACTOR = 4;

/** An annealing that can be run for any length, and how to share a limit among its runs. */
export interface Coolings {
  /** The number of steps in the first. */
  readonly firstLength: number;
  /** They grow until one would take this share of what is left. The next then takes all of it. */
  readonly shortShare: number;
  /** The last ends with this share of its time to spare. */
  readonly timeToSpare: number;
  /** One cooling: until the time `end` if that is finite, and else over `length` steps. */
  cool(length: number, end: number): Run;
}

/** Runs coolings that grow, and fits the last to the limits, which count from this call. It never ends by itself. */
export function growingCoolings(
  search: Search,
  { maxSteps = Infinity, timeLimit = Infinity }: PartOptions,
  { firstLength, shortShare, timeToSpare, cool }: Coolings,
): Run {
  const { clock } = search;
  const deadline = Math.min(clock.repeatable ? Infinity : clock.plannedEnd, performance.now() + 1000 * timeLimit);
  const firstStep = search.steps;
  function* run(): Run {
    for (let length = firstLength; ; length *= LENGTH_FACTOR) {
      const began = performance.now();
      yield* cool(Math.min(length, maxSteps / LENGTH_FACTOR), Infinity);
      const [taken, left] = [performance.now() - began, deadline - performance.now()];
      const stepsLeft = maxSteps - (search.steps - firstStep);
      if (LENGTH_FACTOR * length > shortShare * stepsLeft) yield* cool(Math.max(1, stepsLeft), Infinity);
      else if (LENGTH_FACTOR * taken > shortShare * Math.min(left, clock.longestStretch)) {
        for (const time of clock.stretchesUntil(deadline, taken))
          yield* cool((length * time) / taken, performance.now() + (1 - timeToSpare) * time);
      }
    }
  }
  return run();
}
