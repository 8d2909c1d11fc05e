import { InputError } from '@oneway/core';
import { checkWhole, show } from '@oneway/models';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { bounding } from './branch-and-bound.js';
import { type Branching, byActivity, byPhases, fromStart } from './branching.js';
import { depthFirst, type Descent } from './depth-first.js';
import { lubySequence } from './luby.js';
import { treeAtRoot } from './tree.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** The dead ends between two restarts are multiples of this. Fewer leave a bad start sooner, but put off a proof. */
const RESTART_UNIT = 100;
/** The share of random choices, which makes one restart differ from the next. */
const NOISE = 0.01;

/** What `restartingSearch` takes beside the limits. */
export interface TreeSearchOptions extends PartOptions {
  /** How to branch: one branching, or several that take turns in order. `branchOn()` fixes what they leave. */
  readonly branching?: Branching | readonly Branching[];
}

/** What `depthFirstSearch` takes beside the limits. */
export interface DepthFirstOptions extends TreeSearchOptions {
  /** How many decisions on one path may be refused (Harvey and Ginsberg, 1995). No limit by default; 0 is greedy. */
  readonly discrepancies?: number;
  /** Ends the search when it has met more dead ends than this. No limit by default. */
  readonly maxFailures?: number;
}

/**
 * Branch and bound with propagation, by default in the order that a MiniZinc model advises and then by `branchOn()`. Each
 * dead end is a step. It proves the best assignment optimal, or the model infeasible, unless a limit or a real variable
 * made it leave something out. It leaves the current assignment alone.
 */
export function depthFirstSearch(options: DepthFirstOptions = {}): Procedure {
  const name = 'depthFirstSearch';
  const limits = limitsOf(name, options, { branching: true, discrepancies: true, maxFailures: true });
  const own = branchingsOf(name, options);
  const [maxDiscrepancies, maxFailures] = (['discrepancies', 'maxFailures'] as const).map((key) =>
    (options[key] ?? Infinity) === Infinity ? Infinity : checkWhole(options[key], `${name}: ${key}`, 0),
  );
  function* run(search: Search): Run {
    const branchings = [fromStart, ...(own ?? byPhases(search.problem.phases ?? []))];
    yield* searchOnce(search, { branchings, maxDiscrepancies, maxFailures });
  }
  return scalarProcedure(name, run, limits);
}

/**
 * The same with restarts, after numbers of dead ends that follow Luby's sequence. By default it tries the best values so
 * far first, and takes turns between the order that the model advises and the variables most in conflict.
 */
export function restartingSearch(options: TreeSearchOptions = {}): Procedure {
  const name = 'restartingSearch';
  const limits = limitsOf(name, options, { branching: true });
  const own = branchingsOf(name, options);
  function* run(search: Search): Run {
    const { problem, best, random } = search;
    const advised = problem.phases ?? [];
    let opening = [fromStart];
    for (const length of lubySequence()) {
      for (const phases of advised.length > 0 ? [byActivity(advised), [], advised] : [[]]) {
        const guide = best.feasible || random.chance(0.5) ? best.values : undefined;
        const branchings = [...opening, ...(own ?? byPhases(phases, NOISE, guide))];
        if (yield* searchOnce(search, { branchings, maxFailures: RESTART_UNIT * length })) return;
        opening = [];
      }
    }
  }
  return scalarProcedure(name, run, limits);
}

function branchingsOf(call: string, { branching }: TreeSearchOptions): Branching[] | undefined {
  if (branching === undefined) return undefined;
  const branchings = [branching].flat();
  for (const each of branchings) {
    if (typeof each !== 'function')
      throw new InputError(`${call}: ${show(each)} is not a branching such as branchOn()`);
  }
  return [...branchings, ...byPhases([])];
}

/** Returns whether it got to the end of its tree. */
function* searchOnce(search: Search, descent: Omit<Descent, 'onLeaf'>): Run<boolean> {
  const tree = yield* treeAtRoot(search);
  if (!tree) return true;
  const outcome = yield* depthFirst(tree, { ...bounding(tree), ...descent, steps: 'dead ends' });
  if (outcome === 'exhausted') search.proveBeyond(search.cutoff, Infinity);
  return outcome !== 'limit';
}
