import { type CollectionDomain, type Definition, type Domains, type Lease, type View, writeItems } from '@oneway/core';
import type { Objective, Rows } from '@oneway/invariants';

/** The modeller's advice to a tree search: what to decide next, in which order, and which value to try first. */
export interface SearchPhase {
  readonly views: readonly View[];
  /** By position, by the number of values left, by the least or the greatest of them, by the gap after the least, or by recent conflicts. */
  readonly variable: 'first' | 'fewest' | 'most' | 'smallest' | 'largest' | 'regret' | 'active';
  readonly value: 'smallest' | 'largest' | 'middle' | 'random' | 'lowerHalf' | 'upperHalf';
}

/** One of several objectives: `Σ cost × node + offset` and the prices of some soft rows, to be minimised. */
export interface Rank {
  /** The number that the model gives it. */
  readonly rank: number;
  /** What its value is multiplied by to give the model's. */
  readonly sign: number;
  readonly nodes: readonly number[];
  readonly costs: readonly number[];
  readonly offset: number;
  readonly softRows: readonly number[];
}

/** A model as plain data, ready to be transformed or compiled. Every constraint is a row over its nodes. */
export interface Problem {
  /** For an invariant's node: the range that its value is known to stay in. */
  readonly domains: Domains;
  /** Each comes after the definitions of its inputs. */
  readonly definitions: readonly Definition[];
  readonly rows: Rows;
  readonly objective: Objective;
  /**
   * The objectives, highest first, if there are several. `objective` and the quality vector then tell of the first alone.
   * No procedure is given such a problem: they search stand-ins that have one objective.
   */
  readonly ranks?: readonly Rank[];
  /** The length of the quality vector. */
  readonly levelCount: number;
  readonly lease: Lease;
  readonly phases?: readonly SearchPhase[];
  /** The lists and sets, if there are any. Their nodes and cells are not variables that can be given a value. */
  readonly collections?: readonly CollectionDomain[];
}

/** A problem that stands in for another, and the way between their assignments. */
export interface Reduction {
  readonly problem: Problem;
  /** An assignment of the original, as one of the stand-in. */
  project(values: Float64Array): Float64Array;
  /** An assignment of the stand-in, as one of the original with every variable in its domain. */
  restore(values: Float64Array): Float64Array;
  /** The stand-in's node for a node of the original, or −1 when it has none. */
  nodeOf(node: number): number;
}

/** Each variable at its value nearest to zero, and each list or set with only its pinned items. */
export function defaultAssignment({ domains, collections = [] }: Problem): Float64Array {
  const values = new Float64Array(domains.lower.length);
  for (let node = 0; node < values.length; node++) values[node] = domains.nearest(node, 0);
  for (const own of collections) if (own.pinned) writeItems(values, own, own.pinned.items);
  return values;
}

/** The reduction to a problem that has the same nodes and domains. */
export function sameNodes(problem: Problem): Reduction {
  return { problem, project: (values) => values, restore: (values) => values, nodeOf: (node) => node };
}

/** One reduction after another. */
export function compose(first: Reduction, second: Reduction): Reduction {
  return {
    problem: second.problem,
    project: (values) => second.project(first.project(values)),
    restore: (values) => first.restore(second.restore(values)),
    nodeOf: (node) => (first.nodeOf(node) < 0 ? -1 : second.nodeOf(first.nodeOf(node))),
  };
}

/** The reduction to the same problem within narrower domains. */
export function withinDomains(problem: Problem, domains: Domains): Reduction {
  const project = (values: Float64Array): Float64Array =>
    values.map((value, node) => (Number.isNaN(value) ? value : domains.nearest(node, value)));
  return { ...sameNodes({ ...problem, domains }), project };
}
