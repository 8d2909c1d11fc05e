import { InputError, refuseUnknownOptions, warn } from '@oneway/core';
import { Model, show } from '@oneway/models';
import type { Conflict, Diagnosis } from '../conflict/diagnose.js';
import { checkOptions } from './options.js';

const DEFAULT_SECONDS = 10;

/** When `findConflict` stops, and how it searches. */
export interface ConflictOptions {
  /** Seconds from the call. 10 by default; no limit by default when `maxSteps` is given. */
  readonly timeLimit?: number;
  /** Stops after this many steps of all its searches together. With the same seed, the answer is then the same in every run. */
  readonly maxSteps?: number;
  /** Seeds all random choices. 1 by default. */
  readonly seed?: number;
  /** Whether proofs may use the HiGHS linear programming solver. True by default. */
  readonly lp?: boolean;
  /** Where a bundler has put `oneway/worker`, in which HiGHS runs. */
  readonly workerUrl?: URL | string;
  /** Aborting ends the search, which resolves with the smallest conflict so far, if it has one. */
  readonly signal?: AbortSignal;
}

/**
 * Finds a small set of hard constraints that are proved unable to hold together, within the variables' domains. It resolves to
 * `undefined` if the model is feasible. It does so too if a limit comes before any proof, and then gives a warning.
 */
export async function findConflict(model: Model, options: ConflictOptions = {}): Promise<Conflict | undefined> {
  const diagnosis = await diagnosisOf(model, options);
  if (diagnosis === 'unknown' && !options.signal?.aborted)
    warn('findConflict reached its limit with neither a conflict nor a feasible assignment; a higher limit may tell');
  return typeof diagnosis === 'string' ? undefined : diagnosis;
}

/** `findConflict`, with the reason in place of `undefined` and of the warning. */
export async function diagnosisOf(model: Model, options: ConflictOptions): Promise<Diagnosis> {
  if (!(model instanceof Model)) throw new InputError(`findConflict takes a Model, not ${show(model)}`);
  if (typeof options !== 'object' || options === null)
    throw new InputError(`findConflict takes options such as { timeLimit: 5 }, not ${show(options)}`);
  refuseUnknownOptions('findConflict', options, { timeLimit: 1, maxSteps: 1, seed: 1, lp: 1, signal: 1, workerUrl: 1 });
  checkOptions(options);
  const { maxSteps = Infinity, seed = 1, lp = true, signal } = options;
  const { timeLimit = options.maxSteps === undefined ? DEFAULT_SECONDS : Infinity } = options;
  const deadline = performance.now() + 1000 * timeLimit;
  const snapshot = model.store.snapshot();
  const { diagnose } = await import('../conflict/diagnose.js');
  return diagnose(model, snapshot, { deadline, maxSteps, seed, lp, signal, workerUrl: options.workerUrl });
}
