import { objectiveOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { PartOptions, Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { guidanceOf, type Relaxation, rounded } from './guidance.js';
import { LinearProgram } from './highs/linear-program.js';
import { onLinear } from './on-linear.js';
import { safeBound } from './safe-bound.js';
import { wholeTreeOf } from './tree/trees.js';

/** Solves the relaxation, unless that has been done or another part is at it. */
export function* solveRelaxation(search: Search): Run {
  const guidance = guidanceOf(search);
  const solving = search.shared(solveRelaxation, () => ({ isBusy: false }));
  if (!search.session.lp || solving.isBusy || guidance.relaxation?.isExact) return;
  solving.isBusy = true;
  try {
    const hasIntegers = search.problem.domains.integer.includes(1);
    const relaxation = (hasIntegers ? yield* byOwnSimplex(search) : undefined) ?? (yield* byHighs(search));
    if (!relaxation) return;
    guidance.relaxation = relaxation;
    search.prove(relaxation.bound);
    search.load(rounded(search, relaxation.values));
  } finally {
    solving.isBusy = false;
  }
}

/** Leaves a basis for trees to start from. Nothing unless the duals prove the solution optimal. */
function* byOwnSimplex(search: Search): Run<Relaxation | undefined> {
  const { problem, resolution } = search;
  yield* beforeHeavyWork(search);
  const { tree } = wholeTreeOf(search);
  const { simplex } = tree;
  tree.undo(0);
  if ((yield* tree.solve(Infinity, Infinity)) !== 'optimal') return undefined;
  guidanceOf(search).basis = simplex.basis;
  simplex.setObjective(tree.problem.objective, true);
  const outcome = yield* tree.solve(Infinity, Infinity);
  const [values, duals] = [simplex.values.slice(0, search.best.values.length), simplex.duals];
  simplex.setObjective(tree.problem.objective);
  if (outcome !== 'optimal') return undefined;
  const [relaxation, objective] = [
    { ...safeBound(problem, duals, values), values, isExact: true },
    objectiveOf(problem, values),
  ];
  return Math.abs(objective - relaxation.bound) < Math.max(resolution.leastGain(objective), 1e-7 * Math.abs(objective))
    ? relaxation
    : undefined;
}

/** HiGHS copes with more extreme numbers, and can show a program to be infeasible or unbounded. */
function* byHighs(search: Search): Run<Relaxation | undefined> {
  const program = LinearProgram.of(search);
  if (!program) return undefined;
  program.setBounds(search.problem.domains);
  const outcome = yield* program.prove();
  if (outcome === 'infeasible' && !search.best.feasible) search.prove(Infinity);
  // With rational data, a feasible integer program is unbounded if its relaxation is (Meyer, 1974).
  if (outcome === 'unbounded') search.hasRay = true;
  return typeof outcome === 'string' ? undefined : outcome;
}

/**
 * Solves the model without integrality. That proves a bound, guides later parts, and solves a pure linear
 * program outright. The rounded solution becomes the current assignment. With `lp: false` it does nothing.
 */
export function linearRelaxation(options?: PartOptions): Procedure {
  return onLinear('linearRelaxation', options, solveRelaxation);
}
