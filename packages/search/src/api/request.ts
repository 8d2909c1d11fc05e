import { hintOf, type Model, replanOf, type Snapshot, snapshotUnder } from '@oneway/models';
import { catchCall, type CaughtCall } from './caught-call.js';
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
  return requestFrom(catchCall(model, options, started));
}

export function requestFrom(call: CaughtCall): Request {
  const { model, options, started, given } = call;
  const replan = replanOf(model, given, call.pin, call.changeCost);
  const snapshot = snapshotUnder(model, replan, call.snapshot, call.objectives);
  const hint = given && hintOf(snapshot.problem, given.values, given.plan);
  return { model, options, started, snapshot, hint };
}
