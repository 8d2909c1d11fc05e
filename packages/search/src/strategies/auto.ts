import { refuseUnknownOptions } from '@oneway/core';
import { checkList } from '@oneway/models';
import { deferred } from '../combinators/deferred.js';
import { exhaustIfSmall } from '../combinators/opening.js';
import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { checkMember } from '../combinators/portfolio.js';
import { type PartOptions, type Procedure, procedure, type ProcedureOrName } from '../framework/procedure.js';
import { wholeStrategies } from '../framework/strategy-names.js';
import { firstImprovement } from '../local/improvement.js';
import { checkNeighborhood, type Neighborhood } from '../neighborhoods/neighborhood.js';
import { annealingWith } from './on-demand.js';

/** What `without` takes: the members of `auto`, as a result's statistics call them, and its presolve. */
export const autoMembers = [
  'activityListSearch',
  'annealedRegions',
  'bolos',
  'boundAscent',
  'branchAndBound',
  'branchAndCut',
  'clauseLearning',
  'conflictWalk',
  'coreSearch',
  'depthFirstSearch',
  'deltaTabuSearch',
  'dispatch',
  'dive',
  'failFirst',
  'feasibilityPump',
  'fewerBins',
  'firstOrderRelaxation',
  'fixAndPropagate',
  'highsLns',
  'focusedSearch',
  'fragmentSearch',
  'inNaturalForm',
  'inZeroOneForm',
  'lagrangianRelaxation',
  'learningLns',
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
  'withoutObjective',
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
  const opening = [exhaustIfSmall()].filter(() => !without.includes('branchAndBound'));
  // A page whose model the opening settles never loads the portfolio.
  const rest = deferred(name, async () => (await import('./after-opening.js')).afterOpening(lineUp, opening, added));
  const strategy = procedure(
    name,
    function* (search) {
      try {
        for (const part of [...opening, rest]) yield* part.run(search);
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
