import { type Model, type ModelStore, readAssignment, type Snapshot } from '@oneway/models';
import type { SolveOptions } from './options.js';

/** A model and its options as they were when `solve` was called, which is all that must happen before it loads more code. */
export interface CaughtCall {
  readonly model: Model;
  readonly options: SolveOptions;
  readonly started: number;
  /** Without the pins and the costs of change. */
  readonly snapshot: Snapshot;
  readonly objectives: ModelStore['objectives'];
  /** The option `start`. */
  readonly given: ReturnType<typeof readAssignment> | undefined;
  readonly pin: SolveOptions['pin'];
  readonly changeCost: SolveOptions['changeCost'];
}

export function catchCall(model: Model, options: SolveOptions, started: number): CaughtCall {
  const { store } = model;
  const { pin, changeCost } = options;
  const start = options.start ?? (store.start.size > 0 ? store.start : undefined);
  return {
    model,
    options,
    started,
    given: start && readAssignment(store, start, NaN),
    snapshot: store.snapshot(),
    objectives: store.objectives.copy(),
    pin: pin?.map((own) => (Array.isArray(own) ? ([...own] as typeof own) : own)),
    changeCost: typeof changeCost === 'object' ? [...changeCost] : changeCost,
  };
}
