import { countLocks, type Store } from '@oneway/models';
import { beforeHeavyWork } from '../../framework/heavy.js';
import type { PartOptions, Procedure, Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { settleReals } from '../../lns/repair.js';
import { freshTree } from '../../tree/tree.js';
import { guidanceOf, rounded } from '../guidance.js';
import { onLinear } from '../on-linear.js';

/** An unbounded integer is fixed no further from 0 than this, unless it must be. */
const FARTHEST = 1e5;

/** The value that each integer should get, and its place in the order: the lowest key first. */
interface Plan {
  target(node: number): number;
  key(node: number): number;
}

/** Plans that follow a solution of the relaxation. */
function guidedPlans({ random, problem }: Search, guide: Float64Array): Plan[] {
  const { lower } = problem.domains;
  const nearest = (node: number): number => guide[node];
  const atRandom = (node: number): number => Math.floor(guide[node] + 0.1 + 0.8 * random.float());
  const use = (node: number): number => Math.min(1, guide[node] - lower[node]);
  // What is used most is raised first, which settles the rest of its rows.
  const raised = (node: number): number => (use(node) > 0.1 && use(node) < 1 ? guide[node] + 0.5 : guide[node]);
  return [
    { target: raised, key: (node) => -use(node) * (1 + 0.2 * random.float()) },
    { target: atRandom, key: (node) => Math.abs(guide[node] - Math.round(guide[node])) + 0.1 * random.float() },
    { target: (node) => Math.ceil(guide[node] - 1e-4), key: (node) => -use(node) * (1 + 0.5 * random.float()) },
    { target: nearest, key: (node) => node },
  ];
}

/** Plans that need nothing but the rows and the costs. */
function blindPlans({ random, problem }: Search): Plan[] {
  const { cost } = problem.objective;
  const { down, up } = countLocks(problem.rows, cost.length);
  const towards = (isUp: boolean): number => (isUp ? FARTHEST : -FARTHEST);
  const safest = (node: number): number =>
    towards(up[node] === down[node] ? random.chance(0.5) : up[node] < down[node]);
  return [
    { target: safest, key: (node) => node },
    { target: (node) => towards(problem.domains.isBinary(node) && cost[node] >= 0), key: () => random.float() },
    { target: (node) => towards(cost[node] < 0), key: (node) => node },
    { target: safest, key: (node) => -Math.max(down[node], up[node]) * (1 + random.float()) },
  ];
}

function tryRange(store: Store, node: number, lower: number, upper: number): boolean {
  const { mark } = store;
  if (store.restrict(node, lower, upper) && store.propagate()) return true;
  store.undo(mark);
  return false;
}

/** Fixes an integer as near to a value as propagation allows. If it allows none, the rows in the way are given up. */
function fixNear(store: Store, node: number, target: number): void {
  for (let tries = 0; tries < 4 && !store.isAssigned(node); tries++) {
    const value = store.nearest(node, target);
    if (tryRange(store, node, value, value)) return;
    const others = [
      () => tryRange(store, node, value + 1, Infinity),
      () => tryRange(store, node, -Infinity, value - 1),
    ];
    if (!(target >= value ? others : others.reverse()).some((other) => other())) break;
  }
  const value = store.nearest(node, target);
  while (!tryRange(store, node, value, value)) store.isEnforced[store.failedRow] = 0;
}

/** The guide with its integers fixed one after another, by a plan. */
export function* fixInTurn(
  search: Search,
  guide: Float64Array,
  plan = guidedPlans(search, guide)[0],
): Run<Float64Array> {
  const { store } = freshTree(search);
  const { domains } = store;
  const values = guide.slice();
  if (!store.propagate()) return rounded(search, values);
  const integers = store.variables.filter((node) => domains.integer[node] === 1);
  const keys = new Float64Array(values.length);
  for (const node of integers) keys[node] = plan.key(node);
  search.clock.work += 40 * integers.length;
  for (const node of integers.sort((a, b) => keys[a] - keys[b])) {
    if (!store.isAssigned(node)) fixNear(store, node, plan.target(node));
    if (search.shouldYield()) yield;
  }
  return values.map((value, node) => domains.nearest(node, value));
}

/** Makes a guide integral, and solves for the reals. The result becomes the current assignment, and a start for a repair. */
export function* roundWithPropagation(search: Search, guide: Float64Array, plan?: Plan): Run {
  const values = yield* settleReals(search, yield* fixInTurn(search, guide, plan));
  search.load(values);
  guidanceOf(search).starts[0] = values;
}

/**
 * Fixes the integers one after another, with propagation after each, and leaves the reals to a linear program (Salvagnin,
 * Roberti and Fischetti, 2024). It follows the relaxation if one is known. Each run is a step, and takes another order and
 * other values. What it reaches becomes the current assignment, even if that breaks some rows.
 */
export function fixAndPropagate(options?: PartOptions): Procedure {
  return onLinear('fixAndPropagate', options, function* (search) {
    yield* beforeHeavyWork(search);
    const { relaxation } = guidanceOf(search);
    const runs = search.once(fixAndPropagate, () => ({ guided: 0, blind: 0 }));
    const isGuided = relaxation && (search.best.feasible || runs.guided <= 3 * runs.blind);
    const plans = isGuided ? guidedPlans(search, relaxation.values) : blindPlans(search);
    const plan = plans[(isGuided ? runs.guided++ : runs.blind++) % plans.length];
    yield* roundWithPropagation(search, relaxation?.values ?? search.best.values, plan);
    search.pass();
  });
}
