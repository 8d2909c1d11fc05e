import { InputError } from '@oneway/core';
import { exhaustIfSmall } from '../combinators/opening.js';
import { construct } from '../construction/construct.js';
import type { Procedure, ProcedureOrName, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { readParameters, type Setting, type Settings } from '../framework/settings.js';
import { type StrategyName, wholeStrategies } from '../framework/strategy-names.js';
import { bolosSettings } from '../local/bolos/options.js';
import { variableDepthSettings } from '../local/variable-depth/options.js';
import { withLeastViolation } from '../local/weighted/least-violation.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { tabulated, withDefinitions, withNarrowDomains } from '../reductions/reduced.js';
import { autoByName } from './auto-by-name.js';
import {
  annealing,
  bolosStrategy,
  ils,
  minConflicts,
  tabu,
  variableDepthSearch,
  vnsStrategy,
  wsatStrategy,
} from './on-demand.js';
import { vnsParameters, wsatParameters } from './parameters.js';
import { portfolio } from '../combinators/portfolio.js';
import { Claim } from '../combinators/portfolio-member.js';

/** Where a strategy runs. */
interface Place {
  /** Whether nothing has run before it, so that it makes a start of its own. */
  readonly isFirst: boolean;
}

/** Checks a named strategy's parameters at once, and says later what it runs on a search, in order. */
type Recipe = (name: string, parameters: object, place: Place) => (search: Search) => Procedure[];

function recipe<Table extends Record<string, Setting<unknown>>>(
  table: Table,
  partsOf: (settings: Settings<Table>, place: Place, search: Search) => Procedure[],
): Recipe {
  return (name, parameters, place) => {
    const settings = readParameters(table, parameters, `the strategy ${name}`);
    return (search) => partsOf(settings, place, search);
  };
}

const opening = ({ isFirst }: Place): Procedure[] => [...(isFirst ? [construct()] : []), exhaustIfSmall()];
const reduced = (part: Procedure): Procedure =>
  tabulated(part, { renumber: true, otherwise: withNarrowDomains(withDefinitions(part)) });
/** A strategy that changes only integers and reals takes turns with an iterated local search, which changes lists and sets too. */
const besideEdits = ({ problem }: Search, part: Procedure): Procedure =>
  problem.collections ? portfolio([{ procedure: part, claim: Claim.minor }, reduced(ils(0))]) : part;

const recipes: Record<StrategyName, Recipe> = {
  auto: (_, parameters) => () => [autoByName(parameters)],
  weighted: recipe({}, (_, place, { problem }) => [
    ...(problem.collections ? opening(place) : [exhaustIfSmall()]),
    withDefinitions(withLeastViolation(weightedSearch())),
  ]),
  tabu: recipe({}, (_, place) => [...opening(place), reduced(tabu())]),
  ils: recipe({}, (_, place, { problem }) => [
    ...opening(place),
    reduced(ils(problem.domains.lower.length - problem.definitions.length)),
  ]),
  'min-conflicts': recipe({}, (_, place) => [...opening(place), reduced(minConflicts())]),
  annealing: recipe({}, (_, place) => [...opening(place), reduced(annealing())]),
  wsat: recipe(wsatParameters, (settings, { isFirst }, { hint }) => [wsatStrategy(settings, isFirst && !hint)]),
  bolos: recipe(bolosSettings, (settings, { isFirst }, { hint }) => [bolosStrategy(settings, isFirst && !hint)]),
  'vns-lds': recipe(vnsParameters, (settings, place, search) => [
    ...opening(place),
    besideEdits(search, vnsStrategy(settings)),
  ]),
  'variable-depth': recipe(variableDepthSettings, (settings, place, search) => [
    ...opening(place),
    besideEdits(search, reduced(variableDepthSearch(settings))),
  ]),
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

/** A procedure of the user's probes on the counter network without asking for it. */
function fused(inner: Procedure): Procedure {
  return {
    name: inner.name,
    *run(search): Run {
      yield* search.fuse();
      yield* inner.run(search);
    },
  };
}

/** Runs what a strategy's name stands for inside a composition, where it goes on from the current assignment. */
export function runNamed(name: StrategyName, search: Search): Run {
  const parts = search.once(recipes[name], () => recipes[name](name, {}, { isFirst: false })(search));
  return inOrder(name, () => parts).run(search);
}

/** The procedure that `solve` runs for its `strategy` option. */
export function resolveStrategy(strategy: ProcedureOrName, parameters: object = {}): Procedure {
  if (typeof strategy === 'string')
    return inOrder(strategy, recipes[strategy](strategy, parameters, { isFirst: true }));
  if (Object.keys(parameters).length > 0) {
    throw new InputError('parameters are for a named strategy; a procedure takes its options when it is made');
  }
  return wholeStrategies.has(strategy)
    ? strategy
    : inOrder(strategy.name, () => [...(strategy.makesStart ? [] : [construct()]), withDefinitions(fused(strategy))]);
}
