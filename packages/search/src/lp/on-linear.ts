import { InputError } from '@oneway/core';
import { linearize, nonlinearInvariant, sameNodes } from '@oneway/models';
import type { PartOptions, Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** Runs on a problem whose invariants are all sums, with each of those as a row. */
export function* withSumsAsRows(search: Search, run: (search: Search) => Run): Run {
  if (search.problem.definitions.length === 0) return yield* run(search);
  const linear = new Subsearch(search, sameNodes(linearize(search.problem)), 'equivalent');
  linear.adopt();
  yield* linear.run({ name: 'linear', run });
  search.load(linear.child.current);
}

/** Refuses any invariant other than a sum, by name. */
export function requireLinear(call: string, { problem }: Search): void {
  const obstacle = nonlinearInvariant(problem);
  if (obstacle)
    throw new InputError(`${call} needs a model of linear rows, but this one has the invariant "${obstacle.name}"`);
}

/** A procedure that needs linear rows, once any lists and sets are held as they are. */
export function onLinear(name: string, options: PartOptions | undefined, run: (search: Search) => Run): Procedure {
  return scalarProcedure(name, (search) => (requireLinear(name, search), withSumsAsRows(search, run)), options);
}
