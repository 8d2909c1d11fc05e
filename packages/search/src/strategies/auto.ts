import { refuseUnknownOptions } from '@oneway/core';
import { checkList } from '@oneway/models';
import { exhaustIfSmall, headStart } from '../combinators/opening.js';
import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { checkMember, portfolio } from '../combinators/portfolio.js';
import { sequence } from '../combinators/sequence.js';
import { standingOf, type Traits, traitsOf } from '../combinators/traits.js';
import { type PartOptions, type Procedure, procedure, type ProcedureOrName } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { wholeStrategies } from '../framework/strategy-names.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { firstImprovement } from '../local/improvement.js';
import { withLeastViolation } from '../local/weighted/least-violation.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { onLinear } from '../lp/on-linear.js';
import { checkNeighborhood, type Neighborhood } from '../neighborhoods/neighborhood.js';
import { structuredMoves } from '../neighborhoods/structured-moves.js';
import { onLinearPart } from '../reductions/linear-part.js';
import { presolved, pruned, tabulated, uncapped, withDefinitions, withExtremes } from '../reductions/reduced.js';
import { withLinearSwitches } from '../reductions/switched.js';
import { collectionMembers } from './collection-members.js';
import { generalMembers } from './general-members.js';
import { linearMembers } from './linear-members.js';
import { tableMembers } from './table-members.js';

/** What `without` takes: the members of `auto`, as a result's statistics call them, and its presolve. */
export const autoMembers = [
  'annealedRegions',
  'bolos',
  'boundAscent',
  'branchAndBound',
  'clauseLearning',
  'conflictWalk',
  'coreSearch',
  'depthFirstSearch',
  'deltaTabuSearch',
  'dive',
  'failFirst',
  'focusedSearch',
  'fragmentSearch',
  'inNaturalForm',
  'inZeroOneForm',
  'lagrangianRelaxation',
  'linearRelaxation',
  'lns',
  'polishReals',
  'presolved',
  'pricedRowSearch',
  'probSat',
  'restartingSearch',
  'simulatedAnnealing',
  'tightenBottleneck',
  'variableDepthSearch',
  'variableNeighborhoodSearch',
  'weightedSearch',
  'wholeModel',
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
  const { opening, linear, general } = builtInSearches(name, without);
  const whole = (search: Search): Procedure => {
    const traits = traitsOf(search);
    const builtIn = traits.isLinear ? [linear] : [general, ...(traits.isMostlyLinear ? [onLinearPart(linear)] : [])];
    const members = builtIn.map((each) => ({
      procedure: each,
      claim: Claim.major / builtIn.length,
      follows: false,
      runsOnce: true,
    }));
    return members.length + added.length === 1 ? builtIn[0] : portfolio([...added, ...members], { name });
  };
  const parts = [...opening, pruned({ name, run: (search) => whole(search).run(search) })];
  const onCollections = portfolio(
    (search) => [
      ...added,
      ...collectionMembers(search).filter((member) => !without.some((own) => own === nameOf(member.procedure))),
    ],
    { name },
  );
  const strategy = procedure(
    name,
    function* (search) {
      try {
        for (const part of search.problem.collections ? [onCollections] : parts) yield* part.run(search);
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

const nameOf = (part: ProcedureOrName): string => (typeof part === 'string' ? part : part.name);
const setOf = (names: readonly string[]): Record<string, true> => Object.fromEntries(names.map((name) => [name, true]));

/** Annealing over the user's moves and the usual ones, and a descent by those moves from each new best assignment. */
function searchesOver(moves: Neighborhood): PortfolioMember[] {
  checkNeighborhood(moves, 'auto: moves');
  return [
    { procedure: firstImprovement(moves, { name: 'moves' }), claim: Claim.minor },
    {
      procedure: simulatedAnnealing(structuredMoves(moves), { name: 'moves' }),
      follows: 'ifInfeasible',
      paysLate: true,
    },
  ];
}

/** What `auto` runs first, then on a linear model, and on any other. */
function builtInSearches(
  name: string,
  without: readonly string[],
): { opening: Procedure[]; linear: Procedure; general: Procedure } {
  const isUsed = (part: ProcedureOrName): boolean => !without.includes(nameOf(part));
  const portfolioOf = (membersOf: (search: Search) => PortfolioMember[]): Procedure =>
    portfolio(
      (search) =>
        standingOf(search).isInfeasible
          ? [{ procedure: withDefinitions(withLeastViolation(weightedSearch())), runsOnce: true }]
          : membersOf(search).filter((member) => isUsed(member.procedure)),
      { name },
    );
  const linearWith = (membersOf: typeof linearMembers): Procedure => {
    const onRows = portfolioOf(membersOf);
    // After presolve, this is reached only if what solves the presolved problem misses a tolerance of the original.
    const asWritten = onLinear(name, undefined, (search) => onRows.run(search));
    const afterPresolve = presolved(onRows, { renumber: true });
    return isUsed(afterPresolve)
      ? sequence(...[headStart(weightedSearch())].filter(isUsed), uncapped(afterPresolve), afterPresolve, asWritten)
      : asWritten;
  };
  const linear = linearWith(linearMembers);
  // The natural form of a 0/1 form is the model itself, which other members search already.
  const derived = linearWith((search) =>
    linearMembers(search).filter(({ procedure }) => nameOf(procedure) !== 'inNaturalForm'),
  );
  const onGraph = withExtremes(portfolioOf((search) => generalMembers(search, derived)));
  const onTables = tabulated(
    portfolioOf((search) => tableMembers(search, derived)),
    { renumber: true, otherwise: onGraph },
  );
  // The searches over tables change one variable at a time, which suits neither a permutation nor a maximum.
  const suitsTables = ({ hasImplicitConstraints, hasBottleneck }: Traits): boolean =>
    !hasImplicitConstraints && !hasBottleneck;
  const general = sequence(withLinearSwitches(linear), {
    name,
    run: (search) => (suitsTables(traitsOf(search)) ? onTables : onGraph).run(search),
  });
  return { opening: [exhaustIfSmall()].filter(isUsed), linear, general };
}
