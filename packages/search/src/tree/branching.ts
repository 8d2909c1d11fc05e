import { InputError, refuseUnknownOptions, type View } from '@oneway/core';
import { checkNumber, type SearchPhase, show, type Variable, viewOf } from '@oneway/models';
import { type Decision, towards, type ValueRule, valueRules, type VariableRule, variableRules } from './rules.js';
import type { Tree } from './tree.js';

/** A variable is chosen among no more open ones than this, so that a long descent stays linear. */
const MOST_COMPARED = 500;

/**
 * A way to branch. A search calls it at its start and at each restart, and calls the function that it returns at each
 * node. That returns a decision, or nothing to leave the node to the next branching.
 */
export type Branching = (tree: Tree) => () => Decision | undefined;

/** What `branchOn` takes. */
export interface BranchOptions {
  /** The variables to fix. All of them by default. */
  readonly variables?: readonly Variable[];
  /** Which of them comes next. `variableRules.active` by default. */
  readonly variable?: VariableRule;
  /** What it tries first. `valueRules.cheapest` by default. */
  readonly value?: ValueRule;
  /** How often a variable or a value is chosen at random instead. Above the default of 0, ties are broken at random too. */
  readonly noise?: number;
}

/** A branching that fixes variables by one rule for choosing a variable and one for choosing its value. */
export function branchOn(options: BranchOptions = {}): Branching {
  refuseUnknownOptions('branchOn', options, { variables: true, variable: true, value: true, noise: true });
  const { variables, variable = variableRules.active, value = valueRules.cheapest, noise = 0 } = options;
  for (const [name, rule] of Object.entries({ variable, value })) {
    if (typeof rule !== 'function')
      throw new InputError(`branchOn: ${name} is ${show(rule)}, but must be a function such as ${name}Rules.smallest`);
  }
  if (checkNumber(noise, 'branchOn: noise') < 0 || noise > 1)
    throw new InputError('branchOn: noise must be from 0 to 1');
  return (tree) => byRules(variables ? tree.viewsOf(variables) : tree.variables, variable, value, noise)(tree);
}

/** The branchings that a model's phases advise, and then one for all that they leave. `guide` has values to try first, by node. */
export function byPhases(phases: readonly SearchPhase[], noise = 0, guide?: Float64Array): Branching[] {
  return [
    ...phases.map(({ views, variable, value }) =>
      byRules(views, variableRules[variable], valueRules[value], noise, guide),
    ),
    (tree) => byRules(tree.variables, variableRules.active, valueRules.cheapest, noise, guide)(tree),
  ];
}

/** The same phases, with the variables of each taken by their part in recent dead ends. */
export const byActivity = (phases: readonly SearchPhase[]): SearchPhase[] =>
  phases.map((phase) => ({ ...phase, variable: 'active' }));

/** Fixes nodes in a given order, but the one that has just failed before any other. */
export function inOrder(order: Int32Array, value: ValueRule = valueRules.cheapest): Branching {
  return (tree) => {
    const next = firstOpen(tree, order.length, (at) => !tree.store.isAssigned(order[at]));
    return () => {
      const [at, { lastConflict }] = [next(), tree];
      if (at === order.length) return undefined;
      return decide(lastConflict && !tree.store.isFixed(lastConflict) ? lastConflict : viewOf(order[at]), value, tree);
    };
  };
}

/**
 * Binary variables, then other integers, then reals. Within each class, those whose cheapest value saves the most per
 * row go first, which makes a descent a greedy heuristic. Ties are broken at random.
 */
export function greedily(tree: Tree): Branching {
  const { search } = tree;
  const { variables, problem, columns } = tree.store;
  const { domains, objective } = problem;
  const rank = new Float64Array(objective.cost.length);
  for (const node of variables) {
    const savingPerRow = Math.abs(objective.cost[node]) / (columns.start[node + 1] - columns.start[node] || 1);
    rank[node] = (domains.isBinary(node) ? 0 : 2 - domains.integer[node]) + 1 / (2 + Math.log1p(savingPerRow));
  }
  const order = search.random.shuffle(variables.slice()).sort((a, b) => rank[a] - rank[b]);
  return inOrder(order);
}

/**
 * Gives the variables that `start` names those values, for as long as nothing feasible is known. Reals wait for the
 * integers, since no proof is left once a real has been chosen.
 */
export const fromStart: Branching = (tree) => {
  const { store, search } = tree;
  const { hint, best } = search;
  if (!hint) return () => undefined;
  const { variables } = tree;
  const isOpen = ({ node }: View): boolean => !store.isAssigned(node);
  const next = firstOpen(
    tree,
    variables.length,
    (at) => isOpen(variables[at]) && store.contains(variables[at].node, hint[variables[at].node]),
  );
  const nextOfAll = firstOpen(tree, variables.length, (at) => isOpen(variables[at]));
  return () => {
    const view = best.feasible ? undefined : variables.at(next());
    const { integer } = store.domains;
    return view && integer[view.node] === integer[variables[nextOfAll()].node]
      ? { view, value: hint[view.node] }
      : undefined;
  };
};

/** `branchOn` for views. */
export function byRules(
  views: readonly View[],
  variable: VariableRule,
  value: ValueRule,
  noise: number,
  guide?: Float64Array,
): Branching {
  const [guided, atRandom] = [towards(guide, value), towards(guide, valueRules.random)];
  return (tree) => {
    const { random } = tree.search;
    const next = firstOpen(tree, views.length, (at) => !tree.store.isFixed(views[at]));
    return () => {
      const first = next();
      if (first === views.length) return undefined;
      const view = leastScored(tree, views, first, random.chance(noise) ? () => 0 : variable, noise > 0);
      return decide(view, random.chance(noise) && tree.store.size(view) < Infinity ? atRandom : guided, tree);
    };
  };
}

/** A function for the first position that is open, or else `length`. None opens again further down the tree. */
function firstOpen({ store }: Tree, length: number, isOpen: (at: number) => boolean): () => number {
  const passed = store.addCounter(0);
  return () => {
    let at = store.read(passed);
    while (at < length && !isOpen(at)) at++;
    store.write(passed, at);
    return at;
  };
}

function leastScored(
  tree: Tree,
  views: readonly View[],
  first: number,
  rule: VariableRule,
  shufflesTies: boolean,
): View {
  const { store, search } = tree;
  let best = views[first];
  if (rule === variableRules.first) return best;
  let [least, ties, at] = [Infinity, 0, first];
  for (let seen = 0; at < views.length && seen < MOST_COMPARED; at++) {
    const view = views[at];
    if (store.isFixed(view)) continue;
    seen++;
    const score = rule(view, tree);
    if (score < least) ties = 0;
    if (score < least || (score === least && shufflesTies && search.random.below(++ties + 1) === 0))
      [best, least] = [view, score];
  }
  store.meter.work += 4 * (at - first);
  return best;
}

function decide(view: View, rule: ValueRule, tree: Tree): Decision {
  const value = rule(view, tree);
  return typeof value === 'object' ? value : { view, value };
}
