import type { View } from '@oneway/core';
import type { Tree } from './tree.js';

/** A value in the middle or at random is counted out in domains up to this size, and estimated in larger ones. */
const MOST_COUNTED = 1000;

/** What a tree search tries first at a node. It tries the other values of the view after that. */
export interface Decision {
  /** A view that is not fixed yet. */
  readonly view: View;
  /** The nearest value that is left stands in for one that is gone. */
  readonly value: number;
  /** Whether the view equals the value, which is the default, or is at most or at least that. A real always equals it. */
  readonly relation?: 'eq' | 'le' | 'ge';
}

/** Scores a variable that is not fixed yet. The search branches on the one with the least score. */
export type VariableRule = (view: View, tree: Tree) => number;

/** Gives the value to try first for a variable, or a whole decision on it. */
export type ValueRule = (view: View, tree: Tree) => number | Decision;

/** The usual ways to choose a variable. */
export const variableRules = {
  /** The first in the list. */
  first: (): number => 0,
  /** The one with the fewest values left. */
  fewest: (view: View, { domains }: Tree): number => domains.size(view),
  /** The one with the most values left. */
  most: (view: View, { domains }: Tree): number => -domains.size(view),
  /** The one with the smallest value left, such as the task that can start earliest. */
  smallest: (view: View, { domains }: Tree): number => domains.min(view),
  /** The one with the largest value left. */
  largest: (view: View, { domains }: Tree): number => -domains.max(view),
  /** The one with the widest gap between its two smallest values. */
  regret(view: View, { domains }: Tree): number {
    const [least, step] = [domains.min(view), Math.abs(view.scale)];
    let steps = 1;
    while (steps < MOST_COUNTED && !domains.has(view, least + steps * step)) steps++;
    return -steps * step;
  },
  /** The one with the fewest values for its part in recent dead ends. */
  active: (view: View, tree: Tree): number => tree.domains.size(view) / tree.activity(view),
};

/** The usual ways to choose a value. Without a bound to start from, they try values from zero outwards. */
export const valueRules = {
  /** The smallest that is left. */
  smallest: (view: View, { domains }: Tree): number => orZero(view, domains.min(view)),
  /** The largest that is left. */
  largest: (view: View, { domains }: Tree): number => orZero(view, domains.max(view)),
  /** The median of those that are left. */
  middle: (view: View, tree: Tree): number => valueAt(view, tree, 0.5),
  /** Any of those that are left. */
  random: (view: View, tree: Tree): number => valueAt(view, tree, tree.search.random.float()),
  /** The lower half of the range, and then the upper. */
  lowerHalf: (view: View, tree: Tree): Decision => half(view, tree, 'le'),
  /** The upper half of the range, and then the lower. */
  upperHalf: (view: View, tree: Tree): Decision => half(view, tree, 'ge'),
  /** The end of the range that the objective favours, or else the value nearest to zero. */
  cheapest({ node, scale, offset }: View, tree: Tree): number {
    const { store } = tree;
    const cost = store.problem.objective.cost[node];
    const end = cost === 0 ? 0 : cost > 0 ? store.domains.lowerOrNone(node) : store.domains.upperOrNone(node);
    return scale * (Number.isFinite(end) ? end : 0) + offset;
  },
};

/** A rule that tries the given values, by node, where they are left, and follows another rule where not. */
export function towards(values: Float64Array | undefined, otherwise: ValueRule): ValueRule {
  if (!values) return otherwise;
  return (view, tree) =>
    tree.store.contains(view.node, values[view.node])
      ? view.scale * values[view.node] + view.offset
      : otherwise(view, tree);
}

const orZero = ({ offset }: View, value: number): number => (Number.isFinite(value) ? value : offset);

/** The value that this share of the others is below. */
function valueAt(view: View, { domains }: Tree, share: number): number {
  if (domains.size(view) > MOST_COUNTED)
    return orZero(view, (1 - share) * domains.min(view) + share * domains.max(view));
  const values: number[] = [];
  domains.keep(view, (value) => values.push(value) > 0);
  if (view.scale < 0) values.reverse();
  return values[Math.max(0, Math.ceil(share * values.length) - 1)];
}

function half(view: View, { domains }: Tree, relation: 'le' | 'ge'): Decision {
  const middle = (domains.min(view) + domains.max(view)) / 2;
  if (!Number.isFinite(middle)) return { view, value: view.offset };
  return { view, relation, value: relation === 'le' ? middle : middle + Math.abs(view.scale) / 4 };
}
