import { InputError } from '@oneway/core';
import { Model, show } from '@oneway/models';
import type { Procedure } from '../framework/procedure.js';
import { type StrategyName, wholeStrategies } from '../framework/strategy-names.js';
import { refuseSolveDuringImport } from '../runtime/importing.js';
import type * as Modules from '../runtime/modules.js';
import { catchCall, type CaughtCall } from './caught-call.js';
import type { SolveOptions } from './options.js';
import type { Result } from './result.js';

/** Only a page that solves a module needs this. */
const modules = (): Promise<typeof Modules> => import('../runtime/modules.js');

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
  // The model is caught as it is now. A page loads all the rest only afterwards, even the checks of the options.
  const [caught] = await Promise.allSettled([catchModel(module, source, given)]);
  const { checkOptions, solveOnThreads } = await import('./solve-on-threads.js');
  // A bad option is the better explanation of whatever it has caused.
  checkOptions(given);
  if (caught.status === 'rejected') throw caught.reason;
  return solveOnThreads(...caught.value, module);
}

async function catchModel(
  module: URL | undefined,
  source: Model | URL,
  given: SolveOptions,
): Promise<[CaughtCall, Procedure | StrategyName]> {
  refuseSolveDuringImport();
  const named = typeof given.strategy === 'object' && !given.parameters && wholeStrategies.get(given.strategy);
  const options = { ...given, ...named };
  const model = source instanceof URL ? await (await modules()).importModel(source.href) : source;
  const started = performance.now();
  const { strategy: asked = 'auto' } = options;
  const strategy = asked instanceof URL ? await (await modules()).importStrategy(asked.href, module && model) : asked;
  return [catchCall(model, options, started), strategy];
}
