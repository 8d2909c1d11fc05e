import { compareQuality, Move, type Quality } from '@oneway/core';
import { checkProcedure, limitsOf, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { loop, type RepeatOptions } from './repeat.js';

/** The parts of an iterated local search, and its limits. */
export interface IteratedLocalSearchOptions extends RepeatOptions {
  /** Leaves the local optimum; for example `randomWalk(flip(), { maxSteps: 10 })`. */
  readonly perturb: ProcedureOrName;
  /** Finds the next one; for example `firstImprovement(flip())`. */
  readonly improve: ProcedureOrName;
  /** Whether to go on from the new local optimum, or back to the one before. By default, on unless it is worse. */
  readonly accept?: (candidate: Quality, previous: Quality, search: Search) => boolean;
}

const isNoWorse = (candidate: Quality, previous: Quality): boolean => compareQuality(candidate, previous) <= 0;

/** Improves the current assignment, and then in each round perturbs it, improves it, and accepts that or goes back. */
export function iteratedLocalSearch(options: IteratedLocalSearchOptions): Procedure {
  const limits = limitsOf('iteratedLocalSearch', options, { perturb: true, improve: true, accept: true, times: true });
  const perturb = checkProcedure(options?.perturb, 'iteratedLocalSearch: perturb');
  const improve = checkProcedure(options.improve, 'iteratedLocalSearch: improve');
  const { accept = isNoWorse } = options;
  return loop('iteratedLocalSearch', options.times, limits, (search) => {
    const { state } = search;
    const [values, quality] = [state.values.slice(), state.quality.slice()];
    const back = new Move();
    return function* (round): Run {
      if (round === 0) yield* improve.run(search);
      values.set(state.values);
      quality.set(state.quality);
      yield* perturb.run(search);
      yield* improve.run(search);
      if (accept(state.quality, quality, search)) return;
      if (search.problem.collections) return search.load(values);
      back.clear();
      for (const node of state.variables) if (state.values[node] !== values[node]) back.add(node, values[node]);
      search.clock.work += values.length;
      if (!state.commit(back)) search.load(values);
    };
  });
}
