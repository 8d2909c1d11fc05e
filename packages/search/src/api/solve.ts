import { InputError } from '@oneway/core';
import { Model, show } from '@oneway/models';
import { wholeStrategies } from '../framework/strategy-names.js';
import { importModel, importStrategy } from '../runtime/modules.js';
import { WorkerPool } from '../runtime/workers/worker-pool.js';
import { checkOptions, type SolveOptions } from './options.js';
import { requestOf, taskOf } from './request.js';
import type { Result } from './result.js';
import { Solving } from './solving.js';

/**
 * Searches for the best assignment of a model, or of the model that a module exports or builds. It rejects with an
 * `InputError` for a bad option.
 */
export async function solve(model: Model | URL, options: SolveOptions = {}): Promise<Result> {
  if (model instanceof URL || model instanceof Model)
    return solveFrom(model instanceof URL ? model : undefined, model, options);
  throw new InputError(`solve takes a Model or the URL of a module, not ${show(model)}`);
}

/** Workers build the model again from its `module` if they need its code. */
export async function solveFrom(module: URL | undefined, source: Model | URL, given: SolveOptions): Promise<Result> {
  checkOptions(given);
  const named = typeof given.strategy === 'object' && !given.parameters && wholeStrategies.get(given.strategy);
  const options = { ...given, ...named };
  const model = source instanceof URL ? await importModel(source.href) : source;
  const started = performance.now();
  const { strategy: asked = 'auto' } = options;
  const strategy = asked instanceof URL ? await importStrategy(asked.href, module && model) : asked;
  const request = requestOf(model, options, started);
  const task = taskOf(request, strategy, module);
  const solving = new Solving(request, new WorkerPool(task));
  return solving.result(typeof strategy === 'string' ? strategy : strategy.name);
}
