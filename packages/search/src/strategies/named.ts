import { InputError } from '@oneway/core';
import { deferred } from '../combinators/deferred.js';
import { exhaustIfSmall } from '../combinators/opening.js';
import type { Procedure, ProcedureOrName, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { readParameters, type Setting, type Settings } from '../framework/settings.js';
import { type StrategyName, wholeStrategies } from '../framework/strategy-names.js';
import { bolosSettings } from '../local/bolos/options.js';
import { variableDepthSettings } from '../local/variable-depth/options.js';
import { autoByName } from './auto-by-name.js';
import { bolosStrategy, wsatStrategy } from './on-demand.js';
import { vnsParameters, wsatParameters } from './parameters.js';
import type * as Recipes from './recipes.js';

type Parts<Given> = (place: Recipes.Place, search: Search, settings: Given) => Procedure[];

/** Checks a named strategy's parameters at once, and says later what it runs on a search, in order. */
type Strategy = (name: string, parameters: object, place: Recipes.Place) => (search: Search) => Procedure[];

function withTable<Table extends Record<string, Setting<unknown>>>(
  table: Table,
  partsOf: Parts<Settings<Table>>,
): Strategy {
  return (name, parameters, place) => {
    const settings = readParameters(table, parameters, `the strategy ${name}`);
    return (search) => partsOf(place, search, settings);
  };
}

const fromRecipes = (name: string, partsOf: (recipes: typeof Recipes, search: Search) => Procedure[]): Procedure =>
  deferred(name, async () => {
    const recipes = await import('./recipes.js');
    return inOrder(name, (search) => search.once(partsOf, () => partsOf(recipes, search)));
  });

/** A page whose model is small enough to be exhausted never loads the recipe. */
function afterOpening<Given>(choose: (recipes: typeof Recipes) => Parts<Given>): Parts<Given> {
  return (place, _, settings) => [
    exhaustIfSmall(),
    fromRecipes('recipe', (recipes, search) => choose(recipes)(place, search, settings)),
  ];
}

const strategies: Record<StrategyName, Strategy> = {
  auto: (_, parameters) => () => [autoByName(parameters)],
  weighted: withTable(
    {},
    afterOpening((recipes) => recipes.weighted),
  ),
  tabu: withTable(
    {},
    afterOpening((recipes) => recipes.tabu),
  ),
  ils: withTable(
    {},
    afterOpening((recipes) => recipes.ils),
  ),
  'min-conflicts': withTable(
    {},
    afterOpening((recipes) => recipes.minConflicts),
  ),
  annealing: withTable(
    {},
    afterOpening((recipes) => recipes.annealing),
  ),
  wsat: withTable(wsatParameters, ({ isFirst }, { hint }, settings) => [wsatStrategy(settings, isFirst && !hint)]),
  bolos: withTable(bolosSettings, ({ isFirst }, { hint }, settings) => [bolosStrategy(settings, isFirst && !hint)]),
  'vns-lds': withTable(
    vnsParameters,
    afterOpening((recipes) => recipes.vnsLds),
  ),
  'variable-depth': withTable(
    variableDepthSettings,
    afterOpening((recipes) => recipes.variableDepth),
  ),
};

function inOrder(name: string, partsFor: (search: Search) => Procedure[]): Procedure {
  return {
    name,
    *run(search): Run {
      for (const part of partsFor(search)) {
        yield* part.run(search);
        yield;
      }
    },
  };
}

/** Runs what a strategy's name stands for inside a composition, where it goes on from the current assignment. */
export function runNamed(name: StrategyName, search: Search): Run {
  const parts = search.once(strategies[name], () => strategies[name](name, {}, { isFirst: false })(search));
  return inOrder(name, () => parts).run(search);
}

/** The procedure that `solve` runs for its `strategy` option. */
export function resolveStrategy(strategy: ProcedureOrName, parameters: object = {}): Procedure {
  if (typeof strategy === 'string')
    return inOrder(strategy, strategies[strategy](strategy, parameters, { isFirst: true }));
  if (Object.keys(parameters).length > 0) {
    throw new InputError('parameters are for a named strategy; a procedure takes its options when it is made');
  }
  return wholeStrategies.has(strategy) ? strategy : fromRecipes(strategy.name, (recipes) => recipes.own(strategy));
}
