import { hintOf, type Model, readAssignment, replanOf, type Snapshot, snapshotUnder } from '@oneway/models';
import { namingOf } from '../framework/naming.js';
import type { Procedure } from '../framework/procedure.js';
import { sourcesOf } from './sources.js';
import type { Task } from '../runtime/workers/worker-pool.js';
import type { StrategyName } from '../framework/strategy-names.js';
import type { SolveOptions } from './options.js';

const DEFAULT_TIME_LIMIT = 10;

/** What a caller has asked for. Later changes to the model do not reach it. */
export interface Request {
  readonly model: Model;
  readonly options: SolveOptions;
  readonly started: number;
  readonly snapshot: Snapshot;
  /** The option `start` by node, with NaN where it has no value. */
  readonly hint: Float64Array | undefined;
}

export function requestOf(model: Model, options: SolveOptions, started = performance.now()): Request {
  const start = options.start ?? (model.store.start.size > 0 ? model.store.start : undefined);
  const given = start && readAssignment(model.store, start, NaN);
  const snapshot = snapshotUnder(model, replanOf(model, given?.values, options.pin, options.changeCost));
  const hint = given && hintOf(snapshot.problem, given.values, given.plan);
  return { model, options, started, snapshot, hint };
}

/** What threads need to know of a request. `variant` is the place of the first of them in the portfolio. */
export function taskOf(request: Request, strategy: Procedure | StrategyName, module?: URL, variant = 0): Task {
  const { model, options, snapshot, hint, started } = request;
  const { maxSteps = Infinity, seed = 1, definitions = 'auto', parameters, lp = true, check = false } = options;
  const { timeLimit = options.maxSteps === undefined ? DEFAULT_TIME_LIMIT : Infinity, threads = 1 } = options;
  const deadline = performance.timeOrigin + started + 1000 * timeLimit;
  const target = options.target === undefined ? -Infinity : snapshot.sign * options.target;
  const job = { variant, seed, maxSteps, deadline, target, hint, definitions, parameters, lp, check };
  const sources = sourcesOf(model, module, options);
  return { problem: snapshot.problem, naming: namingOf(model), strategy, job, sources, threads };
}
