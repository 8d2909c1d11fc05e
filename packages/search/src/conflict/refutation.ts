import { type Problem, rowsBehind, Store } from '@oneway/models';
import type { Clock } from '../framework/clock.js';
import type { Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { learnNogoods } from '../tree/learning/clause-learning.js';
import { Learner } from '../tree/learning/learner.js';

/** Propagation pauses after this much work. */
const SLICE_WORK = 50_000;

/** Propagates a problem's rows. If that fails, it returns the rows that the failure seems to have used. */
export function* propagationFailure(problem: Problem, clock: Clock): Run<number[] | undefined> {
  const store = new Store(problem, clock).reset();
  for (let spent = 0; spent < store.patience && !store.advance(SLICE_WORK); spent += SLICE_WORK) yield;
  return store.hasFailed ? rowsBehind(store) : undefined;
}

/** Clause learning that keeps note of what its nogoods were derived from. It serves one search, which has only hard rows. */
export class TracedLearning implements Procedure {
  readonly name = 'clauseLearning';
  private readonly causes = new Set<number>();
  private store: Store | undefined = undefined;

  /** Once the search is refuted: the rows that the proof seems to have used. */
  get rows(): number[] {
    return this.store ? rowsBehind(this.store, this.causes) : [];
  }

  *run(search: Search): Run {
    const { store } = yield* Learner.of(search);
    store.explainer.causes = this.causes;
    this.store = store;
    yield* learnNogoods(search);
  }
}
