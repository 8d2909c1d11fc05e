import type { DomainStore, View } from '@oneway/core';
import { Store, type Variable, viewOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';

/** Building the filters takes this many times as long as compiling. */
const FILTER_HEAVINESS = 3;
/** Propagation pauses after this much work, since bounds can creep towards each other for very long. */
export const PROPAGATION_SLICE = 100_000;
/** Each conflict counts this many times as much as the one before. */
const ACTIVITY_GROWTH = 1.05;
/** The variable whose decision failed gains this many times as much as those that it narrowed. */
const CULPRIT_GAIN = 3;
/** A conflict is blamed on no more than this many of the last changes, so that blaming stays cheap. */
const MOST_BLAMED = 500;

/** What branching rules see of a tree search: the values that are left, and what its dead ends have taught it. */
export class Tree {
  /** The values that are left at the current node. */
  readonly domains: DomainStore;
  /** The variable whose first value has just failed, until one of its values holds (Lecoutre and others, 2009). */
  lastConflict: View | undefined = undefined;
  /** @internal */
  readonly store: Store;
  /** @internal The mark after propagating all hard rows and nothing else, or −1 while the store holds something else. */
  root = -1;
  private views: readonly View[] | undefined = undefined;
  private activities: Float64Array | undefined = undefined;
  private gain = 1;

  /** @internal */
  constructor(
    /** The search that the tree belongs to, with its random numbers and its best assignment. */
    readonly search: Search,
    store = new Store(search.problem, search.clock),
  ) {
    this.domains = this.store = store;
  }

  /** All the variables that have a choice of values, integers before reals. */
  get variables(): readonly View[] {
    const { variables, domains } = this.store;
    return (this.views ??= [...variables]
      .sort((a, b) => domains.integer[b] - domains.integer[a])
      .map((node) => viewOf(node)));
  }

  /** The views of these variables, without any that a reduction has removed. */
  viewsOf(variables: readonly Variable[]): View[] {
    return variables.map((variable) => viewOf(this.search.nodeOf(variable))).filter(({ node }) => node >= 0);
  }

  /** How much a view has had to do with recent dead ends (Michel and Van Hentenryck, 2012). It is above 0. */
  activity({ node }: View): number {
    return (this.activities ??= new Float64Array(this.store.domains.lower.length).fill(1))[node];
  }

  /** @internal Notes that a decision on a node has failed, after narrowing what it has since `mark`. */
  blame(node: number, mark: number): void {
    const { activities, gain, store } = this;
    if (!activities) return;
    activities[node] += CULPRIT_GAIN * gain;
    for (let at = Math.max(mark, store.mark - MOST_BLAMED); at < store.mark; at++)
      if (store.nodeAt(at) >= 0) activities[store.nodeAt(at)] += gain / CULPRIT_GAIN;
    if ((this.gain *= ACTIVITY_GROWTH) < 1e50) return;
    activities.forEach((activity, other) => (activities[other] = Math.max(1e-50, activity / gain)));
    this.gain = 1;
  }

  /** @internal The store's `propagate`, with pauses, each of which may count as a step. */
  *propagate(countsSteps: boolean, giveUpAt = Infinity): Run<boolean> {
    const { store, search } = this;
    const until = Math.min(giveUpAt, search.clock.work + store.patience);
    while (!store.advance(PROPAGATION_SLICE) && search.clock.work < until) {
      if (countsSteps) search.pass();
      if (search.shouldYield()) yield;
    }
    store.clearQueues();
    return !store.hasFailed;
  }
}

/** Comes before `freshTree`, which is heavy work. */
export const beforeTree = (search: Search): Run =>
  beforeHeavyWork(search, search.problem, search.problem.definitions.length > 0 ? FILTER_HEAVINESS : 1);

/** The search's tree, with nothing propagated, and with the hard rows enforced or some of them. One part uses it at a time. */
export function freshTree(search: Search, enforces?: (row: number) => boolean): Tree {
  const tree = search.once(Tree, () => new Tree(search));
  tree.root = -1;
  tree.store.reset(enforces);
  return tree;
}

/** The same with the hard rows propagated, which it remembers. Nothing when that proves the problem infeasible. */
export function* treeAtRoot(search: Search): Run<Tree | undefined> {
  const known = search.once(treeAtRoot, (): { tree?: Tree } => ({}));
  if (known.tree && known.tree.root >= 0) {
    known.tree.store.undo(known.tree.root);
    return known.tree;
  }
  yield* beforeTree(search);
  const tree = (known.tree = freshTree(search));
  if (!(yield* tree.propagate(true))) return void search.prove(Infinity);
  tree.root = tree.store.mark;
  return tree;
}
