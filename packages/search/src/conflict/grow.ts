import { sizeOf } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { auto } from '../strategies/auto.js';
import { type Answer, EFFORT_GROWTH, type Feasibility, PROPAGATION_ONLY, violatedRows } from './feasibility.js';

/** The local search that picks the suspects gets this many passes' worth of work. A longer one picks better, but later. */
const SURVEY_PASSES = 600;
/** It is looked at once in this many, since a look costs a pass. */
const PASSES_PER_LOOK = 5;
/** What a look counts for against the next. The early ones see rows that only have not been mended yet. */
const FADING = 0.95;
/** The first set has this many rows, and each further one this many times as many. */
const FIRST_SIZE = 8;
const SIZE_GROWTH = 3;

/** Grows a set of rows until it is refuted, or all rows are seen to hold. The likeliest rows of a refutation come first. */
export function* growConflict(search: Search, feasibility: Feasibility): Run<Answer> {
  const { problem } = search;
  const all = Array.from({ length: problem.rows.count }, (_, row) => row);
  const propagated = yield* feasibility.decide(all, PROPAGATION_ONLY);
  if (propagated.kind !== 'unknown') return propagated;
  const suspicion = new Float64Array(all.length);
  const likeliestFirst = (rows: readonly number[]): number[] => [...rows].sort((a, b) => suspicion[b] - suspicion[a]);
  for (let effort = 1; ; effort *= EFFORT_GROWTH) {
    yield* survey(search, feasibility, suspicion, effort);
    if (search.best.feasible) return { kind: 'feasible' };
    if (search.exhausted || search.bound === Infinity) return { kind: 'refuted', rows: likeliestFirst(all) };
    const chosen = new Set<number>();
    for (let size = FIRST_SIZE, broken: number[] = []; chosen.size < all.length; size *= SIZE_GROWTH) {
      // Half of the room is for the rows that the last set's solution breaks, since a conflict must have one of those.
      for (const row of likeliestFirst(broken).slice(0, (size - chosen.size) / 2)) chosen.add(row);
      for (const row of likeliestFirst(all)) if (chosen.size < size) chosen.add(row);
      const answer = yield* feasibility.decide([...chosen], effort);
      if (answer.kind === 'refuted') return { ...answer, rows: likeliestFirst(answer.rows) };
      if (answer.kind === 'feasible' && chosen.size === all.length) return answer;
      broken = problem.collections ? [] : violatedRows(problem, feasibility.values);
    }
  }
}

/** Adds to the suspicion of the rows that a short search keeps violating. Its weights pass a violation round a conflict's rows. */
function* survey(search: Search, feasibility: Feasibility, suspicion: Float64Array, effort: number): Run {
  const { problem, clock } = search;
  const size = sizeOf(problem);
  let lookAt = 0;
  const look = (values: Float64Array): void => {
    for (let row = 0; row < suspicion.length; row++) suspicion[row] *= FADING;
    for (const row of violatedRows(problem, values.slice())) suspicion[row]++;
    lookAt = clock.tickWork + PASSES_PER_LOOK * size;
  };
  const onTick = problem.collections ? undefined : (): unknown => clock.tickWork >= lookAt && look(search.current);
  yield* feasibility.run(
    problem.collections ? auto() : weightedSearch(),
    search,
    effort * SURVEY_PASSES * size,
    onTick,
  );
  look(search.best.values);
  feasibility.values.set(search.best.values);
}
