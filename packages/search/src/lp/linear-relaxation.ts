import type { PartOptions, Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { guidanceOf, rounded } from './guidance.js';
import { LinearProgram } from './linear-program.js';
import { onLinear } from './on-linear.js';

/** Solves the relaxation, unless that has been done or another part is at it. Returns the program once it is solved. */
export function* solveRelaxation(search: Search): Run<LinearProgram | undefined> {
  const program = LinearProgram.of(search);
  const guidance = guidanceOf(search);
  if (!program || program.isBusy) return undefined;
  if (guidance.relaxation?.isExact) return program;
  program.isBusy = true;
  try {
    program.setBounds(search.problem.domains);
    const outcome = yield* program.prove();
    if (outcome === 'infeasible' && !search.best.feasible) search.prove(Infinity);
    // With rational data, a feasible integer program is unbounded if its relaxation is (Meyer, 1974).
    if (outcome === 'unbounded') search.hasRay = true;
    if (typeof outcome === 'string') return undefined;
    const relaxation = (guidance.relaxation = outcome);
    search.prove(relaxation.bound);
    search.load(rounded(search, relaxation.values));
    return program;
  } finally {
    program.isBusy = false;
  }
}

/**
 * Solves the model without integrality, with HiGHS. That proves a bound, guides later parts, and solves a pure linear
 * program outright. The rounded solution becomes the current assignment. With `lp: false` it does nothing.
 */
export function linearRelaxation(options?: PartOptions): Procedure {
  return onLinear('linearRelaxation', options, function* (search) {
    yield* solveRelaxation(search);
  });
}
