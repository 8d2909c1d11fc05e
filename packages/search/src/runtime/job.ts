import type { Quality } from '@oneway/core';
import { defaultAssignment, type DefinitionMode, type Problem } from '@oneway/models';
import type { PartStatistics } from '../framework/clock.js';

/** What one thread is to do, as plain data. */
export interface Job {
  /** Its place in the portfolio. 0 is the strategy and the seed as given. */
  readonly variant: number;
  readonly seed: number;
  readonly maxSteps: number;
  /** On the clock of `sharedNow`. */
  readonly deadline: number;
  /** The seconds without an improvement after which the caller will end the solve. */
  readonly stallTime?: number | undefined;
  /** For the minimised objective. */
  readonly target: number;
  /** Values to start from, with NaN for the others. */
  readonly hint: Float64Array | undefined;
  readonly definitions: DefinitionMode;
  readonly parameters: Readonly<Record<string, unknown>> | undefined;
  readonly lp: boolean;
  readonly check: boolean;
}

/** An assignment with its quality. */
export interface Find {
  readonly values: Float64Array;
  readonly quality: Quality;
}

/** How a job stands. */
export interface Report {
  /** Its best assignment, if that has changed since the last report. */
  readonly find: Find | undefined;
  /** No feasible assignment has a lower objective. Infinity: there is none. */
  readonly bound: number;
  /** The same, raised to a value that the objective can take. */
  readonly roundedBound: number;
  readonly isOptimal: boolean;
  readonly hasRay: boolean;
  /** Whether no job has any reason to go on. */
  readonly isFinished: boolean;
  readonly steps: number;
  readonly threads: number;
  readonly statistics: readonly PartStatistics[];
}

/** Whoever searches for a solve: its threads, or other machines. */
export interface Executor {
  /** Why jobs have failed. */
  readonly failures: readonly string[];
  /** After `run`: resolves once its threads are gone. */
  readonly terminated?: Promise<unknown> | undefined;
  run(onReport: (source: number, report: Report) => void): Promise<void>;
  /** Makes `run` resolve soon. */
  stop(): void;
  /** Passes a solution and a bound to every job but their source. */
  share(source: number | undefined, values: Float64Array | undefined, bound: number): void;
}

/** The source of the reports of the search that runs while workers start. They repeat it, so it is not counted. */
export const HEAD_START = -1;

/** Each variable at its value nearest to the hint, or else to zero. */
export function startOf(problem: Problem, hint: Float64Array | undefined): Float64Array {
  const start = defaultAssignment(problem);
  hint?.forEach((value, node) => Number.isNaN(value) || (start[node] = problem.domains.nearest(node, value)));
  return start;
}
