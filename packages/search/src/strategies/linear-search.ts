import { headStart } from '../combinators/opening.js';
import { sequence } from '../combinators/sequence.js';
import type { Procedure } from '../framework/procedure.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { onLinear } from '../lp/on-linear.js';
import { presolved, uncapped } from '../reductions/reduced.js';
import { isIn, type LineUp, portfolioOf } from './line-up.js';
import { linearMembers } from './linear-members.js';

/** What `auto` runs on a linear model. */
export function linearSearch(lineUp: LineUp): Procedure {
  const onRows = portfolioOf(lineUp, (search) => linearMembers(search, lineUp));
  // After presolve, this is reached only if what solves the presolved problem misses a tolerance of the original.
  const asWritten = onLinear(lineUp.name, undefined, (search) => onRows.run(search));
  const afterPresolve = presolved(onRows, { renumber: true });
  if (!isIn(lineUp, afterPresolve)) return asWritten;
  const opening = [headStart(weightedSearch())].filter((part) => isIn(lineUp, part));
  return sequence(...opening, uncapped(afterPresolve), afterPresolve, asWritten);
}
