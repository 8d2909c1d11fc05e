export type { PartStatistics } from './framework/clock.js';
export type { Incumbent } from './framework/incumbent.js';
export type { Progress, SolveOptions } from './api/options.js';
export {
  limit,
  type PartOptions,
  type Procedure,
  procedure,
  type ProcedureOrName,
  type Run,
} from './framework/procedure.js';
export { weightedSearch } from './local/weighted/weighted-search.js';
export { Result, type Status } from './api/result.js';
export type { Search } from './framework/search.js';
export { solveStream, type Update } from './api/solve-stream.js';
export { importModel, importStrategy } from './runtime/modules.js';
export { solve, solveFrom } from './api/solve.js';
export { type Request, requestOf } from './api/request.js';
export { Solving } from './api/solving.js';
export { byVariable, findOf, Member } from './api/member.js';
export type { Executor, Find, Report } from './runtime/job.js';
export { focusedSearch } from './local/weighted/focused-search.js';
export { auto, type AutoMember, autoMembers, type AutoOptions } from './strategies/auto.js';
export { Claim, type PortfolioMember } from './combinators/portfolio-member.js';
export { type Standing, standingOf, type Traits, traitsOf } from './combinators/traits.js';
export { exhaustIfSmall, headStart } from './combinators/opening.js';
export { tightenBottleneck } from './reductions/bottleneck.js';
export { asClauses } from './reductions/clauses.js';
export { onLinearPart } from './reductions/linear-part.js';
export { learningLns, lns } from './lns/lns.js';
export { type StrategyName, strategyNames } from './framework/strategy-names.js';
export { ifFeasible } from './combinators/if-feasible.js';
export { iteratedLocalSearch, type IteratedLocalSearchOptions } from './combinators/iterated-local-search.js';
export { portfolio } from './combinators/portfolio.js';
export { repeat, type RepeatOptions } from './combinators/repeat.js';
export { restart, type RestartOptions } from './combinators/restart.js';
export { sequence } from './combinators/sequence.js';
export { branchAndBound } from './tree/branch-and-bound.js';
export { construct, type ConstructOptions } from './construction/construct.js';
export { randomStart, type RandomStartOptions } from './construction/random-start.js';
export { chain } from './neighborhoods/chain.js';
export { conflictOnly, randomConflictFlip } from './neighborhoods/conflict.js';
export { customMoves, type MoveWriter } from './neighborhoods/custom-moves.js';
export { filter } from './neighborhoods/filter.js';
export { flip, restrictedFlip } from './neighborhoods/flip.js';
export type { Moves, Neighborhood } from './neighborhoods/neighborhood.js';
export { focusedMoves, type FocusedMovesOptions } from './neighborhoods/implicit/focused-moves.js';
export { implicitMoves, type ImplicitMovesOptions } from './neighborhoods/implicit/implicit-moves.js';
export { withImplicitConstraints } from './neighborhoods/implicit/with-implicit-constraints.js';
export { sample } from './neighborhoods/sample.js';
export { shift } from './neighborhoods/shift.js';
export { swap } from './neighborhoods/swap.js';
export { choice, union } from './neighborhoods/union.js';
export { type AnnealingOptions, simulatedAnnealing } from './local/annealing/annealing.js';
export { bestImprovement, type BestImprovementOptions, firstImprovement } from './local/improvement.js';
export { lateAcceptance, type LateAcceptanceOptions } from './local/late-acceptance.js';
export { randomWalk } from './local/random-walk.js';
export { type TabuOptions, tabuSearch } from './local/tabu-search.js';
export { clauseLearning } from './tree/learning/clause-learning.js';
export { probSat } from './local/prob-sat.js';
export { type LargeNeighborhoodOptions, largeNeighborhoodSearch } from './lns/large-neighborhood-search.js';
export { connectedRows, crossover, wholeModel } from './lns/regions/regions.js';
export { type CoreOptions, coreSearch } from './lp/core-search.js';
export { branchAndCut } from './lp/branch-and-cut.js';
export { withoutObjective } from './reductions/without-objective.js';
export { dive } from './lp/rounding/dive.js';
export { lagrangianRelaxation } from './lp/estimates/lagrangian.js';
export { linearRelaxation } from './lp/linear-relaxation.js';
export { ejectionChain, propagatedFlip } from './neighborhoods/repairing.js';
export {
  presolved,
  pruned,
  uncapped,
  withExtremes,
  type TabulatedOptions,
  type ReductionOptions,
  tabulated,
  withDefinitions,
  withNarrowDomains,
} from './reductions/reduced.js';
export { leastViolation, withLeastViolation } from './local/weighted/least-violation.js';
export { failFirst } from './tree/fail-first.js';
export { HighsProblem, OPTIMAL } from './lp/highs/highs.js';
export { polishReals } from './lns/polish-reals.js';
export { bolos } from './local/bolos/bolos.js';
export type { BolosOptions } from './local/bolos/options.js';
export { asIntegerProgram } from './lp/integer-program.js';
export { rebounded } from './lp/rebounding.js';
export { reducedCostFixing } from './lp/reduced-cost-fixing.js';
export { leashed, roundedStart, type RoundingOptions } from './lp/rounding/rounding.js';
export type { WsatOptions } from './local/wsat/options.js';
export { wsat } from './local/wsat/wsat.js';
export { boundAscent } from './tree/bound-ascent.js';
export { type VariableDepthOptions, variableDepthSearch } from './local/variable-depth/variable-depth.js';
export { limitedDiscrepancy, type LimitedDiscrepancyOptions } from './lns/limited-discrepancy.js';
export { conflictVariables, connectedVariables } from './lns/regions/conflict-regions.js';
export {
  type Rebuilder,
  type Region,
  relaxAndRebuild,
  type RelaxAndRebuildOptions,
  type Round,
} from './lns/relax-and-rebuild.js';
export { adaptiveSize, type AdaptiveSizeOptions, fixedShare, growingSize, type SizeRule } from './lns/sizes.js';
export { type SubProblemOptions, subProblemSearch } from './lns/sub-problem.js';
export { treeRebuild } from './lns/tree-rebuild.js';
export { annealedRegions, aroundCostlyTable, basinHopping } from './local/tables/annealed-regions.js';
export { conflictWalk } from './local/tables/conflict-walk.js';
export { fragments } from './lns/regions/fragments.js';
export { type VariableNeighborhoodOptions, variableNeighborhoodSearch } from './lns/variable-neighborhood-search.js';
export { ForwardChecker } from './lns/forward-checker.js';
export {
  type DepthFirstOptions,
  depthFirstSearch,
  restartingSearch,
  type TreeSearchOptions,
} from './tree/complete-search.js';
export { fragmentSearch } from './lns/fragment-search.js';
export { type Branching, branchOn, type BranchOptions } from './tree/branching.js';
export { type Decision, type ValueRule, valueRules, type VariableRule, variableRules } from './tree/rules.js';
export type { Tree } from './tree/tree.js';
export { firstCustom } from './api/sources.js';
export { inZeroOneForm, type ZeroOneOptions } from './lp/in-zero-one-form.js';
export { inNaturalForm, type NaturalFormOptions } from './reductions/in-natural-form.js';
export { withLinearSwitches } from './reductions/switched.js';
export { adaptiveChoice } from './neighborhoods/adaptive-choice.js';
export type { Lists } from './neighborhoods/drawn.js';
export { fillStretch, moveStretch, reverseStretch, swapBetweenRows, swapStretches } from './neighborhoods/stretches.js';
export { changeTogether, swapInGroups, swapTogether } from './neighborhoods/together.js';
export { deltaTabuSearch } from './local/delta-tabu/delta-tabu-search.js';
export { pricedRowSearch } from './local/priced-row-search.js';
export { rebuildRow } from './neighborhoods/rebuild-row.js';
export { tourSearch } from './local/tour/tour-search.js';
export { relocateTied } from './neighborhoods/collections/tied-moves.js';
export { kempeChains } from './neighborhoods/kempe-chains.js';
export { structuredMoves } from './neighborhoods/structured-moves.js';
export { longReversals } from './neighborhoods/long-reversals.js';
export {
  addToSet,
  dropFromSet,
  emptyOneSet,
  exchangeBetweenSets,
  moveToSet,
  replaceInSet,
  setMoves,
  swapBetweenSets,
} from './neighborhoods/collections/set-moves.js';
export { deferred } from './combinators/deferred.js';
export {
  crossExchange,
  dropItem,
  exchange,
  insertItem,
  listMoves,
  orOpt,
  relocate,
  replaceItem,
  twoOpt,
  twoOptStar,
} from './neighborhoods/collections/list-moves.js';
export { cheapestInsertion, regretInsertion } from './routing/construction.js';
export { withFixedCollections } from './reductions/fixed-collections.js';
export { placeItem } from './neighborhoods/collections/place-item.js';
export {
  greedyRepair,
  type GreedyRepairOptions,
  type InsertionRule,
  type RegretOptions,
  regretRepair,
} from './routing/insertion-rules.js';
export type { Plan } from './routing/plan.js';
export {
  randomRemoval,
  relatedRemoval,
  type RemovalOptions,
  type RemovalRule,
  routeRemoval,
  stringRemoval,
} from './routing/removal-rules.js';
export { ruinAndRecreate, type RuinAndRecreateOptions } from './routing/ruin-and-recreate.js';
export { fewerBins } from './packing/fewer-bins.js';
export { findTaskNetwork, taskNetworkOf } from './scheduling/network/find-network.js';
export {
  ANY_MODE,
  lagOf,
  type Makespan,
  type Mode,
  type Precedence,
  type Task,
  type TaskResource,
  type Use,
  readSchedule,
  type Schedule,
  type TaskNetwork,
  writeSchedule,
} from './scheduling/network/task-network.js';
export { listByPriority } from './scheduling/serial/activity-list.js';
export { dispatch, type DispatchOptions } from './scheduling/serial/dispatch.js';
export type { DispatchedTask, DispatchingRule } from './scheduling/serial/dispatching-rules.js';
export { emptySchedule, SerialScheduler } from './scheduling/serial/serial-scheduler.js';
export { activityListSearch } from './scheduling/serial/activity-list-search.js';
export { ForwardBackward } from './scheduling/serial/forward-backward.js';
export { makespanBound } from './scheduling/makespan-bound.js';
export { PrecedenceGraph } from './scheduling/shop/precedence-graph.js';
export { criticalBlockMoves, machineMoves } from './scheduling/shop/shop-moves.js';
export { shopSearch } from './scheduling/shop/shop-search.js';
export {
  partialOrderRebuild,
  partialOrderSearch,
  randomTasks,
  resourceTasks,
  timeWindow,
} from './scheduling/costs/partial-order-search.js';
export { scheduleAnnealing } from './scheduling/costs/schedule-annealing.js';
export { relativeGap, type ResultJson } from './api/result.js';
export { searchTimeOf } from './api/limits.js';
export { type ConflictOptions, diagnosisOf, findConflict } from './api/find-conflict.js';
export type { Conflict } from './conflict/diagnose.js';
export { feasibilityPump } from './lp/rounding/feasibility-pump.js';
export { firstOrderRelaxation } from './lp/estimates/first-order.js';
export { fixAndPropagate } from './lp/rounding/fix-and-propagate.js';
export { proximity, rens, rins } from './lns/regions/relaxation-regions.js';
export { rowBlocks, stretch, usedVariables } from './lns/regions/structure-regions.js';
