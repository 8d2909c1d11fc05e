import type { Block, Bypass } from './block.js';
import { type DependencyGraph, UNRANKED } from '../graph/dependency-graph.js';
import type { Domains } from '../variables/domains.js';
import { IndexSet } from '../collections/index-set.js';
import { ChangeLog } from './change-log.js';
import type { Ledger } from './ledger.js';
import type { Meter } from './meter.js';
import { Move } from '../variables/move.js';
import { QUEUE_CAPACITY } from '../propagation/propagation-queues.js';
import { type Lease, Propagator } from '../propagation/propagator.js';
import type { Quality } from './quality.js';

/** A running total is computed afresh once the magnitudes that passed through it are this many times its own. */
const WEAR_LIMIT = 1e5;

/** What a `State` is made of. The block reads the same `values`. */
export interface StateParts {
  readonly domains: Domains;
  readonly graph: DependencyGraph;
  readonly block: Block;
  readonly values: Float64Array;
  readonly meter: Meter;
  readonly lease: Lease;
  readonly queueCapacity?: number;
}

/** An assignment with everything that follows from it kept current. A search probes moves on it, and commits some. */
export class State {
  /** The value of every variable and invariant, by `index`. Read it; change it through moves. */
  readonly values: Float64Array;
  /** The `index` of every variable that a move may assign: those that are neither fixed nor defined by others. */
  readonly variables: Int32Array;
  /** The values that each variable may take. */
  readonly domains: Domains;
  /** The quality of the assignment. */
  readonly quality: Quality;
  /** What the last probed move would add to the quality. */
  readonly delta: Quality;
  /** The hard constraints that are violated. */
  readonly violated: IndexSet;
  /** The soft constraints that are violated. */
  readonly unmet: IndexSet;
  /** The variables that have changed lately. */
  readonly changes = new ChangeLog();

  /** @internal */
  readonly graph: DependencyGraph;
  /** @internal */
  readonly block: Block;
  /** @internal */
  readonly ledger: Ledger;
  /** @internal 1 for each node whose changes reach the rows through the graph. */
  readonly tangled: Uint8Array;
  /** @internal */
  readonly propagator: Propagator;
  /** @internal The nodes that have changed since its owner last cleared it. */
  readonly journal: IndexSet;

  /** Grows with every change of the assignment, so that what is derived from it can tell when it is stale. */
  version = 0;

  private readonly meter: Meter;
  private readonly bypass: Bypass | undefined;
  /** `tangled`, less the variables that the bypass covers. */
  private readonly needsGraph: Uint8Array;
  private readonly movable: Uint8Array;
  private readonly wear: Float64Array;
  private readonly nodeWear: Float64Array;
  private readonly single = new Move();

  /** @internal */
  constructor({ domains, graph, block, values, meter, lease, queueCapacity = QUEUE_CAPACITY }: StateParts) {
    this.values = values;
    this.domains = domains;
    this.graph = graph;
    this.block = block;
    this.meter = meter;
    this.ledger = block.ledger;
    this.quality = block.ledger.quality;
    this.violated = block.ledger.violated;
    this.unmet = block.ledger.unmet;
    this.delta = new Float64Array(this.quality.length);
    this.wear = new Float64Array(this.quality.length);
    this.nodeWear = new Float64Array(graph.definitions.length === 0 ? 0 : graph.nodeCount);
    this.journal = new IndexSet(graph.nodeCount);
    this.tangled = graph.markTangled();
    const bypass = (this.bypass = block.bypass);
    this.needsGraph = bypass ? this.tangled.map((is, node) => is & ~bypass.covers[node]) : this.tangled;
    this.propagator = new Propagator(graph, values, meter, lease, queueCapacity);
    this.movable = new Uint8Array(graph.nodeCount);
    const variables = new Int32Array(graph.nodeCount);
    let count = 0;
    for (let node = 0; node < graph.nodeCount; node++) {
      if (graph.rankOf[node] !== UNRANKED || domains.lower[node] === domains.upper[node]) continue;
      this.movable[node] = 1;
      variables[count++] = node;
    }
    this.variables = variables.subarray(0, count);
    this.reset(values);
  }

  /** Whether every hard constraint holds. */
  get feasible(): boolean {
    return this.violated.size === 0;
  }

  /** Whether a move may assign this variable. */
  isMovable(variable: number): boolean {
    return this.movable[variable] === 1;
  }

  /** Sets `delta` to the change of quality that the move would make. False when an invariant disallows the move. */
  probe(move: Move): boolean {
    const variable = move.variables[0];
    return move.size === 1 && this.needsGraph[variable] === 0
      ? this.probeFused(variable, move.values[0])
      : this.probeThroughGraph(move);
  }

  /** `probe` for the move that assigns one variable. */
  probeOne(variable: number, value: number): boolean {
    return this.needsGraph[variable] === 0
      ? this.probeFused(variable, value)
      : this.probeThroughGraph(this.single.set(variable, value));
  }

  /** @internal Makes the move. False, and nothing changes, when an invariant disallows it. */
  commit(move: Move): boolean {
    const { propagator } = this;
    if (move.size === 1 && this.bypass?.covers[move.variables[0]] === 1)
      return this.commitOne(move.variables[0], move.values[0]);
    if (!propagator.propagate(move)) {
      propagator.discard();
      return false;
    }
    propagator.accept();
    let isWorn = false;
    for (let i = 0; i < propagator.changedCount; i++) {
      const node = propagator.changed[i];
      if (this.movable[node] === 0 && this.domains.integer[node] === 0 && this.wearsOut(node)) isWorn = true;
      this.store(node, propagator.next[node]);
    }
    if (isWorn) this.reset(this.values);
    else this.settle();
    return true;
  }

  /** @internal `commit` for the move that assigns one variable. */
  commitOne(variable: number, value: number): boolean {
    const { bypass } = this;
    const isCovered = bypass !== undefined && bypass.covers[variable] === 1;
    if (!isCovered && (this.tangled[variable] === 1 || this.graph.hasDependents(variable)))
      return this.commit(this.single.set(variable, value));
    this.propagator.next[variable] = value;
    this.store(variable, value);
    if (isCovered) this.followBypass(bypass, variable);
    this.settle();
    return true;
  }

  /** @internal Takes the variables' values from a whole assignment, and recomputes all else. */
  reset(assignment: ArrayLike<number>): void {
    for (let i = 0; i < this.variables.length; i++) this.values[this.variables[i]] = assignment[this.variables[i]];
    this.version++;
    this.changes.forget();
    this.propagator.reset();
    this.block.reset();
    this.nodeWear.fill(0);
    for (let node = 0; node < this.values.length; node++) this.journal.add(node);
    this.recount();
  }

  private probeFused(variable: number, value: number): true {
    this.clearDelta();
    this.block.probeOne(variable, value - this.values[variable], this.delta);
    return true;
  }

  private probeThroughGraph(move: Move): boolean {
    const allowed = this.propagator.propagate(move);
    this.clearDelta();
    if (allowed) this.block.probe(this.propagator, this.delta);
    this.propagator.discard();
    return allowed;
  }

  private followBypass(bypass: Bypass, variable: number): void {
    const { start, target } = bypass.arcs;
    for (let arc = start[variable], end = start[variable + 1]; arc < end; arc++) {
      const node = bypass.node[target[arc]];
      const value = bypass.valueAt(target[arc]);
      if (value !== this.values[node]) this.store(node, (this.propagator.next[node] = value));
    }
  }

  private store(node: number, value: number): void {
    const from = this.values[node];
    if (from === value) return;
    this.values[node] = value;
    this.journal.add(node);
    if (this.movable[node] === 1) this.changes.add(node);
    this.block.commit(node, from);
  }

  /** An incremental invariant's fractional value gathers rounding errors in step with its past magnitudes. */
  private wearsOut(node: number): boolean {
    this.nodeWear[node] += Math.abs(this.values[node]);
    return this.nodeWear[node] > WEAR_LIMIT * (Math.abs(this.propagator.next[node]) + 100);
  }

  private clearDelta(): void {
    const { delta } = this;
    for (let level = delta.length - 1; level >= 0; level--) delta[level] = 0;
  }

  /** Keeps rounding errors in the running totals far below what a comparison of qualities notices. */
  private settle(): void {
    const { quality, wear } = this;
    this.version++;
    for (let level = 0; level < quality.length; level++) {
      if (level > 0 && this.violated.size === 0) quality[level] = 0;
      const magnitude = Math.abs(quality[level]);
      if ((wear[level] += magnitude) > WEAR_LIMIT * (magnitude + 10)) this.recount();
    }
  }

  private recount(): void {
    this.ledger.recount(this.block.objective());
    this.wear.fill(0);
    this.meter.work += this.values.length;
  }
}
