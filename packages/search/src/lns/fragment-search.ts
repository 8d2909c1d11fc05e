import { limitsOf, type PartOptions, type Procedure } from '../framework/procedure.js';
import { fragments } from './regions/fragments.js';
import { rounds } from './relax-and-rebuild.js';
import { adaptiveSize } from './sizes.js';
import { treeRebuild } from './tree-rebuild.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** Fragments are many and few of them suit a model, so one that improves gets back several times its work. */
const REWARD = 5;

/** Large neighborhood search with propagation: it frees a fragment of a solution, and searches that for a better one. */
export function fragmentSearch(options?: PartOptions): Procedure {
  const name = 'fragmentSearch';
  const run = rounds(name, {
    regions: fragments,
    rebuild: treeRebuild(),
    size: adaptiveSize(),
    reward: REWARD,
    from: 'best',
  });
  return scalarProcedure(name, run, limitsOf(name, options, {}));
}
