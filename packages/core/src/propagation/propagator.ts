import {
  type Definition,
  evaluateDefinition,
  gatherInputs,
  type ItemsOf,
  NO_NODE,
  sharedItemsOf,
} from '../invariant/definition.js';
import { type DependencyGraph, UNRANKED } from '../graph/dependency-graph.js';
import { blameInvariant, InvariantError } from '../invariant/errors.js';
import { DISALLOWED, type Invariant } from '../invariant/invariant.js';
import { DISTANCE, EXCESS, MATCH, OPAQUE, STEP, TALLY, TOTAL } from '../invariant/kernel.js';
import type { Meter } from '../state/meter.js';
import type { Move } from '../variables/move.js';
import type { Collections } from '../state/collections.js';
import type { Collection } from '../variables/collection.js';
import type { Edit } from '../variables/edit.js';
import { type EditListener, EditReaders } from './edit-readers.js';
import { PropagationQueues } from './propagation-queues.js';
import { RankHeap } from './rank-heap.js';

/** Work for one visit to an incremental invariant, and for one call of `evaluate` beyond its inputs. */
const VISIT_WORK = 20;
const EVALUATE_WORK = 40;

/** Invariants keep state, and all the graphs compiled from one model share them. This says whose state they hold. */
export interface Lease {
  holder: object | undefined;
}

type Incremental = Invariant & Required<Pick<Invariant, 'proposeChange' | 'proposeEdit' | 'calculateDelta'>>;

/** Works out which nodes a move changes, visiting each affected invariant once, in topological order. */
export class Propagator implements EditListener {
  /** The nodes that the last move changes, at positions 0 to `changedCount − 1`: variables first. */
  readonly changed: Int32Array;
  changedCount = 0;
  /** Each node's value after the last move. Equal to `values` again once the move is discarded or committed. */
  readonly next: Float64Array;

  private readonly queues: PropagationQueues;
  private readonly heap: RankHeap;
  private usesHeap = false;
  /** By rank: the node, the invariant if it is incremental, and whether it has a change to look at. */
  private readonly nodeAt: Int32Array;
  private readonly incremental: (Incremental | undefined)[];
  private readonly probeWork: Float64Array;
  private readonly isWaiting: Uint8Array;
  /** For a kernel that is waiting: the change of a total or a tally, or the new value of any other. */
  private readonly pending: Float64Array;
  private waitingCount = 0;
  /** The invariants whose objects the last move has been shown to. */
  private readonly visited: Int32Array;
  private visitedCount = 0;
  /** The rank whose code is running, to name it if it throws. */
  private running = 0;
  private readonly scratchByLength: number[][] = [];
  private readonly editReaders: EditReaders | undefined;
  /** The move that is being propagated, if it has edits. */
  private editing: Move | undefined = undefined;

  constructor(
    private readonly graph: DependencyGraph,
    private readonly values: Float64Array,
    private readonly meter: Meter,
    private readonly lease: Lease,
    queueCapacity: number,
    private readonly collections?: Collections,
  ) {
    const { definitions, nodeCount } = graph;
    this.editReaders = collections && new EditReaders(definitions, collections);
    this.heap = new RankHeap(definitions.length);
    this.changed = new Int32Array(nodeCount);
    this.next = new Float64Array(nodeCount);
    this.queues = new PropagationQueues(graph, queueCapacity);
    this.nodeAt = new Int32Array(definitions.map(({ node }) => node));
    this.incremental = definitions.map(incrementalOf);
    this.probeWork = new Float64Array(definitions.map(({ invariant }) => invariant.probeWork ?? 0));
    this.isWaiting = new Uint8Array(definitions.length);
    this.pending = new Float64Array(definitions.length);
    this.visited = new Int32Array(definitions.length);
  }

  /** Recomputes every invariant from the variables' values. */
  reset(): void {
    this.graph.describeArcs();
    const itemsFor = sharedItemsOf(this.values);
    for (const definition of this.graph.definitions) {
      const scratch = this.scratch(definition.inputs.length);
      this.values[definition.node] = evaluateDefinition(definition, this.values, scratch, itemsFor(definition));
      this.meter.work += EVALUATE_WORK + definition.inputs.length;
    }
    this.next.set(this.values);
    this.takeLease();
  }

  /** Fills `changed` and `next`; `discard` or `accept` must follow. False when an invariant disallows the move. */
  propagate(move: Move): boolean {
    this.seed(move);
    if (this.nodeAt.length === 0) return true;
    if (this.lease.holder !== this) this.takeLease();
    const { changed, changedCount } = this;
    this.editing = move.editCount > 0 ? move : undefined;
    this.usesHeap = move.editCount > 0 || !this.queues.select(changed, changedCount);
    try {
      if (move.editCount > 0) this.editReaders?.notify(move, this);
      for (let i = 0; i < changedCount; i++) this.notifyDependents(changed[i]);
      return this.usesHeap ? this.drainHeap() : this.drainQueue();
    } catch (thrown) {
      throw blameInvariant(this.graph.definitions[this.running].name, thrown);
    }
  }

  hearEdit(rank: number, input: number, edit: Edit): void {
    this.incremental[(this.running = rank)]?.proposeEdit(input, edit);
    if (this.isWaiting[rank] === 1) return;
    this.isWaiting[rank] = 1;
    this.waitingCount++;
    this.heap.push(rank);
  }

  /** What the weights inside the invariants add to the last move's change of violation. */
  surcharge(): number {
    let total = 0;
    for (let i = 0; i < this.visitedCount; i++) total += this.incremental[this.visited[i]]?.surchargeDelta ?? 0;
    return total;
  }

  /** An invariant, with its stored state matching this graph's values. */
  invariantAt(rank: number): Invariant {
    if (this.lease.holder !== this) this.takeLease();
    return this.graph.definitions[rank].invariant;
  }

  /** Forgets the last move. */
  discard(): void {
    const { changed, next, values } = this;
    for (let i = 0; i < this.changedCount; i++) next[changed[i]] = values[changed[i]];
  }

  /** Tells the invariants that the last move stands. The caller copies `next` to the values. */
  accept(): void {
    try {
      for (let i = 0; i < this.visitedCount; i++) this.incremental[(this.running = this.visited[i])]?.updateValue?.();
    } catch (thrown) {
      throw blameInvariant(this.graph.definitions[this.running].name, thrown);
    }
  }

  private seed({ size, variables, values: assigned }: Move): void {
    const { changed, next, values } = this;
    let count = 0;
    this.assign(size, variables, assigned);
    // A variable may be assigned twice. NaN marks those that are listed already, until their value is put back.
    for (let i = 0; i < size; i++) {
      const variable = variables[i];
      if (next[variable] === values[variable] || Number.isNaN(next[variable])) continue;
      changed[count++] = variable;
      next[variable] = NaN;
    }
    this.assign(size, variables, assigned);
    this.changedCount = count;
    this.visitedCount = 0;
  }

  /** A variable that an equality defines follows the others, whatever the move says of it. */
  private assign(size: number, variables: Int32Array, assigned: Float64Array): void {
    const { rankOf } = this.graph;
    for (let i = 0; i < size; i++) if (rankOf[variables[i]] === UNRANKED) this.next[variables[i]] = assigned[i];
  }

  private notifyDependents(node: number): void {
    const { dependents, kind, scale, offset, weight } = this.graph;
    const { pending, isWaiting } = this;
    const from = this.values[node];
    const to = this.next[node];
    for (let arc = dependents.start[node], end = dependents.start[node + 1]; arc < end; arc++) {
      const rank = dependents.target[arc];
      const before = scale[arc] * from + offset[arc];
      const after = scale[arc] * to + offset[arc];
      switch (kind[rank]) {
        case TOTAL:
          pending[rank] = (isWaiting[rank] === 1 ? pending[rank] : 0) + scale[arc] * (to - from);
          break;
        case MATCH:
          if (before !== 0 && after !== 0) continue;
          pending[rank] = after === 0 ? 1 : 0;
          break;
        case TALLY:
          if (before !== 0 && after !== 0) continue;
          pending[rank] =
            (isWaiting[rank] === 1 ? pending[rank] : 0) + weight[arc] * (+(after === 0) - +(before === 0));
          break;
        case STEP:
          if (before <= 0 === after <= 0) continue;
          pending[rank] = after <= 0 ? 1 : 0;
          break;
        case EXCESS:
          if (before <= 0 && after <= 0) continue;
          pending[rank] = after > 0 ? after : 0;
          break;
        case DISTANCE:
          pending[rank] = Math.abs(after);
          break;
        default:
          this.incremental[(this.running = rank)]?.proposeChange(this.graph.slot[arc], before, after);
      }
      if (isWaiting[rank] === 1) continue;
      isWaiting[rank] = 1;
      this.waitingCount++;
      if (this.usesHeap) this.heap.push(rank);
    }
  }

  private drainQueue(): boolean {
    const { isWaiting } = this;
    const { ranks, first } = this.queues;
    let allowed = true;
    let at = first;
    for (; this.waitingCount > 0; at++) if (isWaiting[ranks[at]] === 1) allowed = this.visit(ranks[at], allowed);
    this.meter.work += at - first + 4 * this.changedCount + VISIT_WORK * this.visitedCount;
    return allowed;
  }

  private drainHeap(): boolean {
    let allowed = true;
    while (this.heap.size > 0) {
      allowed = this.visit(this.heap.pop(), allowed);
      this.meter.work += 3 * VISIT_WORK;
    }
    return allowed;
  }

  /** Once a move is disallowed, the waiting invariants are still visited, so that each forgets its proposals. */
  private visit(rank: number, allowed: boolean): boolean {
    this.isWaiting[rank] = 0;
    this.waitingCount--;
    const kind = this.graph.kind[rank];
    const node = this.nodeAt[rank];
    const current = this.values[node];
    const value =
      kind === OPAQUE
        ? this.ask(rank, current, allowed)
        : (kind === TOTAL || kind === TALLY ? current : 0) + this.pending[rank];
    if (!allowed || value === DISALLOWED) return false;
    if (value === current) return true;
    this.next[node] = value;
    this.changed[this.changedCount++] = node;
    this.notifyDependents(node);
    return true;
  }

  private ask(rank: number, current: number, isNeeded: boolean): number {
    const invariant = this.incremental[rank];
    if (!invariant) return isNeeded ? this.evaluate(rank) : current;
    this.visited[this.visitedCount++] = this.running = rank;
    this.meter.work += this.probeWork[rank];
    const delta = invariant.calculateDelta(current);
    if (delta > -Infinity) return current + delta;
    throw new InvariantError(this.graph.definitions[rank].name, `returned ${delta} from calculateDelta`);
  }

  private evaluate(rank: number): number {
    const definition = this.graph.definitions[rank];
    this.meter.work += EVALUATE_WORK + definition.inputs.length;
    return evaluateDefinition(definition, this.next, this.scratch(definition.inputs.length), this.itemsAfterMove);
  }

  private readonly itemsAfterMove: ItemsOf = (node) => {
    const collection = this.collections?.at(node) as Collection;
    const items = (this.editing?.editOf(collection) ?? collection).toArray();
    this.meter.work += EVALUATE_WORK + 10 * items.length;
    return items;
  };

  /** Rebuilds the stored state of some invariants for this graph's values. Returns the work that it took. */
  resetInvariants(isChosen?: (invariant: Invariant) => boolean): number {
    let work = 0;
    const itemsFor = sharedItemsOf(this.values);
    for (const definition of this.graph.definitions) {
      if (isChosen?.(definition.invariant) === false) continue;
      work += 4 + (definition.invariant.reset ? 10 * definition.inputs.length : 0);
      try {
        definition.invariant.reset?.(
          gatherInputs(definition, this.values, [], itemsFor(definition)),
          definition.kinds && definition.inputs.map(({ node }) => this.collections?.at(node)),
        );
      } catch (thrown) {
        throw blameInvariant(definition.name, thrown);
      }
    }
    return work;
  }

  private takeLease(): void {
    this.meter.work += this.resetInvariants();
    this.lease.holder = this;
  }

  private scratch(length: number): number[] {
    return (this.scratchByLength[length] ??= []);
  }
}

/** The invariant, if it can follow a change of each of its inputs. */
function incrementalOf({ invariant, inputs, kinds }: Definition): Incremental | undefined {
  const follows = kinds
    ? kinds.every((kind, at) =>
        kind === 'number' ? invariant.proposeChange || inputs[at].node === NO_NODE : invariant.proposeEdit,
      )
    : invariant.proposeChange;
  return follows && invariant.calculateDelta ? (invariant as Incremental) : undefined;
}
