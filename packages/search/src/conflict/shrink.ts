import type { Run } from '../framework/procedure.js';
import { EFFORT_GROWTH, type Feasibility, PROPAGATION_ONLY } from './feasibility.js';

/** Rows that stay or go together. */
type Rule = readonly number[];

/**
 * Shrinks a refuted set of rules by divide and conquer, as QuickXplain does (Junker, 2004). A half goes only when the rest is
 * refuted, so that the set is a conflict whenever the search is stopped, and an unanswered question does no harm.
 */
export class Shrinker {
  /** The rules without which the others have been seen to hold. */
  private readonly needed = new Set<Rule>();

  /** The last of the `rules` are the first to go. */
  constructor(
    public rules: readonly Rule[],
    private readonly feasibility: Feasibility,
  ) {}

  get isMinimal(): boolean {
    return this.rules.every((rule) => this.needed.has(rule));
  }

  /** Drops what propagation alone can do without, which is cheap. */
  *byPropagation(): Run {
    yield* this.dropFrom(this.rules, PROPAGATION_ONLY);
  }

  /** Goes over the rules that are not known to be needed, with more effort each time. */
  *untilMinimal(): Run {
    for (let effort = 1; !this.isMinimal; effort *= EFFORT_GROWTH) yield* this.once(effort);
  }

  *once(effort: number): Run {
    yield* this.dropFrom(
      this.rules.filter((rule) => !this.needed.has(rule)),
      effort,
    );
  }

  private *dropFrom(candidates: readonly Rule[], effort: number): Run {
    const present = new Set(this.rules);
    const group = candidates.filter((rule) => present.has(rule));
    if (group.length === 0) return;
    for (const rule of group) present.delete(rule);
    const rest = [...present];
    const answer = yield* this.feasibility.decide(rest.flat(), effort);
    if (answer.kind === 'refuted') {
      const used = new Set(answer.rows);
      this.rules = rest.filter((rule) => rule.some((row) => used.has(row)));
    } else if (group.length > 1) {
      yield* this.dropFrom(group.slice(group.length >> 1), effort);
      yield* this.dropFrom(group.slice(0, group.length >> 1), effort);
    } else if (answer.kind === 'feasible') this.needed.add(group[0]);
  }
}
