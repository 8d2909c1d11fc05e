export { type Assignment, readAssignment } from './assignment.js';
export { type Audit, type BuiltExample, catalog, type Example, problems } from './catalog/index.js';
export { checkFinite, checkList, checkNumber, checkWhole, show } from './checks.js';
export { compile, type Compiled, unfuse } from './compile.js';
export { Constraint } from './constraint.js';
export { asExpr, Expr, flatten, NodeExpr, type Operand, sum, Variable } from './expression.js';
export { FormBuilder } from './linear-form.js';
export type { ModelStore, Snapshot } from './model-store.js';
export { Model, type PreferOptions, type RequireOptions } from './model.js';
export { defineOneWay } from './oneway/define-one-way.js';
export type { DefinitionMode } from './oneway/equalities.js';
export {
  compose,
  defaultAssignment,
  type Problem,
  type Reduction,
  sameNodes,
  type SearchPhase,
  withinDomains,
} from './problem.js';
export { Solution } from './solution.js';
export { judge, type Verdict, type Violation } from './verdict.js';
export { type ChangeCost, replanOf, snapshotUnder } from './replan.js';
export { type Breach, explain, type Explanation, type Group } from './explain.js';
export { concede } from './concede.js';
export { objectiveOf, qualityOf, shapeOf, sizeOf, verifyInvariants } from './evaluate.js';
export { domainBound, greatestCommonDivisor, hasFreeRay, objectiveStep } from './objective-bounds.js';
export { Resolution } from './resolution.js';
export { linearize, nonlinearInvariant } from './linearize.js';
export { presolve } from './presolve/presolve.js';
export { restrict } from './presolve/rebuild.js';
export { BoundsEngine } from './propagation/bounds-engine.js';
export { classifyRows, RowKind } from './structure.js';
export { withObjectiveRow } from './propagation/objective-row.js';
export { withoutObjectiveCap } from './objective-cap.js';
export { checkInvariant, type CheckOptions } from './check-invariant.js';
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
export { cumulative, noOverlap } from './library/scheduling.js';
export { costTable, element, ifThenElse } from './library/selection.js';
export { atMostInWindow, circuit, inverse, minRunLength, regular, table } from './library/sequences.js';
export { harden } from './harden.js';
export { tabulate } from './tables/tabulate.js';
export { attach, integerRangeOf, rangeOf } from './library/operands.js';
export { defineExtremes } from './oneway/extremes.js';
export { withoutUnread } from './unread.js';
export { linearizeSwitches, type Switch, switchesOf } from './switches.js';
export { type Box, outlineOf } from './outline.js';
export { keepNumbers } from './keep-numbers.js';
export { ExpressionReader } from './expression-reader.js';
export { withOwnInvariants } from './own-invariants.js';
export { LARGEST_INT64 } from './no-bound.js';
