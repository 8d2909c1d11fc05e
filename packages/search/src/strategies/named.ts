import { InputError } from '@oneway/core';
import { type DefinitionMode, sizeOf } from '@oneway/models';
import { bolosSettings } from '../local/bolos/options.js';
import { exhaust } from '../tree/branch-and-bound.js';
import { construct } from '../construction/construct.js';
import { type Procedure, procedure, type Run } from '../framework/procedure.js';
import { auto } from './auto.js';
import { annealing, ils, minConflicts, tabu } from './classic.js';
import { bolosStrategy, wsatParameters, wsatStrategy } from './integer-programs.js';
import { type Parts, type Recipe, recipe } from './recipe.js';
import type { StrategyName } from './names.js';
import { vnsParameters, vnsStrategy } from './networks.js';
import { variableDepthSearch, variableDepthSettings } from '../local/variable-depth/variable-depth.js';
import { tabulatedOr, withDefinitions, withNarrowDomains } from './reduced.js';
import { weighted } from './weighted.js';

/** The work, about 20 ms, that is spent on trying to exhaust a model of up to `SMALL_SIZE`. */
const EXHAUSTION_WORK = 3_000_000;
const SMALL_SIZE = 5000;

const exhaustIfSmall = procedure('branchAndBound', function* (search) {
  if (sizeOf(search.problem) <= SMALL_SIZE) yield* exhaust(search, EXHAUSTION_WORK);
});

const strategies: Record<StrategyName, Recipe> = {
  auto: recipe({}, (_, mode) => [exhaustIfSmall, auto(mode)]),
  weighted: recipe({}, (_, mode) => [exhaustIfSmall, withDefinitions(weighted(), mode)]),
  tabu: recipe({}, (_, mode) => afterConstruction(tabu(), mode)),
  ils: recipe({}, ({ problem }, mode) =>
    afterConstruction(ils(problem.domains.lower.length - problem.definitions.length), mode),
  ),
  'min-conflicts': recipe({}, (_, mode) => afterConstruction(minConflicts(), mode)),
  annealing: recipe({}, (_, mode) => afterConstruction(annealing(), mode)),
  wsat: recipe(wsatParameters, (search, _, settings) => [wsatStrategy(search, settings, exhaustIfSmall)]),
  bolos: recipe(bolosSettings, (search, _, settings) => [bolosStrategy(search, settings, exhaustIfSmall)]),
  'vns-lds': recipe(vnsParameters, (_, __, settings) => [construct(), exhaustIfSmall, vnsStrategy(settings)]),
  'variable-depth': recipe(variableDepthSettings, (_, mode, settings) =>
    afterConstruction(variableDepthSearch(settings), mode),
  ),
};

function afterConstruction(part: Procedure, mode: DefinitionMode): Procedure[] {
  return [construct(), exhaustIfSmall, tabulatedOr(part, withNarrowDomains(withDefinitions(part, mode)))];
}

/** Strategies that prepare the model themselves. */
const selfContained = new WeakSet<Procedure>();

function inOrder(name: string, partsFor: Parts): Procedure {
  const strategy: Procedure = {
    name,
    *run(search): Run {
      for (const part of partsFor(search)) {
        yield* part.run(search);
        yield;
      }
    },
  };
  selfContained.add(strategy);
  return strategy;
}

/** `auto` with some of its parts switched off, for the benchmark to measure what they contribute. */
export function autoWithout(parts: readonly string[]): Procedure {
  return inOrder('auto', () => [exhaustIfSmall, auto('auto', parts)]);
}

/** The procedure that `solve` runs for its `strategy` option. */
export function resolveStrategy(
  strategy: Procedure | StrategyName,
  mode: DefinitionMode,
  parameters: object = {},
): Procedure {
  if (typeof strategy !== 'string') {
    if (Object.keys(parameters).length > 0) {
      throw new InputError('parameters are for a named strategy; a procedure takes its options when it is made');
    }
    return selfContained.has(strategy)
      ? strategy
      : inOrder(strategy.name, () => [construct(), withDefinitions(strategy, mode)]);
  }
  return inOrder(strategy, strategies[strategy](strategy, parameters, mode));
}

/** `auto` without its complete searches, for a thread beside one that runs them. */
export function localAuto(mode: DefinitionMode): Procedure {
  return inOrder('auto', () => [auto(mode, [], true)]);
}
