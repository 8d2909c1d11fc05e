import type { Block, Bypass } from './block.js';
import { type DependencyGraph, UNRANKED } from '../graph/dependency-graph.js';
import type { Domains } from '../variables/domains.js';
import { IndexSet } from '../collections/index-set.js';
import { ChangeLog } from './change-log.js';
import { Collections } from './collections.js';
import type { Family } from '../variables/collection.js';
import type { CollectionDomain } from '../variables/items.js';
import type { Ledger } from './ledger.js';
import type { Network } from './network.js';
import type { Meter } from './meter.js';
import { Move } from '../variables/move.js';
import { QUEUE_CAPACITY } from '../propagation/propagation-queues.js';
import { type Lease, Propagator } from '../propagation/propagator.js';
import type { Quality } from './quality.js';
import { ConstraintWeights, PRIORITY_FACTOR } from './constraint-weights.js';

/** A running total is computed afresh once the magnitudes that passed through it are this many times its own. */
const DRIFT_LIMIT = 1e5;

/** What a `State` is made of. The block reads the same `values`. */
export interface StateParts {
  readonly domains: Domains;
  readonly graph: DependencyGraph;
  readonly block: Block;
  readonly values: Float64Array;
  readonly meter: Meter;
  readonly lease: Lease;
  readonly collections?: readonly CollectionDomain[];
  readonly queueCapacity?: number;
  /** Makes the network that it starts on, which saves evaluating the graph. */
  readonly networkOf?: (state: State) => Network;
}

/** An assignment with everything that follows from it kept current. A search probes moves on it, and commits some. */
export class State {
  /** The value of every variable, by `index`. Read it; change it through moves. `search.read` gives derived values. */
  readonly values: Float64Array;
  /** The `index` of every variable that a move may assign: those that are neither fixed nor defined by others. */
  readonly variables: Int32Array;
  /** The lists and sets, grouped by the items that they share. */
  readonly families: readonly Family[];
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
  readonly collections: Collections | undefined;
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
  /** @internal While there is one, the graph and the block are out of date, and so are the invariants' `values`. */
  network: Network | undefined = undefined;
  /** What a unit of violation weighs without a network, which has a weight per constraint. */
  private violationWeight = 1;

  /** A state with lists or sets never has a network, so it keeps such weights itself. */
  private readonly weights: ConstraintWeights | undefined;
  private readonly meter: Meter;
  private readonly bypass: Bypass | undefined;
  /** `tangled`, less the variables that the bypass covers. */
  private readonly needsGraph: Uint8Array;
  private readonly movable: Uint8Array;
  private readonly drift: Float64Array;
  private readonly nodeDrift: Float64Array;
  private readonly single = new Move();

  /** @internal */
  constructor({
    domains,
    graph,
    block,
    values,
    meter,
    lease,
    queueCapacity = QUEUE_CAPACITY,
    networkOf,
    collections,
  }: StateParts) {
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
    this.drift = new Float64Array(this.quality.length);
    this.nodeDrift = new Float64Array(graph.definitions.length === 0 ? 0 : graph.nodeCount);
    this.journal = new IndexSet(graph.nodeCount);
    this.tangled = graph.markTangled();
    const bypass = (this.bypass = block.bypass);
    this.needsGraph = bypass ? this.tangled.map((is, node) => is & ~bypass.covers[node]) : this.tangled;
    this.collections = collections && new Collections(collections, values, this.journal, meter);
    this.weights = collections && new ConstraintWeights(block.ledger);
    this.families = this.collections?.families ?? [];
    this.propagator = new Propagator(graph, values, meter, lease, queueCapacity, this.collections);
    this.movable = new Uint8Array(graph.nodeCount).fill(1);
    this.collections?.unmark(this.movable);
    const variables = new Int32Array(graph.nodeCount);
    let count = 0;
    for (let node = 0; node < graph.nodeCount; node++) {
      if (graph.rankOf[node] !== UNRANKED || domains.lower[node] === domains.upper[node]) this.movable[node] = 0;
      if (this.movable[node] === 1) variables[count++] = node;
    }
    this.variables = variables.subarray(0, count);
    this.network = networkOf?.(this);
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
    if (this.network) return this.network.probe(move, this.delta, Infinity);
    const variable = move.variables[0];
    return move.size === 1 && move.editCount === 0 && this.needsGraph[variable] === 0
      ? this.probeFused(variable, move.values[0])
      : this.probeThroughGraph(move);
  }

  /** `probe` for the move that assigns one variable. */
  probeOne(variable: number, value: number): boolean {
    if (this.network) return this.network.probe(this.single.set(variable, value), this.delta, Infinity);
    return this.needsGraph[variable] === 0
      ? this.probeFused(variable, value)
      : this.probeThroughGraph(this.single.set(variable, value));
  }

  /**
   * Probes a move, and returns what it adds to the weighted violation of the hard constraints. That is Infinity, with `delta`
   * undefined, if the move is disallowed or adds more than `most`. Such a probe stops as soon as that is certain.
   */
  weigh(move: Move, most = Infinity): number {
    const { network, delta } = this;
    if (network) return network.probe(move, delta, most) ? network.weighted[0] : Infinity;
    if (this.weights) return this.weighByConstraint(move, this.weights, most);
    if (!this.probe(move)) return Infinity;
    let total = 0;
    for (let level = delta.length - 1; level > 0; level--) total = PRIORITY_FACTOR * total + delta[level];
    return total * this.violationWeight <= most ? total * this.violationWeight : Infinity;
  }

  /**
   * Multiplies the weights that `weigh` uses: by `growth` where a constraint is violated, and by `decay` where it holds. Each
   * stays from `least` to `most` times what it was at first, when a typical violation of the lowest priority weighed 1.
   */
  adaptWeights(growth: number, decay: number, least: number, most: number): void {
    this.network?.adaptWeights(growth, decay, least, most);
    this.meter.work += this.weights?.adapt(growth, decay, least, most) ?? 0;
    this.violationWeight = Math.max(least, Math.min(most, this.violationWeight * (this.feasible ? decay : growth)));
  }

  /** Adds to the weight of each violated constraint as much as it weighed at first. */
  raiseWeights(): void {
    this.network?.raiseWeights();
    this.weights?.raise();
    if (!this.feasible) this.violationWeight++;
  }

  /** @internal Goes over to a network, or back to the graph. */
  use(network: Network | undefined): void {
    if (network === this.network) return;
    this.network = network;
    this.reset(this.values);
  }

  /** @internal How the network shows a value. */
  write(node: number, value: number): void {
    this.values[node] = value;
    this.journal.add(node);
    if (this.movable[node] === 1) this.changes.add(node);
  }

  /** @internal Makes the move. False, and nothing changes, when an invariant disallows it or its edits are not admitted. */
  commit(move: Move): boolean {
    const { propagator, network } = this;
    if (network) return network.commit(move) && (this.settle(), true);
    if (move.editCount > 0 && !this.collections?.admits(move)) return false;
    if (move.size === 1 && move.editCount === 0 && this.bypass?.covers[move.variables[0]] === 1)
      return this.commitOne(move.variables[0], move.values[0]);
    if (!propagator.propagate(move)) {
      propagator.discard();
      return false;
    }
    propagator.accept();
    if (move.editCount > 0) this.collections?.apply(move);
    let hasDrifted = false;
    for (let i = 0; i < propagator.changedCount; i++) {
      const node = propagator.changed[i];
      if (this.movable[node] === 0 && this.domains.integer[node] === 0 && this.drifts(node)) hasDrifted = true;
      this.store(node, propagator.next[node]);
    }
    if (hasDrifted) this.reset(this.values);
    else this.settle();
    return true;
  }

  /** @internal `commit` for the move that assigns one variable. */
  commitOne(variable: number, value: number): boolean {
    if (this.network) return this.commit(this.single.set(variable, value));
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
    this.collections?.load(assignment);
    for (let i = 0; i < this.variables.length; i++) this.values[this.variables[i]] = assignment[this.variables[i]];
    this.version++;
    this.changes.forget();
    if (this.network) {
      this.network.load();
    } else {
      this.propagator.reset();
      this.block.reset();
    }
    this.nodeDrift.fill(0);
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

  private weighByConstraint(move: Move, weights: ConstraintWeights, most: number): number {
    const allowed = this.propagator.propagate(move);
    this.clearDelta();
    const total = allowed ? (this.block.weigh?.(this.propagator, this.delta, weights) ?? Infinity) : Infinity;
    this.propagator.discard();
    return total <= most ? total : Infinity;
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
    this.write(node, value);
    this.block.commit(node, from);
  }

  /** An incremental invariant's fractional value gathers rounding errors in step with its past magnitudes. */
  private drifts(node: number): boolean {
    this.nodeDrift[node] += Math.abs(this.values[node]);
    return this.nodeDrift[node] > DRIFT_LIMIT * (Math.abs(this.propagator.next[node]) + 100);
  }

  private clearDelta(): void {
    const { delta } = this;
    for (let level = delta.length - 1; level >= 0; level--) delta[level] = 0;
  }

  /** Keeps rounding errors in the running totals far below what a comparison of qualities notices. */
  private settle(): void {
    const { quality, drift } = this;
    this.version++;
    for (let level = 0; level < quality.length; level++) {
      if (level > 0 && this.violated.size === 0) quality[level] = 0;
      const magnitude = Math.abs(quality[level]);
      if ((drift[level] += magnitude) > DRIFT_LIMIT * (magnitude + 10)) this.recount();
    }
  }

  private recount(): void {
    this.ledger.recount((this.network ?? this.block).objective());
    this.drift.fill(0);
    this.meter.work += this.values.length;
  }
}
