export * from './classes.js';
export type { Quota } from './constraints/cardinality.js';
export type { Automaton } from '@oneway/core';
export { Formula } from './expressions/formula.js';
export { ExactlyOne } from './implicit/exactly-one.js';
export { areWhole } from './base/settings.js';
export { spanOf } from './base/intervals.js';
export { CachedScores, LEAST_GAIN } from './blocks/linear/cached-scores.js';
export { LinearBlock } from './blocks/linear/linear-block.js';
export { priorityWeight, RowWeights, WHOLE_SHARE } from './blocks/linear/row-weights.js';
export {
  activityOf,
  FEASIBILITY_TOLERANCE,
  type Objective,
  objectiveAt,
  Rows,
  RowsBuilder,
  type SparseMatrix,
  toleranceOf,
  violationAt,
  violationOf,
} from './blocks/linear/rows.js';
export { toColumns } from './blocks/linear/columns.js';
export { isLibraryCodec } from './base/library-codec.js';
export { libraryCodecs } from './library-codecs.js';
export { StatefulConstraint, StatefulInvariant } from './base/stateful.js';
export { areEqual, ArrayPool } from './blocks/tables/array-pool.js';
export { type Costs, costsOf, GridCosts, type Listing } from './blocks/tables/costs.js';
export { axisLister, MOST_CELLS, isLookUp, valuesOver } from './blocks/tables/fusable.js';
export { type Axes, cellCount, fillGrid, leastOf, mostOf, stridesOf } from './blocks/tables/grid.js';
export { TableBlock } from './blocks/tables/table-block.js';
export { type TableNetwork, mostBeside, tableNetworkOf } from './blocks/tables/table-network.js';
export { ValueCosts } from './blocks/tables/value-costs.js';
export { Counters, type Expansion, IDENTITY, OBJECTIVE, type Penalty } from './blocks/counters/counters.js';
export type { UnaryFunction } from './blocks/counters/unary-function.js';
export { sumFilter } from './base/sum-filter.js';
export { CounterLayout } from './blocks/counters/counter-layout.js';
export { CounterNetwork } from './blocks/counters/counter-network.js';
export { DeltaTable, NO_COST } from './blocks/counters/delta-table.js';
export type { Prices } from './blocks/sequences/prices.js';
export { RowOptimizer } from './blocks/sequences/row-optimizer.js';
export type { UnfoldedRow } from './blocks/sequences/unfolded-row.js';
export { Pairs } from './blocks/counters/pairs.js';
export { Seams } from './blocks/counters/seams.js';
export { CollectionInvariant } from './base/collection-invariant.js';
export { LegCosts } from './collections/legs.js';
export { ComputedPathCost } from './collections/path-cost.js';
export { ComputedArrival, ComputedFinish, ComputedLateness } from './collections/timeline.js';
export { Fold } from './collections/fold.js';
export { Shift } from './collections/shift.js';
export { NO_DEADLINE } from './collections/timetable.js';
export { PathCost } from './collections/path-cost.js';
export { AXES, Distances, type Metric, metrics, type Rounding, roundings } from './collections/distances.js';
export { filterByHull } from './base/hull-filter.js';
