import type { DependencyGraph } from '../graph/dependency-graph.js';
import { Growable } from '../collections/growable.js';
import { IndexSet } from '../collections/index-set.js';

/** Entries in all queues together, at four bytes each. Variables that come later propagate through a heap. */
export const QUEUE_CAPACITY = 1 << 23;

/** Merging costs the queues' whole lengths, so a move of more variables than this does without them. */
const MOST_MERGED = 4;

const RANKS_PER_HEAP_ENTRY = 200;

const UNBUILT = 0;
const TOO_LONG = -1;

/** For each variable, the ascending ranks of all the invariants that it can reach. Each is built on first use. */
export class PropagationQueues {
  /** The queue that `select` found, at positions `first` to `end − 1`. */
  ranks: Int32Array;
  first = 0;
  private end = 0;

  /** All the queues, each after its length. */
  private readonly pool = new Growable(Int32Array);
  /** Per variable: where its queue starts in the pool, or `UNBUILT`, or `TOO_LONG`. */
  private readonly start: Int32Array;
  private allRanks: Int32Array | undefined = undefined;
  private readonly reached: IndexSet;
  private readonly mergeBuffers: readonly Int32Array[];

  constructor(
    private readonly graph: DependencyGraph,
    private readonly capacity: number,
  ) {
    const count = graph.definitions.length;
    this.ranks = this.pool.data;
    this.start = new Int32Array(count === 0 ? 0 : graph.nodeCount);
    this.reached = new IndexSet(count);
    this.mergeBuffers = [new Int32Array(count), new Int32Array(count)];
  }

  /** Makes `ranks` the merged queue of the first `count` variables. False when they must use the heap instead. */
  select(variables: Int32Array, count: number): boolean {
    if (count > MOST_MERGED) return this.selectAll(count);
    for (let i = 0; i < count; i++) {
      const start = this.start[variables[i]] === UNBUILT ? this.build(variables[i]) : this.start[variables[i]];
      if (start === TOO_LONG) return false;
      const { data } = this.pool;
      if (i > 0) {
        this.merge(data, start, start + data[start - 1], this.mergeBuffers[i & 1]);
      } else {
        this.ranks = data;
        this.first = start;
        this.end = start + data[start - 1];
      }
    }
    return true;
  }

  /** For a move that is large beside the graph, looking at every invariant costs less than keeping a heap. */
  private selectAll(count: number): boolean {
    const { length } = this.graph.definitions;
    if (length > RANKS_PER_HEAP_ENTRY * count || length > this.capacity) return false;
    this.ranks = this.allRanks ??= new Int32Array(length).map((_, rank) => rank);
    this.first = 0;
    return true;
  }

  private build(variable: number): number {
    const { reached, graph, pool } = this;
    const { start, target } = graph.dependents;
    reached.clear();
    for (let visited = -1; visited < reached.size; visited++) {
      const node = visited < 0 ? variable : graph.definitions[reached.items[visited]].node;
      for (let arc = start[node]; arc < start[node + 1]; arc++) reached.add(target[arc]);
      if (pool.length + reached.size >= this.capacity) return (this.start[variable] = TOO_LONG);
    }
    pool.push(reached.size);
    for (const rank of reached.toArray().sort()) pool.push(rank);
    return (this.start[variable] = pool.length - reached.size);
  }

  private merge(queue: Int32Array, from: number, to: number, into: Int32Array): void {
    const { ranks, end } = this;
    let left = this.first;
    let right = from;
    let merged = 0;
    while (left < end && right < to) {
      const least = Math.min(ranks[left], queue[right]);
      if (ranks[left] === least) left++;
      if (queue[right] === least) right++;
      into[merged++] = least;
    }
    while (left < end) into[merged++] = ranks[left++];
    while (right < to) into[merged++] = queue[right++];
    this.ranks = into;
    this.first = 0;
    this.end = merged;
  }
}
