import { type Random, SOFT } from '@oneway/core';
import { decompose, LearningStore, partOf, type Problem, Store, viewOf } from '@oneway/models';
import type { Model } from 'oneway';

const MOST_SOLUTIONS = 1000;

export function hardPartOf(model: Model): Problem {
  const { problem } = model.store.snapshot();
  return partOf(
    problem,
    [...problem.rows.level.keys()].filter((row) => problem.rows.level[row] !== SOFT),
  ).problem;
}

const keyOf = ({ variables, domains }: Store): string => variables.map((node) => domains.lower[node]).join();

/** All solutions, by a tree search that learns nothing. Nothing if they are too many. */
export function solutionsOf(problem: Problem): string[] | undefined {
  const store = new Store(problem, { work: 0 }).reset();
  const { lower, upper } = store.domains;
  const found: string[] = [];
  const visit = (): void => {
    store.advance(Infinity);
    if (store.hasFailed || found.length > MOST_SOLUTIONS) return;
    const node = store.variables.find((own) => !store.isAssigned(own));
    if (node === undefined) return void found.push(keyOf(store));
    const [mark, middle] = [store.mark, Math.floor((lower[node] + upper[node]) / 2)];
    if (store.restrict(node, -Infinity, middle)) visit();
    store.undo(mark);
    if (store.restrict(node, middle + 1, Infinity)) visit();
  };
  visit();
  return found.length > MOST_SOLUTIONS ? undefined : found.sort();
}

/** The same with learning, random decisions on any node, restarts and forgetting. One false nogood is likely to lose a solution. */
export function learntSolutionsOf(problem: Problem, random: Random): { found: string[]; conflicts: number } {
  const store = new LearningStore(decompose(problem).problem, { work: 0 }).reset();
  const { lower, upper, integer } = store.domains;
  const nodes = [...integer.keys()].filter((node) => integer[node] === 1);
  const found: string[] = [];
  for (let conflicts = 0; ;) {
    store.advance(Infinity);
    if (store.hasFailed) {
      conflicts++;
      if (!store.learn()) return { found: found.sort(), conflicts };
    } else if (store.variables.every((node) => store.isAssigned(node))) {
      found.push(keyOf(store));
      const premises = store.freshPremises();
      for (const node of store.variables) premises.bounds(viewOf(node));
      if (!store.learn(premises)) return { found: found.sort(), conflicts };
    } else if (random.chance(0.005)) {
      store.backjump(0);
      store.advance(Infinity);
      if (!store.hasFailed) store.forget();
    } else {
      const open = nodes.filter((node) => !store.isAssigned(node) && upper[node] - lower[node] < 1e9);
      const node = open[random.below(open.length)];
      const value = store.nearest(node, lower[node] + random.below(upper[node] - lower[node] + 1));
      if (random.chance(0.4)) store.decide(node, value, value);
      else if (value === upper[node] || (value > lower[node] && random.chance(0.5)))
        store.decide(node, value, Infinity);
      else store.decide(node, -Infinity, value);
    }
  }
}
