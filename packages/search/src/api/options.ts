import { InputError, refuseUnknownOptions } from '@oneway/core';
import {
  type Assignment,
  type ChangeCost,
  type Pin,
  checkFinite,
  checkNumber,
  checkWhole,
  type DefinitionMode,
  show,
  type Solution,
} from '@oneway/models';
import type { Procedure } from '../framework/procedure.js';
import { checkStrategyName, type StrategyName } from '../framework/strategy-names.js';

/** How `solve` searches, and when it stops. */
export interface SolveOptions {
  /** Seconds from the call of `solve`. 10 by default; no limit by default when `maxSteps` is given. */
  readonly timeLimit?: number;
  /** Stops after this many steps. With the same seed and one thread, the result is then the same in every run. */
  readonly maxSteps?: number;
  /** Stops at a feasible assignment whose objective is at least this good. Of several ranks, it concerns the first. */
  readonly target?: number;
  /**
   * Stops after this many seconds in which the best assignment has not improved. While none is feasible, less violation
   * is an improvement. The time limit still applies.
   */
  readonly stallTime?: number;
  /** Stops once the result's `gap` is at most this share, such as 0.01 for 1%. Of several ranks, it concerns the first. */
  readonly gap?: number;
  /**
   * How many different feasible solutions the result's `solutions` may hold. 1 by default. For more, the last tenth of the
   * time limit goes into looking near the best ones.
   */
  readonly keep?: number;
  /** Seeds all random choices. 1 by default. */
  readonly seed?: number;
  /** How many threads search, with different seeds and variants of the strategy. They share their best. 1 by default. */
  readonly threads?: number;
  /** Where a bundler has put `oneway/worker`. Plain Node and Vite find the worker without it. In Node it may be a path. */
  readonly workerUrl?: URL | string;
  /** A procedure, the name of a built-in one, or the URL of a module that exports or builds one. `auto` by default. */
  readonly strategy?: Procedure | StrategyName | URL;
  /** Settings of a named strategy, such as `{ pNoise: 0.2 }` for `wsat`. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  /**
   * Values to start from. They may be partial or infeasible; each is moved to the nearest in its domain.
   * A list or set starts without the items that it may not hold, or that are placed already.
   */
  readonly start?: Assignment;
  /** Variables that keep the values which `start` gives them, and the parts of lists and sets that stay. */
  readonly pin?: readonly Pin[];
  /** What each variable costs in the objective if it ends at another value than `start` gives it, and each item in another place. */
  readonly changeCost?: ChangeCost;
  /** Whether the search may use the HiGHS linear programming solver. True by default. */
  readonly lp?: boolean;
  /** Which equalities define a variable one-way: where it helps (`auto`, the default), `all` that can, or `none`. */
  readonly definitions?: DefinitionMode;
  /** Aborting ends the search, and `solve` resolves with the best assignment so far. */
  readonly signal?: AbortSignal;
  /**
   * Called when the best assignment improves, at most every 20 ms per thread, and about five times a second otherwise.
   * If it throws, or returns a promise that rejects, so does `solve`. The result waits for such promises; the search
   * does not.
   */
  readonly onProgress?: (progress: Progress) => unknown;
  /** Called with each better feasible solution, as often as `onProgress`, and always with the last. It may be async too. */
  readonly onSolution?: (solution: Solution) => unknown;
  /** Recomputes every invariant after every step, and names the first that disagrees. Slow. */
  readonly check?: boolean;
}

/** Where a running search stands. */
export interface Progress {
  /** Seconds since `solve` was called. */
  readonly seconds: number;
  /** The steps made so far. */
  readonly steps: number;
  /** The best assignment's objective, in the model's sense. */
  readonly objective: number;
  /** Its objective in each rank, highest first. `objective` and `bound` concern the first. */
  readonly objectives: readonly number[];
  /** Whether that assignment meets every hard constraint. */
  readonly feasible: boolean;
  /** Its violation of all the hard constraints together. */
  readonly violation: number;
  /** A proved limit on the objective of any feasible assignment, if there is a finite one. */
  readonly bound: number | undefined;
  /** Whether it is proved that no assignment is feasible. The search for the least violation goes on. */
  readonly infeasible: boolean;
  /** Whether the best assignment has changed since the last report. */
  readonly improved: boolean;
}

const MOST_THREADS = 256;

type Check = (value: unknown, what: string) => unknown;

const expecting =
  (expected: string, accepts: (value: unknown) => boolean): Check =>
  (value, what) => {
    if (!accepts(value)) throw new InputError(`${what} is ${show(value)}, but must be ${expected}`);
  };

const isBoolean = expecting('true or false', (value) => typeof value === 'boolean');

const checks: Record<keyof SolveOptions, Check> = {
  timeLimit: expecting('0 seconds or more', (value) => checkNumber(value, 'the option timeLimit') >= 0),
  maxSteps: (value, what) => value === Infinity || checkWhole(value, what, 0),
  target: checkFinite,
  stallTime: expecting('above 0 seconds', (value) => typeof value === 'number' && value > 0),
  gap: expecting('a share from 0 to 1, such as 0.01', (value) => typeof value === 'number' && value >= 0 && value <= 1),
  keep: (value, what) => checkWhole(value, what, 1),
  seed: checkWhole,
  threads: expecting(
    `a whole number from 1 to ${MOST_THREADS}`,
    (value) => checkWhole(value, 'the option threads', 1) <= MOST_THREADS,
  ),
  workerUrl: expecting('a URL', (value) => value instanceof URL || (typeof value === 'string' && value !== '')),
  strategy: expecting(
    'a procedure or a name',
    (value) => typeof value === 'string' || value instanceof URL || 'run' in Object(value),
  ),
  parameters: expecting('an object of settings', (value) => typeof value === 'object' && value !== null),
  start: expecting('a solution, a Map or an object of values', (value) => typeof value === 'object'),
  pin: expecting('a list of variables', Array.isArray),
  changeCost: expecting(
    'a number, or pairs of a variable and a number',
    (value) => typeof value === 'number' || (typeof value === 'object' && Symbol.iterator in Object(value)),
  ),
  lp: isBoolean,
  definitions: expecting('"auto", "all" or "none"', (value) => value === 'auto' || value === 'all' || value === 'none'),
  signal: expecting('an AbortSignal', (value) => 'aborted' in Object(value)),
  onProgress: expecting('a function', (value) => typeof value === 'function'),
  onSolution: expecting('a function', (value) => typeof value === 'function'),
  check: isBoolean,
};

/** Throws for an option that is unknown or has an unusable value. */
export function checkOptions(options: SolveOptions): void {
  refuseUnknownOptions('solve', options, checks);
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) checks[name as keyof SolveOptions](value, `the option ${name}`);
  }
  if (typeof options.strategy === 'string') checkStrategyName(options.strategy);
}
