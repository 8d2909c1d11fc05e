import { hintOf, type Model, readAssignment, replanOf, type Snapshot, snapshotUnder } from '@oneway/models';
import type { SolveOptions } from './options.js';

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
  const snapshot = snapshotUnder(model, replanOf(model, given, options.pin, options.changeCost));
  const hint = given && hintOf(snapshot.problem, given.values, given.plan);
  return { model, options, started, snapshot, hint };
}
