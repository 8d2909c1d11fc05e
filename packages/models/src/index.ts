export { readAssignment } from './solution/assignment.js';
export { hintOf, writePlan } from './solution/repair-plan.js';
export { checkFinite, checkList, checkNumber, checkWhole, MOST_ITEMS, show } from './model/checks.js';
export { compile, type Compiled, unfuse } from './problem/compile.js';
export { asExpr, Constraint, Expr, flatten, NodeExpr, type Operand, sum, Variable } from './model/expression.js';
export type { EnumExpr, EnumVariable, LabelOf } from './model/expression.js';
export type { Shape, Shaped } from './model/shape.js';
export { listLabels } from './model/labels.js';
export { FormBuilder } from './model/linear-form.js';
export type { FormerVariables, ModelStore, Snapshot } from './model/model-store.js';
export {
  type Assignment,
  type DefineOptions,
  Model,
  type ObjectiveOptions,
  type PreferOptions,
  type RequireOptions,
  Solution,
} from './model/model.js';
export { defineOneWay } from './reductions/definitions/define-one-way.js';
export type { DefinitionMode } from './reductions/definitions/equalities.js';
export {
  compose,
  defaultAssignment,
  type Problem,
  type Rank,
  type Reduction,
  sameNodes,
  type SearchPhase,
  withinDomains,
} from './problem/problem.js';
export { judge, type Verdict, type Violation } from './solution/verdict.js';
export { type ChangeCost, replanOf, snapshotUnder } from './solution/replan.js';
export type { Pin } from './solution/pins.js';
export { type Breach, explain, type Explanation, type Group } from './diagnostics/explain.js';
export { concede } from './reductions/concede.js';
export { objectiveOf, qualityOf, shapeOf, sizeOf, verifyInvariants } from './problem/evaluate.js';
export { domainBound, hasFreeRay, objectiveStep } from './problem/objective-bounds.js';
export { valueOfRank } from './problem/ranks.js';
export { type Blend, blendOf, withBlend } from './reductions/ranks/blend.js';
export { withCaps } from './reductions/ranks/caps.js';
export { RankScale } from './reductions/ranks/rank-scale.js';
export { Resolution } from './problem/resolution.js';
export { linearize, linearizeIntegerSums, nonlinearInvariant } from './reductions/linearize.js';
export { presolve, type PresolveOptions } from './reductions/presolve/presolve.js';
export { restrict } from './reductions/presolve/rebuild.js';
export { Store } from './propagation/store.js';
export { rowsBehind } from './propagation/rows-behind.js';
export { viewOf } from './propagation/invariant-filters.js';
export { classifyRows, RowKind } from './problem/structure.js';
export { withObjectiveRow } from './propagation/objective-row.js';
export { feasibilityProblem } from './reductions/feasibility-problem.js';
export { withoutObjectiveCap } from './reductions/objective-cap.js';
export { checkInvariant, type CheckOptions } from './diagnostics/check-invariant.js';
export { abs, div, max, min, mod, piecewiseLinear, pow, product } from './library/arithmetic.js';
export {
  allDifferent,
  type BinLimits,
  binLoads,
  binPacking,
  count,
  countDistinct,
  globalCardinality,
} from './library/counting.js';
export { and, type Condition, implies, not, or, xor } from './library/logic.js';
export { cumulative, diffn, type DiffnOptions, noOverlap } from './library/scheduling.js';
export { costTable, element, ifThenElse } from './library/selection.js';
export {
  atMostInWindow,
  circuit,
  inverse,
  minRunLength,
  regular,
  slidingSum,
  subcircuit,
  table,
} from './library/sequences.js';
export { costRegular, type CostAutomaton, type CostRegular } from './library/cost-regular.js';
export { lexChain, lexLess, lexLessOrEqual, valuePrecedence } from './library/ordering.js';
export { harden } from './reductions/harden.js';
export { decompose } from './reductions/decomposition/decompose.js';
export { tabulate } from './reductions/tabulation/tabulate.js';
export { attach, integerRangeOf, rangeOf } from './library/operands.js';
export { defineExtremes } from './reductions/definitions/extremes.js';
export { withoutUnread } from './reductions/unread.js';
export { linearizeSwitches, type Switch, switchesOf } from './reductions/switches.js';
export { type Box, outlineOf } from './diagnostics/outline.js';
export { keepNumbers } from './reductions/keep-numbers.js';
export { ExpressionReader } from './model/expression-reader.js';
export { withOwnInvariants } from './problem/own-invariants.js';
export { LARGEST_INT64 } from './model/no-bound.js';
export { expand } from './reductions/expansion/expand.js';
export { type ZeroOneForm, zeroOneForm } from './reductions/zero-one/zero-one-form.js';
export { completeValues, counterLayoutOf, pairsOf } from './problem/fuse.js';
export { type Arrangement, arrangementOf } from './problem/arrangement.js';
export { naturalForm } from './reductions/natural/natural-form.js';
export { CollectionVariable, ListVariable, type PathOptions, SetVariable } from './model/collection-variable.js';
export { type LegCost, universeOf } from './model/item-data.js';
export { freeScalarsOf, holdCollections } from './reductions/hold-collections.js';
export { Timeline, type TimelineOptions } from './model/timeline.js';
export { disjoint, holderOf, partition, visitsInOrder } from './library/collections.js';
export { type DistanceOptions, distances } from './library/distances.js';
export { type IntervalOptions, IntervalVariable } from './model/interval-variable.js';
export { alternative, type NoOverlapOptions } from './library/scheduling.js';
export type { SolutionJson } from './solution/evaluation.js';
export { partOf } from './reductions/part.js';
export { type Alternative, alternatives, type AlternativesOptions } from './diagnostics/alternatives.js';
export { countLocks, type Locks } from './problem/locks.js';
export { type LearningListener, LearningStore } from './propagation/learning/learning-store.js';
export type { Premises } from './propagation/learning/premises.js';
export { HOLE, LOWER, UPPER } from './propagation/trail.js';
