import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';

/** Resumes a run for about this much work, and leaves it suspended. Returns whether it has ended. */
export function* advance({ clock }: Search, run: Run, work: number): Run<boolean> {
  for (const until = clock.work + work; clock.tickWork < until;) {
    const { done, value } = run.next();
    if (done) return true;
    yield value;
  }
  return false;
}
