import { IndexSet, type Meter, type Random, SOFT } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { type Problem, withObjectiveRow } from '@oneway/models';
import { ActivityOrder } from '../learning/activity-order.js';
import { ClauseStore } from './clause-store.js';
import { Inequalities } from './inequalities.js';
import { negated, NO_REASON, Trail, variableOf } from './trail.js';

/** Conflict-driven clause learning (Marques-Silva and Sakallah, 1999) over the hard rows of a binary problem. */
export class BinaryLearner {
  /** By variable: 0 to try its upper value first, 1 its lower. It follows the last value that the variable had. */
  readonly phase: Uint8Array;
  conflicts = 0;

  private readonly trail: Trail;
  private readonly clauses: ClauseStore;
  private readonly inequalities: Inequalities;
  private readonly order: ActivityOrder;
  /** The last inequality is the objective's. */
  private readonly objectiveLimit: number;
  private leastObjective = 0;
  private propagated = 0;
  private isRefuted = false;
  private readonly seen: IndexSet;
  private readonly learnt: number[] = [];
  private readonly causes: number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly meter: Meter,
    random: Random,
  ) {
    const count = problem.objective.cost.length;
    this.trail = new Trail(count);
    this.clauses = new ClauseStore(this.trail, meter);
    this.phase = new Uint8Array(count);
    this.seen = new IndexSet(count);
    this.order = new ActivityOrder(new Float64Array(count).map(() => 1e-3 * random.float()));
    const terms = this.encode();
    this.inequalities = new Inequalities(terms, terms.upper, this.trail, meter);
    this.objectiveLimit = terms.count - 1;
    for (let at = 0; at < terms.count; at++) if (!this.inequalities.enforce(at)) this.isRefuted = true;
    problem.domains.lower.forEach((lower, variable) => {
      if (lower === problem.domains.upper[variable] && this.trail.truth[2 * variable] === 0)
        this.trail.push(2 * variable + 1, NO_REASON);
    });
  }

  /** The assignment that `advance` has completed. */
  read(): Float64Array {
    const { lower, upper } = this.problem.domains;
    return lower.map((least, variable) => (this.trail.truth[2 * variable] > 0 ? upper[variable] : least));
  }

  /** Goes back to the root, and from now on requires the objective to be at most `cutoff`. */
  restart(cutoff: number): void {
    this.backtrack(0);
    if (cutoff === Infinity) return;
    this.inequalities.tighten(this.objectiveLimit, cutoff - this.leastObjective);
    if (!this.inequalities.enforce(this.objectiveLimit)) this.isRefuted = true;
  }

  /** Forgets half of what it has learnt. It must be at the root. */
  forget(): void {
    this.clauses.forget();
  }

  /** Makes one decision, or learns from one conflict. */
  advance(): 'open' | 'satisfied' | 'refuted' {
    const { trail, order } = this;
    const conflict = this.propagate();
    if (this.isRefuted || (conflict !== NO_REASON && trail.levelStarts.length === 0)) return 'refuted';
    if (conflict !== NO_REASON) {
      this.learnFrom(conflict);
      return 'open';
    }
    let variable = order.pop();
    for (; variable >= 0 && trail.truth[2 * variable] !== 0; this.meter.work += 12) variable = order.pop();
    if (variable < 0) return 'satisfied';
    trail.levelStarts.push(trail.size);
    trail.push(2 * variable + this.phase[variable], NO_REASON);
    return 'open';
  }

  /** Stores each limit of each row as a clause, or returns it as an inequality with its full slack as `upper`. */
  private encode(): ReturnType<RowsBuilder['build']> {
    const { domains, objective } = this.problem;
    const rows = withObjectiveRow(this.problem);
    const builder = new RowsBuilder();
    for (let row = 0; row < rows.count; row++) {
      const isObjective = row === rows.count - 1;
      for (const side of isObjective ? [1] : rows.level[row] === SOFT ? [] : [1, -1]) {
        const limit = side > 0 ? rows.upper[row] : -rows.lower[row];
        if (limit === Infinity && !isObjective) continue;
        let least = 0;
        const terms: { literal: number; weight: number }[] = [];
        for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
          const [variable, rate] = [rows.target[entry], side * rows.coefficient[entry]];
          least += rate * (rate > 0 ? domains.lower : domains.upper)[variable];
          if (domains.isBinary(variable)) terms.push({ literal: 2 * variable + +(rate > 0), weight: Math.abs(rate) });
        }
        terms.sort((a, b) => b.weight - a.weight);
        const total = terms.reduce((sum, { weight }) => sum + weight, 0);
        const slack = isObjective ? total + 1 : limit - least + rows.tolerance[row];
        if (isObjective) this.leastObjective = least + objective.offset;
        else if (total <= slack) continue;
        if (!isObjective && terms.length > 1 && total - terms[terms.length - 1].weight <= slack) {
          this.clauses.add(
            terms.map(({ literal }) => literal),
            0,
          );
        } else {
          for (const { literal, weight } of terms) builder.addTerm(literal, weight);
          builder.finish(0, slack, 0, 1, 1);
        }
      }
    }
    return builder.build();
  }

  private propagate(): number {
    const { trail } = this;
    let conflict = NO_REASON;
    while (conflict === NO_REASON && this.propagated < trail.size) {
      const literal = negated(trail.literals[this.propagated++]);
      conflict = this.inequalities.falsify(literal);
      if (conflict === NO_REASON) conflict = this.clauses.falsify(literal);
    }
    return conflict;
  }

  private backtrack(level: number): void {
    const { trail } = this;
    if (trail.levelStarts.length <= level) return;
    const size = trail.levelStarts[level];
    this.meter.work += 10 * (trail.size - size);
    while (trail.size > size) {
      const literal = trail.pop();
      if (trail.size < this.propagated) this.inequalities.release(negated(literal));
      this.phase[variableOf(literal)] = literal & 1;
      this.order.insert(variableOf(literal));
    }
    trail.levelStarts.length = level;
    this.propagated = Math.min(this.propagated, size);
  }

  /** The false literals that made `implied` true, or that make the conflict when it is negative. */
  private explain(reason: number, implied: number): number[] {
    this.causes.length = 0;
    if (reason < 0) this.inequalities.explain(~reason, implied, this.causes);
    else this.clauses.explain(reason, implied, this.causes);
    this.meter.work += 10 + 4 * this.causes.length;
    return this.causes;
  }

  /** Resolves back to the first unique implication point, and jumps to where the clause that results asserts it. */
  private learnFrom(conflict: number): void {
    const { trail, seen, learnt } = this;
    const { level } = trail;
    this.conflicts++;
    const causes = this.explain(conflict, -1);
    const deepest = causes.reduce((most, cause) => Math.max(most, level[variableOf(cause)]), 0);
    if (deepest === 0) return void (this.isRefuted = true);
    learnt.length = 1;
    let open = 0;
    let at = trail.size;
    let pivot = -1;
    do {
      for (const cause of pivot < 0 ? causes : this.explain(trail.reason[variableOf(pivot)], pivot)) {
        const variable = variableOf(cause);
        if (seen.has(variable) || level[variable] === 0) continue;
        seen.add(variable);
        this.order.bump(variable);
        if (level[variable] === deepest) open++;
        else learnt.push(cause);
      }
      do pivot = trail.literals[--at];
      while (!seen.has(variableOf(pivot)));
    } while (--open > 0);
    learnt[0] = negated(pivot);
    const clause = learnt.filter((literal, position) => position === 0 || !this.isImpliedByOthers(literal));
    clause.sort((a, b) => level[variableOf(b)] - level[variableOf(a)]);
    const glue = new Set(clause.map((literal) => level[variableOf(literal)])).size;
    seen.clear();
    this.order.age();
    this.backtrack(clause.length > 1 ? level[variableOf(clause[1])] : 0);
    trail.push(clause[0], clause.length > 1 ? this.clauses.add(clause, glue) : NO_REASON);
  }

  private isImpliedByOthers(literal: number): boolean {
    const { reason, level } = this.trail;
    const own = reason[variableOf(literal)];
    if (own === NO_REASON) return false;
    return this.explain(own, negated(literal)).every(
      (cause) => this.seen.has(variableOf(cause)) || level[variableOf(cause)] === 0,
    );
  }
}
