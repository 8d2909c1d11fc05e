import { deferred } from '../combinators/deferred.js';
import { sequence } from '../combinators/sequence.js';
import { type Traits, traitsOf } from '../combinators/traits.js';
import type { Procedure } from '../framework/procedure.js';
import { findPacking } from '../packing/find.js';
import { tabulated, withExtremes } from '../reductions/reduced.js';
import { withLinearSwitches } from '../reductions/switched.js';
import { generalMembers } from './general-members.js';
import { type LineUp, portfolioOf } from './line-up.js';

/** The searches over tables change one variable at a time, which suits no permutation, maximum or packing. */
const suitsTables = ({ hasImplicitConstraints, hasBottleneck }: Traits): boolean =>
  !hasImplicitConstraints && !hasBottleneck;

/** What `auto` runs on a model with invariants. `linearOf` makes the search for its linear forms. */
export function generalSearch(lineUp: LineUp, linearOf: (lineUp: LineUp) => Procedure): Procedure {
  // The natural form of a 0/1 form is the model itself, which other members search already.
  const derived = linearOf({ ...lineUp, without: [...lineUp.without, 'inNaturalForm'] });
  const onGraph = withExtremes(portfolioOf(lineUp, (search) => generalMembers(search, derived)));
  const onTables = tabulated(
    deferred(lineUp.name, async () => {
      const { tableMembers } = await import('./table-members.js');
      return portfolioOf(lineUp, (search) => tableMembers(search, derived));
    }),
    { renumber: true, otherwise: onGraph },
  );
  return sequence(withLinearSwitches(linearOf(lineUp)), {
    name: lineUp.name,
    run: (search) => (suitsTables(traitsOf(search)) && !findPacking(search) ? onTables : onGraph).run(search),
  });
}
