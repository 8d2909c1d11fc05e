import { ifFeasible } from '../combinators/if-feasible.js';
import { iteratedLocalSearch } from '../combinators/iterated-local-search.js';
import { repeat } from '../combinators/repeat.js';
import { sequence } from '../combinators/sequence.js';
import { conflictOnly, randomConflictFlip } from '../neighborhoods/conflict.js';
import { flip, restrictedFlip } from '../neighborhoods/flip.js';
import { shift } from '../neighborhoods/shift.js';
import { choice } from '../neighborhoods/union.js';
import type { Procedure } from '../framework/procedure.js';
import { simulatedAnnealing } from '../local/annealing/annealing.js';
import { bestImprovement, firstImprovement } from '../local/improvement.js';
import { randomWalk } from '../local/random-walk.js';
import { tabuSearch } from '../local/tabu-search.js';
import { andEdits } from '../neighborhoods/collections/edit-moves.js';

/** The best of a few edits is seldom a good one, so the search that must make it does not circle around one local optimum. */
const FORCED_EDITS = 10;

/** A part that can make no move, such as one whose violated constraints have no free variable, gets a push. */
const keepGoing = (part: Procedure): Procedure => repeat(sequence(part, randomWalk(andEdits(flip()), { maxSteps: 1 })));

/** Algorithm 9 of Stentebjerg-Hansen (2015). */
export function tabu(): Procedure {
  return keepGoing(ifFeasible(tabuSearch(andEdits(restrictedFlip())), tabuSearch(andEdits(conflictOnly()))));
}

/** Algorithm 10: a walk of one step per 50 variables, from 2 to 10, since a descent would just undo a single one. */
export function ils(variableCount: number): Procedure {
  return iteratedLocalSearch({
    perturb: randomWalk(andEdits(flip()), { maxSteps: Math.max(2, Math.min(10, Math.floor(variableCount / 50))) }),
    improve: firstImprovement(andEdits(flip())),
    accept: () => true,
  });
}

/** Algorithm 11. */
export function minConflicts(): Procedure {
  return keepGoing(
    ifFeasible(
      tabuSearch(andEdits(restrictedFlip())),
      bestImprovement(andEdits(randomConflictFlip(), FORCED_EDITS), { force: true }),
    ),
  );
}

/** Annealing over flips, with more of them where a constraint is violated, and shifts within cardinality rows. */
export function annealing(): Procedure {
  return simulatedAnnealing(
    choice([
      [andEdits(flip()), 2],
      [conflictOnly(), 1],
      [shift(), 2],
    ]),
  );
}
