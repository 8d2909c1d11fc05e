import { InputError } from '@oneway/core';
import { Model, show } from '@oneway/models';
import { checkProcedure, type Procedure } from '../framework/procedure.js';

export const importModule = (url: string): Promise<Record<string, unknown>> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ url);

/** A module's default export, called with `args` if it is a function. */
export async function madeBy(url: string, ...args: unknown[]): Promise<unknown> {
  const { default: exported } = await importModule(url);
  return typeof exported === 'function' ? exported(...args) : exported;
}

/** The model that a module exports, or builds. */
export async function importModel(url: string): Promise<Model> {
  const model = await madeBy(url);
  if (model instanceof Model) return model;
  throw new InputError(
    typeof model === 'object' && model !== null && 'store' in model
      ? 'the module’s Model is from another copy of oneway; solve it with the copy that it imports, as npx does'
      : `the default export must be a Model or a function that builds one, not ${show(model)}`,
  );
}

/** The procedure that a module exports, or builds; for the model, if that is a module too. */
export async function importStrategy(url: string, model: Model | undefined): Promise<Procedure> {
  const made = await madeBy(url, model);
  return checkProcedure(made as Procedure, 'the default export of the strategy’s module');
}
