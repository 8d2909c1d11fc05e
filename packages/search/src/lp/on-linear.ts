import { InputError } from '@oneway/core';
import { linearize, nonlinearInvariant, sameNodes } from '@oneway/models';
import { type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';

/** Runs on a problem whose invariants are all sums, with each of those as a row. */
export function* withSumsAsRows(search: Search, run: (search: Search) => Run): Run {
  if (search.problem.definitions.length === 0) return yield* run(search);
  const linear = new Subsearch(search, sameNodes(linearize(search.problem)), 'equivalent');
  linear.adopt();
  yield* linear.run({ name: 'linear', run });
  search.load(linear.child.current);
}

/** A procedure that needs linear rows. Any invariant other than a sum is refused by name. */
export function onLinear(name: string, options: PartOptions | undefined, run: (search: Search) => Run): Procedure {
  return procedure(
    name,
    (search) => {
      const obstacle = nonlinearInvariant(search.problem);
      if (!obstacle) return withSumsAsRows(search, run);
      throw new InputError(`${name} needs a model of linear rows, but this one has the invariant "${obstacle.name}"`);
    },
    options,
  );
}
