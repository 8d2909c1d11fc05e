import type { Digraph } from '../graph/digraph.js';
import type { ConstraintWeights } from './constraint-weights.js';
import type { Ledger } from './ledger.js';
import type { Propagator } from '../propagation/propagator.js';
import type { Quality } from './quality.js';

/** The nodes that a move changes, and their values after it. */
export type Changes = Pick<Propagator, 'changed' | 'changedCount' | 'next'>;

/** Invariants of variables alone that a block computes itself, so that a move of one variable need not visit them. */
export interface Bypass {
  /** 1 for each variable that no other invariant reads. `probeOne` counts what its change does through these. */
  readonly covers: Uint8Array;
  /** From each variable to those of these invariants that read it. */
  readonly arcs: Digraph;
  /** The node of each of them. */
  readonly node: Int32Array;
  /** The value of one of them, as of the last `commit` of a variable. */
  valueAt(invariant: number): number;
}

/** The last layer of the graph, fused into arrays: it turns the nodes' values into violations and an objective. */
export interface Block {
  readonly ledger: Ledger;
  /** From each constraint to the nodes that it reads. */
  readonly scopes: Digraph;
  readonly bypass?: Bypass;
  /** Recomputes everything from the nodes' values. */
  reset(): void;
  /** The objective from scratch, without the soft constraints. */
  objective(): number;
  /** Adds to `delta` what changing one node by `change` would do to the quality. */
  probeOne(node: number, change: number, delta: Quality): void;
  /** The same for any number of nodes. */
  probe(changes: Changes, delta: Quality): void;
  /** `probe`, which also returns what the move adds to the weighted violation. A state with lists or sets needs it. */
  weigh?(changes: Changes, delta: Quality, weights: ConstraintWeights): number;
  /** Catches up with a node whose value has just changed from `from`. */
  commit(node: number, from: number): void;
}
