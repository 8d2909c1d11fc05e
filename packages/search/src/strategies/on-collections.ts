import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { construct } from '../construction/construct.js';
import { type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { structuredMoves } from '../neighborhoods/structured-moves.js';
import { hasScalars, withFixedCollections } from '../reductions/fixed-collections.js';
import { portfolio } from '../combinators/portfolio.js';
import { sequence } from '../combinators/sequence.js';
import { pruned, withDefinitions, withExtremes } from '../reductions/reduced.js';
import { collectionMembers } from './collection-members.js';
import { isIn, type LineUp } from './line-up.js';
import { findPacking } from '../packing/find.js';

const { none, slight, minor, full, major } = Claim;

/** Runs a procedure, after `construct` if some partition lacks items. */
function fromComplete(part: Procedure): Procedure {
  const start = construct();
  return {
    name: part.name,
    *run(search): Run {
      const lacksItems = search.state.families.some(({ isPartition, loose }) => isPartition && loose.size > 0);
      if (lacksItems) yield* start.run(search);
      yield* part.run(search);
    },
  };
}

/** Runs a procedure on the integers and reals of the best assignment, once for each best assignment. */
function polishing(scalar: Procedure): Procedure {
  const held = withFixedCollections(scalar);
  return procedure('withFixedCollections', function* (search) {
    const polished = search.once(polishing, () => ({ improvements: -1 }));
    if (polished.improvements === search.best.improvements) return;
    search.load(search.best.values);
    yield* held.run(search);
    polished.improvements = search.best.improvements;
  });
}

/**
 * The members of `auto` that suit any model with lists or sets. They give way to the `special` ones, which are made for routes,
 * tours or packings, except that those change no integer or real. `scalar` is `auto` for a model without collections.
 */
function generalMembers(search: Search, special: readonly PortfolioMember[], scalar: Procedure): PortfolioMember[] {
  const isMixed = hasScalars(search);
  const isServed = (): boolean =>
    special.some(({ claim = full }) => (typeof claim === 'function' ? claim(search) : claim) >= full);
  return [
    {
      procedure: fromComplete(simulatedAnnealing(structuredMoves())),
      claim: () => (isMixed || !isServed() ? major : search.best.feasible ? slight : minor),
      follows: 'ifInfeasible',
      paysLate: true,
    },
    { procedure: polishing(scalar), claim: isMixed ? full : none },
  ];
}

/** What `auto` runs on a model with lists or sets, after its `opening`. `scalar` is what it runs on any other. */
export function onCollections(lineUp: LineUp, opening: readonly Procedure[], scalar: Procedure): Procedure {
  const isUsed = (member: PortfolioMember): boolean => isIn(lineUp, member.procedure);
  const members = portfolio(
    (search) => {
      const special = collectionMembers(search).filter(isUsed);
      return [...special, ...generalMembers(search, special, sequence(...opening, scalar)).filter(isUsed)];
    },
    { name: lineUp.name },
  );
  return {
    name: lineUp.name,
    run(search): Run {
      // A variable that rows define has no values to try, so the model may now be small enough to enumerate.
      const inner: Procedure = {
        name: lineUp.name,
        *run(reduced): Run {
          if (reduced !== search) for (const part of opening) yield* part.run(reduced);
          yield* members.run(reduced);
        },
      };
      // The packing search reads the switches of the bins from the rows as they are written.
      const { bound } = findPacking(search) ?? {};
      if (bound) search.prove(search.resolution.roundUp(bound.objective));
      return pruned(bound?.isCount ? withDefinitions(inner) : withExtremes(withDefinitions(inner))).run(search);
    },
  };
}
