import { beforeHeavyWork } from '../framework/heavy.js';
import { lubySequence } from './luby.js';
import { type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Plan } from './brancher.js';
import { Tree } from './tree.js';

/** Building the filters takes this many times as long as compiling. */
const HEAVINESS = 3;
/** The dead ends between two restarts are multiples of this. */
const RESTART_UNIT = 100;
const NOISE = 0.01;

/** A tree over the search's problem, at its root. Nothing when propagation there proves it infeasible. */
export function* plantTree(search: Search): Run<Tree | undefined> {
  yield* beforeHeavyWork(search, search.problem, HEAVINESS);
  const tree = search.once(Tree, () => new Tree(search));
  if (yield* tree.reset()) return tree;
  if (!tree.store.isCutOff) search.prove(Infinity);
  return undefined;
}

/** Returns whether it has proved that nothing is better than the best. */
function* searchAll(search: Search, tree: Tree, plan: Plan, maxFailures: number): Run<boolean> {
  yield* tree.reset();
  if ((yield* tree.explore(plan, () => search.cutoff, maxFailures)) !== 'complete') return false;
  search.proveBeyond(search.cutoff, Infinity);
  return true;
}

/** Branch and bound with propagation, in the order that the model's phases give. */
export function advisedSearch(): Procedure {
  return procedure('advisedSearch', function* (search) {
    const tree = yield* plantTree(search);
    if (tree)
      yield* searchAll(
        search,
        tree,
        { phases: [...(search.problem.phases ?? []), ...tree.lastPhases], noise: 0 },
        Infinity,
      );
  });
}

/** The same with restarts, which take turns between the model's phases with noise and the variables most in conflict. */
export function restartingSearch(): Procedure {
  return procedure('restartingSearch', function* (search) {
    const tree = yield* plantTree(search);
    if (!tree) return;
    const advised = search.problem.phases ?? [];
    const byActivity = advised.map((phase) => ({ ...phase, variable: 'active' as const }));
    const orders = [byActivity, [], advised].map((phases) => [...phases, ...tree.lastPhases]);
    for (const length of lubySequence()) {
      for (const phases of advised.length > 0 ? orders : [tree.lastPhases]) {
        const guide = search.best.feasible || search.random.chance(0.5) ? search.best.values : undefined;
        if (yield* searchAll(search, tree, { phases, guide, noise: NOISE }, RESTART_UNIT * length)) return;
      }
    }
  });
}
