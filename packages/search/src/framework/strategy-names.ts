import { InputError } from '@oneway/core';

/** The names that the `strategy` option takes. */
export const strategyNames = [
  'auto',
  'weighted',
  'tabu',
  'ils',
  'min-conflicts',
  'annealing',
  'wsat',
  'bolos',
  'vns-lds',
  'variable-depth',
] as const;

/** A built-in strategy. */
export type StrategyName = (typeof strategyNames)[number];

export function checkStrategyName(name: StrategyName): void {
  if (strategyNames.includes(name)) return;
  throw new InputError(`there is no strategy "${name}"; choose from ${strategyNames.join(', ')}`);
}

/**
 * The procedures that prepare the model themselves, so that `solve` runs nothing before them. Each maps to the name and
 * parameters that say the same, if there are any, by which it can go to a worker.
 */
export const wholeStrategies = new WeakMap<
  object,
  { readonly strategy: StrategyName; readonly parameters: Readonly<Record<string, unknown>> } | undefined
>();
