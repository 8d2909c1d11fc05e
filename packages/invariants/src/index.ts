export { AllDifferent } from './constraints/all-different.js';
export { BinPacking } from './constraints/bin-packing.js';
export { Cardinality, type Quota } from './constraints/cardinality.js';
export { Circuit } from './constraints/circuit.js';
export { Cumulative } from './scheduling/cumulative.js';
export { EQViolation } from './constraints/eq-violation.js';
export { Inverse } from './constraints/inverse.js';
export { LEQViolation } from './constraints/leq-violation.js';
export { NEViolation } from './constraints/ne-violation.js';
export { NoOverlap } from './scheduling/no-overlap.js';
export { type Automaton, Regular } from './constraints/regular.js';
export { RunLength } from './constraints/run-length.js';
export { Table } from './constraints/table.js';
export { Window } from './constraints/window.js';
export { CostTable } from './expressions/cost-table.js';
export { Count } from './expressions/count.js';
export { Distinct } from './expressions/distinct.js';
export { Element } from './expressions/element.js';
export { Extremum } from './expressions/extremum.js';
export { Formula } from './expressions/formula.js';
export { Lookup } from './expressions/lookup.js';
export { PiecewiseLinear } from './expressions/piecewise-linear.js';
export { Power } from './expressions/power.js';
export { Product } from './expressions/product.js';
export { Quotient } from './expressions/quotient.js';
export { Remainder } from './expressions/remainder.js';
export { Sum } from './expressions/sum.js';
export { spanOf } from './base/intervals.js';
export { CachedScores, LEAST_GAIN } from './blocks/linear/cached-scores.js';
export { LinearBlock } from './blocks/linear/linear-block.js';
export { priorityWeight, RowWeights } from './blocks/linear/row-weights.js';
export {
  activityOf,
  FEASIBILITY_TOLERANCE,
  type Objective,
  objectiveAt,
  Rows,
  RowsBuilder,
  type SparseMatrix,
  toColumns,
  toleranceOf,
  violationAt,
  violationOf,
} from './blocks/linear/rows.js';
export { Indicator } from './constraints/indicator.js';
export { SemiContinuous } from './constraints/semi-continuous.js';
export { isBuiltIn, type Kind, kindOf, kinds, type Settings } from './base/built-in.js';
export { ArrayPool } from './blocks/tables/array-pool.js';
export { type CostEntry, type Costs, costsOf, GridCosts, type Listing } from './blocks/tables/costs.js';
export { axisLister, MOST_CELLS, valuesOver } from './blocks/tables/fusable.js';
export { type Axes, cellCount, fillGrid, leastOf, mostOf, stridesOf } from './blocks/tables/grid.js';
export { TableBlock } from './blocks/tables/table-block.js';
export { type TableNetwork, tableNetworkOf } from './blocks/tables/table-network.js';
export { ValueCosts } from './blocks/tables/value-costs.js';
export { AtMost } from './expressions/at-most.js';
export { Counters, IDENTITY, OBJECTIVE, type Penalty } from './blocks/counters/counters.js';
export type { UnaryFunction } from './blocks/counters/unary-function.js';
export { sumFilter } from './base/sum-filter.js';
