import { type Domains, WIDEST_HORIZON } from '@oneway/core';
import { activityOf, type Rows } from '@oneway/invariants';
import { objectiveOf, type Problem } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { askHighs } from './ask-highs.js';
import { type Conditioned, conditioned, HIGHS_INFINITY, nearOrNone } from './conditioning.js';
import type { Relaxation } from '../guidance.js';
import type { HighsAnswer, SimplexRequest } from './highs-host.js';
import { INFEASIBLE, iterationWork, OPTIMAL, timeForHighs, UNBOUNDED, WORK_PER_MILLISECOND } from './highs.js';
import { provesInfeasible, safeBound } from '../safe-bound.js';

/** The simplex method runs in slices of work, so that other parts get turns. Each restart costs, so slices grow. */
const FIRST_SLICE = 40 * WORK_PER_MILLISECOND;
const LONGEST_SLICE = 400 * WORK_PER_MILLISECOND;

const ITERATION_LIMIT = 14;

export type LpOutcome = 'optimal' | 'infeasible' | 'unbounded' | 'unfinished';

let programCount = 0;

/** The problem's linear relaxation, as one HiGHS model that keeps its basis while bounds change. */
export class LinearProgram {
  private id = programCount++;
  /** The problem as HiGHS has it, once it has. */
  private given: Conditioned | undefined = undefined;
  /** HiGHS does not get limits from this far out. */
  private far = WIDEST_HORIZON;
  private isPrecise = false;
  /** The bounds as HiGHS has them, and as they are to be. */
  private passed: Domains;
  private readonly wanted: Domains;
  private objective: Problem['objective'];
  private hasNewCosts = false;
  private last: HighsAnswer | undefined = undefined;
  private workPerIteration: number;

  private constructor(private readonly search: Search) {
    this.passed = search.problem.domains.copy();
    this.wanted = search.problem.domains.copy();
    this.objective = search.problem.objective;
    this.workPerIteration = iterationWork(search.problem);
  }

  /** The problem's program; nothing when HiGHS may not be used. */
  static of(search: Search): LinearProgram | undefined {
    const { problem, session, clock } = search;
    if (!session.lp || problem.objective.cost.length === 0 || timeForHighs(clock, problem) <= 0) return undefined;
    return search.shared(LinearProgram, () => new LinearProgram(search));
  }

  /** Whether a row has a part in the ray with which `prove` has just shown the program infeasible. */
  isInRay(row: number): boolean {
    return (this.last?.duals?.[row] ?? 0) !== 0;
  }

  setBounds({ lower, upper }: Domains): void {
    this.wanted.lower.set(lower);
    this.wanted.upper.set(upper);
  }

  /** Replaces the costs of the variables. Those left out cost nothing. */
  setCosts(costs: ReadonlyMap<number, number>): void {
    this.objective = { cost: this.wanted.lower.map((_, node) => costs.get(node) ?? 0), offset: 0 };
    this.hasNewCosts = true;
  }

  /** Goes on from the last basis. The outcome is HiGHS's word, and proves nothing. */
  private *solve(): Run<LpOutcome> {
    const { search } = this;
    const { clock, problem } = search;
    for (let slice = FIRST_SLICE; ; slice = Math.min(LONGEST_SLICE, 1.5 * slice)) {
      const milliseconds = Math.min(1e12, timeForHighs(clock, problem));
      if (milliseconds <= 0) break;
      const iterations = Math.ceil(Math.max(20, slice / this.workPerIteration));
      const first = this.given ? undefined : (this.given = conditioned(problem, this.far)).problem;
      if (first) this.passed = first.domains.copy();
      const [bounds, costs] = [this.takeBounds(), this.hasNewCosts ? this.objective.cost : undefined];
      const request = { program: this.id, milliseconds, iterations, bounds, costs, isPrecise: this.isPrecise };
      this.hasNewCosts = false;
      const answer = (this.last = yield* askHighs(search, request, first));
      if (!answer) break;
      const work = clock.repeatable
        ? (answer.effort + 20) * this.workPerIteration
        : answer.milliseconds * WORK_PER_MILLISECOND;
      if (answer.effort >= iterations && !clock.repeatable) this.workPerIteration = work / answer.effort;
      clock.work += work;
      if (answer.status === OPTIMAL) return 'optimal';
      if (answer.status === INFEASIBLE) return 'infeasible';
      if (answer.status === UNBOUNDED) return 'unbounded';
      if (answer.status !== ITERATION_LIMIT) break;
      yield;
    }
    return 'unfinished';
  }

  /**
   * `solve`, with HiGHS's word checked against the problem's own numbers. Where that falls short, it tries once with
   * the far limits that HiGHS has not had, and once with its tightest tolerance.
   */
  *prove(): Run<Relaxation | Exclude<LpOutcome, 'optimal'>> {
    const outcome = yield* this.solve();
    if (outcome === 'unfinished') return outcome;
    const { isLooser, isRelaxation, rowScales } = this.given as Conditioned;
    const problem = { ...this.search.problem, domains: this.wanted, objective: this.objective };
    const { values, duals: scaled } = this.last as HighsAnswer;
    const duals = rowScales.map((scale, row) => scale * (scaled?.[row] ?? 0));
    if (outcome === 'infeasible') return provesInfeasible(problem, duals) ? outcome : 'unfinished';
    if (isLooser && this.far < HIGHS_INFINITY && !(values && isWithinFarLimits(problem, values))) {
      [this.id, this.given, this.far] = [programCount++, undefined, HIGHS_INFINITY];
      this.hasNewCosts = this.objective !== this.search.problem.objective;
      return yield* this.prove();
    }
    if (!values) return outcome === 'unbounded' && isRelaxation && !isLooser ? outcome : 'unfinished';
    const relaxation = { ...safeBound(problem, duals, values), values, isExact: true };
    const objective = objectiveOf(problem, values);
    if (this.isPrecise || objective - relaxation.bound < this.search.resolution.leastGain(objective)) return relaxation;
    this.isPrecise = true;
    const precise = yield* this.prove();
    this.isPrecise = false;
    return precise === 'unfinished' ? relaxation : precise;
  }

  private takeBounds(): SimplexRequest['bounds'] {
    const { passed } = this;
    const lower = this.wanted.lower.map((bound) => nearOrNone(bound, -1, this.far));
    const upper = this.wanted.upper.map((bound) => nearOrNone(bound, 1, this.far));
    const indices: number[] = [];
    for (let node = 0; node < lower.length; node++) {
      if (lower[node] !== passed.lower[node] || upper[node] !== passed.upper[node]) indices.push(node);
    }
    passed.lower.set(lower);
    passed.upper.set(upper);
    const pick = (list: Float64Array): number[] => indices.map((node) => list[node]);
    return indices.length === 0 ? undefined : { indices, lower: pick(lower), upper: pick(upper) };
  }
}

function isWithinFarLimits({ rows, domains }: Problem, values: Float64Array): boolean {
  const isWithin = (value: number, { lower, upper }: Domains | Rows, at: number): boolean =>
    value >= Math.min(lower[at], -WIDEST_HORIZON) && value <= Math.max(upper[at], WIDEST_HORIZON);
  return (
    values.every((value, node) => isWithin(value, domains, node)) &&
    rows.lower.every((_, row) => isWithin(activityOf(rows, row, values), rows, row))
  );
}
