export type { Block, Bypass, Changes } from './state/block.js';
export {
  type Definition,
  evaluateDefinition,
  sharedItemsOf,
  gatherInputs,
  type InputKind,
  type ItemsOf,
  listInputs,
  NO_NODE,
  rangeOfView,
  PlainViews,
} from './invariant/definition.js';
export { remember } from './collections/remember.js';
export { ListMap } from './collections/list-map.js';
export { DependencyGraph, ranksOf, sortTopologically, UNRANKED } from './graph/dependency-graph.js';
export { buildDigraph, type Digraph, transpose } from './graph/digraph.js';
export { Domains, firstAtLeast, WIDEST_HORIZON } from './variables/domains.js';
export { blameInvariant, InputError, InvariantError } from './invariant/errors.js';
export { Growable } from './collections/growable.js';
export { IndexSet } from './collections/index-set.js';
export { DISALLOWED, Invariant, isAdded } from './invariant/invariant.js';
export { DISTANCE, EXCESS, type Kernel, kernel, MATCH, STEP, TALLY, TOTAL } from './invariant/kernel.js';
export { Ledger } from './state/ledger.js';
export { SOFT } from './state/level.js';
export type { Meter } from './state/meter.js';
export { type Assignable, type Editable, Move, type Reader } from './variables/move.js';
export { type OptionNames, refuseUnknownOptions, warnOfUnknownOptions } from './diagnostics/option-names.js';
export type { Lease, Propagator } from './propagation/propagator.js';
export {
  compareQuality,
  compareValues,
  decidingLevel,
  improves,
  type Quality,
  totalViolation,
} from './state/quality.js';
export { Random } from './collections/random.js';
export { State, type StateParts } from './state/state.js';
export { stronglyConnectedComponents } from './graph/tarjan.js';
export { warn } from './diagnostics/warn.js';
export type { DomainEvent, DomainStore, Filter, Filtering, Hull, Reasons, View } from './invariant/domain-store.js';
export type { Expander, Expression, Input, Interval, LinearMeaning, Term } from './invariant/expander.js';
export {
  type Codec,
  codecOf,
  codecOfClass,
  type Decoding,
  defineCodec,
  type InvariantClass,
  type Settings,
  settingsForFile,
} from './invariant/codec.js';
export type {
  ImplicitConstraint,
  ImplicitMove,
  MoveContext,
  Resource,
  StateView,
} from './invariant/implicit-constraint.js';
export type { ChangeLog } from './state/change-log.js';
export type { Blame, Network } from './state/network.js';
export { blamedInputs, suspectedInput } from './invariant/blame.js';
export type { Automaton } from './invariant/automaton.js';
export { Collection, Family, type SummaryKind } from './variables/collection.js';
export { Summary } from './variables/summary.js';
export { Edit, Piece } from './variables/edit.js';
export {
  CELL_NODES,
  type CollectionDomain,
  END_OF_CHAIN,
  type Items,
  NONE,
  type Pool,
  readItems,
  writeItems,
} from './variables/items.js';
export type { Legs, PathCosts } from './invariant/path-costs.js';
export { type ConstraintWeights, PRIORITY_FACTOR } from './state/constraint-weights.js';
export type { PackingRule } from './invariant/packing-rule.js';
export type { Alternatives, IntervalViews } from './invariant/implicit-constraint.js';
