import { sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../../framework/heavy.js';
import type { PartOptions, Procedure } from '../../framework/procedure.js';
import { guidanceOf } from '../guidance.js';
import { onLinear } from '../on-linear.js';
import { PrimalDual } from './primal-dual.js';
import { safeBound } from '../safe-bound.js';

/** The first estimate is published after this many iterations, and each later one after this many times as many as the last. */
const FIRST_ESTIMATE = 256;
const ESTIMATE_GROWTH = 1.5;
const MOST_ITERATIONS = 20_000;

/**
 * Estimates the linear relaxation by a first-order method, and keeps the estimate current until the exact one is known.
 * It guides later parts as `linearRelaxation` does, and copes with equalities and unbounded reals better than
 * `lagrangianRelaxation`.
 */
export function firstOrderRelaxation(options?: PartOptions): Procedure {
  return onLinear('firstOrderRelaxation', options, function* (search) {
    const { problem, clock } = search;
    const guidance = guidanceOf(search);
    yield* beforeHeavyWork(search, problem, 2);
    const method = new PrimalDual(problem);
    clock.work += 10 * sizeOf(problem);
    for (let due = FIRST_ESTIMATE; due <= MOST_ITERATIONS; due *= ESTIMATE_GROWTH) {
      while (method.iterations < due) {
        if (guidance.relaxation?.isExact) return;
        method.iterate();
        clock.work += (problem.rows.target.length >> 1) + 2 * (problem.rows.count + search.best.values.length);
        if (search.shouldYield()) yield;
      }
      const { values, duals } = method;
      if (guidance.relaxation?.isExact || !values.every(Number.isFinite)) return;
      guidance.relaxation = { ...safeBound(problem, duals), values, isExact: false };
      search.prove(guidance.relaxation.bound);
    }
  });
}
