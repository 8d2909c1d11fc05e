import { beforeHeavyWork } from '../framework/heavy.js';
import { checkNeighborhood, type Moves, type Neighborhood } from '../neighborhoods/neighborhood.js';
import { type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';

/** A procedure that opens its neighborhood once per search, however often it runs. */
export function overNeighborhood(
  name: string,
  neighborhood: Neighborhood,
  options: PartOptions | undefined,
  run: (search: Search, moves: Moves) => Run,
): Procedure {
  checkNeighborhood(neighborhood, name);
  return procedure(
    name,
    function* (search) {
      if (!search.isCompiled) yield* beforeHeavyWork(search);
      yield* search.fuse();
      yield* neighborhood.prepare?.(search) ?? [];
      yield* run(
        search,
        search.once(run, () => neighborhood.open(search)),
      );
    },
    options,
  );
}
