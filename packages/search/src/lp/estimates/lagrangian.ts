import { SOFT } from '@oneway/core';
import { beforeHeavyWork } from '../../framework/heavy.js';
import type { PartOptions, Procedure } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { guidanceOf } from '../guidance.js';
import { onLinear } from '../on-linear.js';
import { Volume } from './volume.js';

const MOST_ITERATIONS = 2400;
/** The multipliers are published this often, and inactive variables are priced this often. */
const PUBLISH_PERIOD = 600;
const PRICING_PERIOD = 40;
/** The ascent ends at a step this small, or at a bound this large, which suggests that nothing is feasible. */
const LEAST_STEP = 2e-4;
const LARGEST_BOUND = 1e15;

function publish(search: Search, volume: Volume): void {
  const guidance = guidanceOf(search);
  if (guidance.relaxation?.isExact) return;
  guidance.relaxation = volume.read();
  search.prove(guidance.relaxation.bound);
}

/**
 * Estimates the linear relaxation by subgradient ascent, without HiGHS. It proves a bound where all variables are
 * bounded, and guides later parts as `linearRelaxation` does, less exactly and often much sooner.
 */
export function lagrangianRelaxation(options?: PartOptions): Procedure {
  return onLinear('lagrangianRelaxation', options, function* (search) {
    const { problem, best, clock } = search;
    const guidance = guidanceOf(search);
    yield* beforeHeavyWork(search);
    const volume = new Volume(problem);
    const entries = problem.rows.target.length;
    for (let iteration = 1; iteration <= MOST_ITERATIONS && volume.step > LEAST_STEP; iteration++) {
      if (guidance.relaxation?.isExact || !(Math.abs(volume.bound) < LARGEST_BOUND)) return;
      volume.iterate(best.feasible ? best.quality[SOFT] : Infinity);
      const share = volume.active.size / best.values.length;
      if (share < 1 && (iteration % PRICING_PERIOD === 0 || (iteration < 100 && iteration % 5 === 0))) {
        volume.price();
        clock.work += 3 * entries;
      }
      if (iteration % PUBLISH_PERIOD === 0) publish(search, volume);
      clock.work += share * entries + 12 * problem.rows.count;
      if (search.shouldYield()) yield;
    }
    publish(search, volume);
  });
}
