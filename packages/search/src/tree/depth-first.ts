import { InputError, NO_NODE } from '@oneway/core';
import { show, type Store, viewOf } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Branching } from './branching.js';
import type { Decision } from './rules.js';
import { PROPAGATION_SLICE, type Tree } from './tree.js';

/** A real is not tried at a bound beyond this, where its multiples and products could overflow. */
const FARTHEST_TRIED = 1e30;

/** What a depth-first search is to do. The limits are infinite by default. */
export interface Descent {
  /** Each node takes the decision of the first of these that has one. Together they must fix every variable. */
  readonly branchings: readonly Branching[];
  /** The greatest objective that is of interest, which is asked for at each node. */
  limit?(): number;
  /** Called at each node once it is propagated. False prunes the node. */
  admits?(): boolean;
  onFailure?(): void;
  /** Called with the values of the variables, by node, once all are fixed. It must not change them. True ends the search. */
  onLeaf(values: Float64Array): boolean;
  /** What counts as a step of the search. Nothing does by default. */
  readonly steps?: 'nodes' | 'dead ends';
  /** How many decisions on one path may be refused. */
  readonly maxDiscrepancies?: number;
  readonly maxFailures?: number;
  readonly maxWork?: number;
}

/** `exhausted`: no assignment was left out. `partial`: it ended, but left out some values of a real, or some discrepancies. */
export type Outcome = 'stopped' | 'exhausted' | 'partial' | 'limit';

/** A decision in terms of its node, on the path from the root. */
interface Choice {
  readonly node: number;
  /** The range that is tried first. */
  readonly lower: number;
  readonly upper: number;
  readonly mark: number;
  /** The discrepancies on the path above it. */
  readonly strayed: number;
  /** How many of its three branches are done with: that range, what is above it, and what is below. */
  tried: number;
}

/** Depth-first search from the tree's current domains, which it restores when it ends. */
export function* depthFirst(tree: Tree, descent: Descent): Run<Outcome> {
  const root = tree.store.mark;
  const outcome = yield* descend(tree, descent);
  tree.store.undo(root);
  return outcome;
}

function* descend(tree: Tree, descent: Descent): Run<Outcome> {
  const { steps, maxDiscrepancies = Infinity, maxFailures = Infinity, maxWork = Infinity } = descent;
  const { store, search } = tree;
  const { clock } = search;
  const giveUpAt = clock.work + maxWork;
  const deciders = descent.branchings.map((branching) => branching(tree));
  const path: Choice[] = [];
  let [failures, strayed, isComplete] = [0, 0, true];
  let last: Choice | undefined;
  tree.lastConflict = undefined;
  for (; failures <= maxFailures && clock.work < giveUpAt; clock.work += 20) {
    store.limitObjective(descent.limit?.() ?? Infinity);
    if (!store.advance(PROPAGATION_SLICE)) yield* tree.propagate(steps !== undefined, giveUpAt);
    const isOpen = !store.hasFailed && (descent.admits?.() ?? true);
    let decision: Decision | undefined;
    for (let at = 0; isOpen && !decision && at < deciders.length; at++) decision = deciders[at]();
    if (steps === 'nodes' || (steps && !decision)) search.pass();
    if (decision) path.push(choiceOf(rangeOf(store, decision), store.mark, strayed));
    else if (isOpen && descent.onLeaf(store.domains.lower)) return 'stopped';
    if (isOpen && tree.lastConflict?.node === last?.node) tree.lastConflict = undefined;
    if (!isOpen && last) {
      failures++;
      descent.onFailure?.();
      tree.blame(last.node, last.mark);
      if (last.tried === 1) tree.lastConflict = viewOf(last.node);
    }
    if (search.shouldYield()) yield;
    for (last = undefined; !last;) {
      if (path.length === 0) return isComplete ? 'exhausted' : 'partial';
      const choice = path[path.length - 1];
      store.undo(choice.mark);
      if (store.domains.integer[choice.node] === 0) isComplete = false;
      const isEntered = enterBranch(store, choice);
      if (choice.tried === 3) path.pop();
      strayed = choice.strayed + +(choice.tried > 1);
      if (isEntered && strayed > maxDiscrepancies) isComplete = false;
      else if (isEntered) last = choice;
    }
  }
  return 'limit';
}

function choiceOf(
  { node, lower, upper }: Pick<Choice, 'node' | 'lower' | 'upper'>,
  mark: number,
  strayed: number,
): Choice {
  return { node, lower, upper, mark, strayed, tried: 0 };
}

/** A decision as a range of its node. Both sides of it have a value, whatever it says, so that a search always gets further. */
export function rangeOf(
  store: Store,
  { view, value, relation = 'eq' }: Decision,
): Pick<Choice, 'node' | 'lower' | 'upper'> {
  const { lower, upper, integer } = store.domains;
  const node = view?.node ?? NO_NODE;
  if (!(lower[node] < upper[node])) throw new InputError('a branching must decide on a view that is not fixed yet');
  const own = (value - view.offset) / view.scale;
  if (Number.isNaN(own)) throw new InputError(`a branching chose the value ${show(value)}, which is not a number`);
  if (relation === 'eq' || integer[node] === 0) {
    const nearest = store.nearest(node, own);
    return { node, lower: nearest, upper: nearest };
  }
  const isBelow = (relation === 'le') === view.scale > 0;
  const split = Math.min(store.nearest(node, isBelow ? Math.floor(own) : Math.ceil(own) - 1), upper[node] - 1);
  return { node, lower: isBelow ? -Infinity : split + 1, upper: isBelow ? split : Infinity };
}

/** Enters the choice's next branch. False when that is empty. A real tries its value and then its two bounds. */
function enterBranch(store: Store, choice: Choice): boolean {
  const { node, lower, upper } = choice;
  const { domains } = store;
  const side = choice.tried++;
  if (side === 0) return store.restrict(node, lower, upper);
  if (domains.integer[node] === 0) {
    const bound = (side === 1 ? domains.upper : domains.lower)[node];
    return bound !== lower && Math.abs(bound) <= FARTHEST_TRIED && store.restrict(node, bound, bound);
  }
  if (side === 1 && lower === upper && store.exclude(node, lower)) {
    choice.tried = 3;
    return true;
  }
  if (side === 1) return upper < Infinity && store.restrict(node, upper + 1, Infinity);
  return lower > -Infinity && store.restrict(node, -Infinity, lower - 1);
}
