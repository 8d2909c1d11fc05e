import { refuseUnknownOptions } from '@oneway/core';
import { checkList } from '@oneway/models';
import { deferred } from '../combinators/deferred.js';
import { exhaustIfSmall } from '../combinators/opening.js';
import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { checkMember, portfolio } from '../combinators/portfolio.js';
import { traitsOf } from '../combinators/traits.js';
import { type PartOptions, type Procedure, procedure, type ProcedureOrName } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { wholeStrategies } from '../framework/strategy-names.js';
import { firstImprovement } from '../local/improvement.js';
import { checkNeighborhood, type Neighborhood } from '../neighborhoods/neighborhood.js';
import { onLinearPart } from '../reductions/linear-part.js';
import { pruned } from '../reductions/reduced.js';
import { hasResources } from '../scheduling/has-resources.js';
import { annealingWith } from './on-demand.js';
import { isIn, type LineUp } from './line-up.js';

/** What `without` takes: the members of `auto`, as a result's statistics call them, and its presolve. */
export const autoMembers = [
  'activityListSearch',
  'annealedRegions',
  'bolos',
  'boundAscent',
  'branchAndBound',
  'clauseLearning',
  'conflictWalk',
  'coreSearch',
  'depthFirstSearch',
  'deltaTabuSearch',
  'dispatch',
  'dive',
  'failFirst',
  'fewerBins',
  'focusedSearch',
  'fragmentSearch',
  'inNaturalForm',
  'inZeroOneForm',
  'lagrangianRelaxation',
  'linearRelaxation',
  'lns',
  'partialOrderSearch',
  'polishReals',
  'presolved',
  'pricedRowSearch',
  'probSat',
  'restartingSearch',
  'ruinAndRecreate',
  'scheduleAnnealing',
  'shopSearch',
  'simulatedAnnealing',
  'tightenBottleneck',
  'tourSearch',
  'variableDepthSearch',
  'variableNeighborhoodSearch',
  'weightedSearch',
  'wholeModel',
  'withFixedCollections',
  'wsat',
] as const;

/** The name of a member of `auto`. */
export type AutoMember = (typeof autoMembers)[number];

/** What `auto` takes beside the limits. */
export interface AutoOptions extends PartOptions {
  /** One more kind of move for its local searches. The statistics list those searches as `moves`. */
  readonly moves?: Neighborhood;
  /** More members for its portfolio. */
  readonly also?: readonly (ProcedureOrName | PortfolioMember)[];
  /** Members to leave out. It is no error to name one that the model does not use. */
  readonly without?: readonly AutoMember[];
}

/**
 * The default strategy: a portfolio of the searches that suit the model. It starts from the current assignment, and ends
 * with the best as the current one. `moves` and `also` work on the model as it is, outside the reductions of the others.
 */
export function auto(options: AutoOptions = {}): Procedure {
  refuseUnknownOptions('auto', options, {
    moves: true,
    also: true,
    without: true,
    name: true,
    maxSteps: true,
    timeLimit: true,
    maxStall: true,
  });
  const { moves, also = [], without = [], ...limits } = options;
  checkList(also, 'auto: also');
  checkList(without, 'auto: without');
  refuseUnknownOptions('auto', setOf(without), setOf(autoMembers), 'member');
  const added = [...also.map((member) => checkMember(member, 'auto: also')), ...(moves ? searchesOver(moves) : [])];
  const name = limits.name ?? 'auto';
  const lineUp = { name, without };
  const [linear, general] = [linearOf(lineUp), generalOf(lineUp)];
  const onSchedules = deferred(name, async () => {
    const { scheduleSearch } = await import('./schedule-search.js');
    return scheduleSearch(lineUp, { name, run: (search) => beside([], builtInFor(search), name).run(search) });
  });
  const builtInFor = (search: Search): Procedure[] => {
    const traits = traitsOf(search);
    return traits.isLinear ? [linear] : [general, ...(traits.isMostlyLinear ? [onLinearPart(linear)] : [])];
  };
  const opening = [exhaustIfSmall()].filter((part) => isIn(lineUp, part));
  const onScalars = (others: readonly PortfolioMember[]): Procedure => {
    const whole = (search: Search): Procedure =>
      beside(others, hasResources(search.problem) ? [onSchedules] : builtInFor(search), name);
    return pruned({ name, run: (search) => whole(search).run(search) });
  };
  const withoutCollections = onScalars(added);
  const withCollections = deferred(name, async () => {
    const { onCollections } = await import('./on-collections.js');
    return beside(added, [onCollections(lineUp, opening, onScalars([]))], name);
  });
  const strategy = procedure(
    name,
    function* (search) {
      try {
        for (const part of [...opening, search.problem.collections ? withCollections : withoutCollections])
          yield* part.run(search);
      } finally {
        search.load(search.best.values);
      }
    },
    limits,
  );
  const isNamed = added.length === 0 && Object.keys(limits).length === 0;
  wholeStrategies.set(strategy, isNamed ? { strategy: 'auto', parameters: { without: without.join() } } : undefined);
  return strategy;
}

/** The built-in searches, in a portfolio with the user's members if there is more than one part in all. */
function beside(added: readonly PortfolioMember[], builtIn: readonly Procedure[], name: string): Procedure {
  const members = builtIn.map((each) => ({
    procedure: each,
    claim: Claim.major / builtIn.length,
    follows: false,
    runsOnce: true,
  }));
  return members.length + added.length === 1 ? builtIn[0] : portfolio([...added, ...members], { name });
}

const setOf = (names: readonly string[]): Record<string, true> => Object.fromEntries(names.map((name) => [name, true]));

/** Annealing over the user's moves and the usual ones, and a descent by those moves from each new best assignment. */
function searchesOver(moves: Neighborhood): PortfolioMember[] {
  checkNeighborhood(moves, 'auto: moves');
  return [
    { procedure: firstImprovement(moves, { name: 'moves' }), claim: Claim.minor },
    {
      procedure: annealingWith(moves),
      follows: 'ifInfeasible',
      paysLate: true,
    },
  ];
}

// A model needs one of these, so each is loaded when it is first run.
const linearOf = (lineUp: LineUp): Procedure =>
  deferred(lineUp.name, async () => (await import('./linear-search.js')).linearSearch(lineUp));
const generalOf = (lineUp: LineUp): Procedure =>
  deferred(lineUp.name, async () => (await import('./general-search.js')).generalSearch(lineUp, linearOf));
