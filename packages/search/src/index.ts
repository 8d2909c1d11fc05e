export type { PartStatistics } from './clock.js';
export type { Incumbent } from './incumbent.js';
export type { SolveOptions } from './options.js';
export { limit, type PartOptions, type Procedure, procedure, type Run } from './procedure.js';
export { weightedSearch } from './procedures/weighted/weighted-search.js';
export type { Progress } from './progress.js';
export { Result, type Status } from './result.js';
export type { Search } from './search.js';
export { solveStream, type Update } from './solve-stream.js';
export { importModel } from './modules.js';
export { solve, solveFrom } from './solve.js';
export { Solving, type Team } from './solving.js';
export { byVariable, findOf, Member } from './member.js';
export type { Find, Report } from './job.js';
export { autoWithout } from './strategies/named.js';
export { type StrategyName, strategyNames } from './strategies/names.js';
export { ifFeasible } from './combinators/if-feasible.js';
export { iteratedLocalSearch, type IteratedLocalSearchOptions } from './combinators/iterated-local-search.js';
export { portfolio } from './combinators/portfolio.js';
export { repeat, type RepeatOptions } from './combinators/repeat.js';
export { restart, type RestartOptions } from './combinators/restart.js';
export { sequence } from './combinators/sequence.js';
export { branchAndBound } from './construction/branch-and-bound.js';
export { construct, type ConstructOptions } from './construction/construct.js';
export { randomStart, type RandomStartOptions } from './construction/random-start.js';
export { chain } from './neighborhoods/chain.js';
export { conflictOnly, randomConflictFlip } from './neighborhoods/conflict.js';
export { customMoves, type MoveWriter } from './neighborhoods/custom-moves.js';
export { filter } from './neighborhoods/filter.js';
export { flip, restrictedFlip } from './neighborhoods/flip.js';
export type { Moves, Neighborhood } from './neighborhoods/neighborhood.js';
export { sample } from './neighborhoods/sample.js';
export { shift } from './neighborhoods/shift.js';
export { swap } from './neighborhoods/swap.js';
export { choice, union } from './neighborhoods/union.js';
export { type AnnealingOptions, simulatedAnnealing } from './procedures/annealing.js';
export { bestImprovement, type BestImprovementOptions, firstImprovement } from './procedures/improvement.js';
export { lateAcceptance, type LateAcceptanceOptions } from './procedures/late-acceptance.js';
export { randomWalk } from './procedures/random-walk.js';
export { type TabuOptions, tabuSearch } from './procedures/tabu-search.js';
export { clauseLearning } from './clauses/clause-learning.js';
export { probSat } from './clauses/prob-sat.js';
export {
  type LargeNeighborhoodOptions,
  largeNeighborhoodSearch,
} from './large-neighborhoods/large-neighborhood-search.js';
export { connectedRows, crossover, type Region, rens, rins, wholeModel } from './large-neighborhoods/regions.js';
export { type CoreOptions, coreSearch } from './lp/core-search.js';
export { dive } from './lp/dive.js';
export { lagrangianRelaxation } from './lp/lagrangian.js';
export { linearRelaxation } from './lp/linear-relaxation.js';
export { ejectionChain, propagatedFlip } from './neighborhoods/repairing.js';
export { presolved, type ReductionOptions } from './strategies/reduced.js';
export { leastViolation } from './strategies/weighted.js';
export { failFirst } from './construction/fail-first.js';
export { HighsProblem, OPTIMAL } from './lp/highs.js';
export { polishReals } from './large-neighborhoods/polish-reals.js';
export { bolos } from './bolos/bolos.js';
export type { BolosOptions } from './bolos/options.js';
export { asIntegerProgram } from './lp/integer-program.js';
export { rebounded } from './lp/rebounding.js';
export { reducedCostFixing } from './lp/reduced-cost-fixing.js';
export { leashed, roundedStart, type RoundingOptions } from './lp/rounding.js';
export type { WsatOptions } from './wsat/options.js';
export { wsat } from './wsat/wsat.js';
export { boundAscent } from './construction/bound-ascent.js';
export { tabulated } from './strategies/reduced.js';
export { type VariableDepthOptions, variableDepthSearch } from './variable-depth/variable-depth.js';
export { limitedDiscrepancy, type LimitedDiscrepancyOptions } from './vns/limited-discrepancy.js';
export { conflictVariables, connectedVariables } from './vns/relaxing.js';
export {
  fixedShare,
  growingSize,
  type Rebuilder,
  type SizeRule,
  type VariableNeighborhoodOptions,
  variableNeighborhoodSearch,
} from './vns/variable-neighborhood-search.js';
export { ForwardChecker } from './vns/forward-checker.js';
export { advisedSearch, restartingSearch } from './finite-domain/complete-search.js';
export { fragmentSearch } from './finite-domain/fragment-search.js';
export { suitsFilters } from './finite-domain/translate.js';
export { firstCustom } from './threads/sources.js';
