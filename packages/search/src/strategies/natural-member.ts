import { SOFT } from '@oneway/core';
import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { standingOf, traitsOf } from '../combinators/traits.js';
import type { Procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { withImplicitConstraints } from '../neighborhoods/implicit/with-implicit-constraints.js';
import { structuredMoves } from '../neighborhoods/structured-moves.js';
import { inNaturalForm } from '../reductions/in-natural-form.js';

/** Looking for the form costs about as much as presolve. A model that is solved within this much work, about 30 ms, is spared that. */
const WAIT = 5_000_000;
/** A larger model's form takes many seconds to build. */
const MOST_SIZE = 5_000_000;
/** Annealing is judged once it has tried this many moves per variable. Fewer would judge it before its first cooling has ended. */
const TRIAL_SWEEPS = 60;
/** The form is favoured if each of its variables stands for this many columns, since a move in it is then far from any flip. */
const FAVOURED_SHRINKAGE = 10;
/** Setting the other members up takes many passes, so they wait for this many passes' worth of work while a favoured form leads. */
const HEAD_START = 1500;
/** Annealing keeps up while its short coolings come within this share of the best objective. The last cooling gains more. */
const TOLERATED_LAG = { favoured: 1, plain: 0.15 };

const { none, slight, full, major, dominant, exclusive } = Claim;

const variableCount = ({ problem }: Search): number => problem.domains.lower.length - problem.definitions.length;

/** The member of `auto` that anneals a grid or pairs that the model states as 0/1 rows. On any other model it ends once it has looked. */
export function naturalMember(search: Search): PortfolioMember {
  const { best } = search;
  const now = standingOf(search);
  const { size, hasIntegers } = traitsOf(search);
  const annealing = withImplicitConstraints(simulatedAnnealing(structuredMoves(), { name: 'inNaturalForm' }));
  let form: Search | undefined;
  const watched: Procedure = { name: annealing.name, run: (own) => annealing.run((form = own)) };
  const claim = (): number => {
    if (!form) return hasIntegers && size <= MOST_SIZE && now.work >= WAIT ? major : none;
    const isFavoured = variableCount(search) >= FAVOURED_SHRINKAGE * variableCount(form);
    const usual = isFavoured ? dominant : full;
    const lag = form.best.feasible ? form.best.quality[SOFT] - best.quality[SOFT] : Infinity;
    const isOnTrial = now.stepsOf('inNaturalForm') < TRIAL_SWEEPS * variableCount(form);
    if (isOnTrial || lag <= 0) return isFavoured && now.work < HEAD_START * size ? exclusive : usual;
    if (!best.feasible) return full;
    return lag <= TOLERATED_LAG[isFavoured ? 'favoured' : 'plain'] * Math.abs(best.quality[SOFT]) ? usual : slight;
  };
  return { procedure: inNaturalForm(watched, { onlyArranged: true }), claim, runsOnce: true, paysLate: true };
}
