import { SOFT } from '@oneway/core';
import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { portfolio } from '../combinators/portfolio.js';
import { isGrid, standingOf, traitsOf } from '../combinators/traits.js';
import type { Search } from '../framework/search.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { withImplicitConstraints } from '../neighborhoods/implicit/with-implicit-constraints.js';
import { structuredMoves } from '../neighborhoods/structured-moves.js';
import { inNaturalForm, pricedRowSearch } from './on-demand.js';

/** Looking for the form costs about as much as presolve. A model that is solved within this much work, about 30 ms, is spared that. */
const WAIT = 5_000_000;
/** A larger model's form takes many seconds to build. */
const MOST_SIZE = 5_000_000;
/** The form is judged after this many passes' worth of work, which its first runs need. The rows of a grid are compiled first. */
const TRIAL = { plain: 800, grid: 6000 };
/** Setting the other members up takes many passes, so they wait for this many while a compact form leads. */
const HEAD_START = 1500;
/** A form is compact if each of its variables stands for this many columns. A move in it is then far from any flip. */
const COMPACT = 10;
/** The form keeps up while its short runs come within this share of the best objective, since its last run gains more. */
const TOLERATED_LAG = { compact: 1, plain: 0.3 };

const { none, slight, minor, full, dominant, exclusive } = Claim;

const variableCount = ({ problem }: Search): number => problem.domains.lower.length - problem.definitions.length;

/** The member of `auto` for a grid or pairs that the model states as 0/1 rows. On any other model it ends once it has looked. */
export function naturalMember(search: Search): PortfolioMember {
  const { best } = search;
  const now = standingOf(search);
  const { size, hasIntegers } = traitsOf(search);
  let begun: { readonly form: Search; readonly at: number; readonly hasGrid: boolean } | undefined;
  const membersOf = (form: Search): PortfolioMember[] => {
    const hasGrid = traitsOf(form).hasCosts && isGrid(form);
    begun = { form, at: now.work, hasGrid };
    const annealing = withImplicitConstraints(simulatedAnnealing(structuredMoves()));
    return [
      { procedure: pricedRowSearch(), claim: hasGrid ? dominant : none, follows: false, runsOnce: true },
      { procedure: annealing, claim: minor, follows: false },
    ];
  };
  const claim = (): number => {
    if (!begun) return hasIntegers && size <= MOST_SIZE && now.work >= WAIT ? exclusive : none;
    const { form, at, hasGrid } = begun;
    const isCompact = variableCount(search) >= COMPACT * variableCount(form);
    const usual = isCompact || hasGrid ? dominant : full;
    const lag = form.best.feasible ? form.best.quality[SOFT] - best.quality[SOFT] : Infinity;
    const passes = (now.work - at) / size;
    if (passes < TRIAL[hasGrid ? 'grid' : 'plain'] || lag <= 0)
      return isCompact && passes < HEAD_START ? exclusive : usual;
    if (!form.best.feasible) return best.feasible && !hasGrid ? slight : full;
    return lag <= TOLERATED_LAG[isCompact ? 'compact' : 'plain'] * Math.abs(best.quality[SOFT]) ? usual : slight;
  };
  const procedure = inNaturalForm(portfolio(membersOf), { onlyArranged: true });
  return { procedure, claim, runsOnce: true, paysLate: true };
}
