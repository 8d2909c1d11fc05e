import { InputError } from '@oneway/core';
import { Model, show } from '@oneway/models';
import type { Job } from '../runtime/job.js';
import { importModel, importStrategy } from '../runtime/modules.js';
import { namingOf } from '../framework/naming.js';
import { checkOptions, type SolveOptions } from './options.js';
import type { Procedure } from '../framework/procedure.js';
import type { Result } from './result.js';
import { Solving } from './solving.js';
import type { StrategyName } from '../strategies/names.js';
import { WorkerPool } from '../runtime/workers/worker-pool.js';
import { sourcesOf } from '../runtime/workers/sources.js';

const DEFAULT_TIME_LIMIT = 10;

/**
 * Searches for the best assignment of a model, or of the model that a module exports or builds. It rejects with an
 * `InputError` for a bad option.
 */
export async function solve(model: Model | URL, options: SolveOptions = {}): Promise<Result> {
  if (model instanceof URL) return solveFrom(model, await importModel(model.href), options);
  if (model instanceof Model) return solveFrom(undefined, model, options);
  throw new InputError(`solve takes a Model or the URL of a module, not ${show(model)}`);
}

/** Solves a model that is built already. Workers build it again from its `module` if they need its code. */
export async function solveFrom(module: URL | undefined, model: Model, options: SolveOptions): Promise<Result> {
  const started = performance.now();
  checkOptions(options);
  const { strategy: asked = 'auto' } = options;
  const strategy = asked instanceof URL ? await importStrategy(asked.href, module && model) : asked;
  const solving = new Solving(model, options, started);
  return solving.resultOf(poolOf(solving, strategy, module), typeof strategy === 'string' ? strategy : strategy.name);
}

/** `variant` is the place of the pool's first thread in the portfolio. */
export function poolOf(solving: Solving, strategy: Procedure | StrategyName, module?: URL, variant = 0): WorkerPool {
  const { model, options, snapshot, hint, started } = solving;
  const { maxSteps = Infinity, seed = 1, definitions = 'auto', parameters, lp = true, check = false } = options;
  const { timeLimit = options.maxSteps === undefined ? DEFAULT_TIME_LIMIT : Infinity, threads = 1 } = options;
  const deadline = performance.timeOrigin + started + 1000 * timeLimit;
  const target = options.target === undefined ? -Infinity : snapshot.sign * options.target;
  const job: Job = { variant, seed, maxSteps, deadline, target, hint, definitions, parameters, lp, check };
  const sources = sourcesOf(model, module, options);
  const task = { problem: snapshot.problem, naming: namingOf(model), strategy, job, sources, threads };
  return new WorkerPool(task, (source, report) => solving.hear(source, report));
}
