import { violationOf } from '@oneway/invariants';
import { linearize, partOf, type Problem, qualityOf, type Reduction, sizeOf, zeroOneForm } from '@oneway/models';
import { namingUnder } from '../framework/naming.js';
import type { Procedure, Run } from '../framework/procedure.js';
import { Search } from '../framework/search.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { LinearProgram } from '../lp/highs/linear-program.js';
import { auto } from '../strategies/auto.js';
import { propagationFailure, TracedLearning } from './refutation.js';

/** The work that each method gets at an effort of 1: so many passes over the part, and so much beside. More settles more parts at once, but is lost on the others. */
const BUDGET = {
  local: { passes: 100, beside: 100_000 },
  learning: { passes: 1000, beside: 3_000_000 },
  linear: { passes: 2000, beside: 20_000_000 },
  auto: { passes: 1000, beside: 3_000_000 },
};
/** A larger 0/1 form takes over a second to build. */
const MOST_FORM_SIZE = 1_000_000;

/** The effort at which nothing but propagation is tried. */
export const PROPAGATION_ONLY = 0;
/** Each new attempt at an open question gets this many times the effort of the last. */
export const EFFORT_GROWTH = 4;

/** Whether some rows can all hold. Those of a refutation are among the ones asked about, and are proved unable to. */
export type Answer =
  | { readonly kind: 'feasible' | 'unknown' }
  | { readonly kind: 'refuted'; readonly rows: readonly number[]; readonly byPropagation?: boolean };

/** Decides whether sets of a search's rows can hold, each on the part of the problem that it reads. */
export class Feasibility {
  /** Where the next local search starts: the latest values that were found for each integer and real. */
  readonly values: Float64Array;
  private refuted: readonly number[] | undefined = undefined;
  private readonly met: ReadonlySet<number>[] = [];

  constructor(private readonly search: Search) {
    this.values = search.current.slice();
  }

  /** Each question counts as a step, and so do those of the searches that answer it. */
  *decide(rows: readonly number[], effort: number): Run<Answer> {
    const asked = new Set(rows);
    if (this.refuted?.every((row) => asked.has(row))) return { kind: 'refuted', rows: this.refuted };
    if (rows.length === 0 || this.met.some((met) => rows.every((row) => met.has(row)))) return { kind: 'feasible' };
    this.search.pass();
    yield;
    const answer = yield* this.solve(rows, effort);
    if (answer.kind === 'refuted') this.refuted = answer.rows;
    if (answer.kind === 'feasible') this.met.push(asked);
    return answer;
  }

  /** Runs a procedure until the search is settled, or has had its work. `onTick` is called at fixed amounts of work. */
  *run(procedure: Procedure, search: Search, work: number, onTick?: () => void): Run {
    const { clock } = search;
    const run = procedure.run(search);
    try {
      for (let [until, lastTick] = [clock.work + work, clock.tickWork]; !search.isFinished;) {
        const { done, value } = search.resume(run);
        if (done || search.isFinished) return;
        yield value;
        // Only ticks fall at the same point in every run.
        if (clock.tickWork === lastTick) continue;
        lastTick = clock.tickWork;
        if (search.bound === Infinity || lastTick >= until) return;
        onTick?.();
      }
    } finally {
      run.return();
    }
  }

  /** The cheap methods come first. Lists and sets are relaxed for all but the last, so that those can only refute. */
  private *solve(rows: readonly number[], effort: number): Run<Answer> {
    const { problem, clock } = this.search;
    const scalar = partOf(problem, rows, true);
    const used = yield* propagationFailure(scalar.problem, clock);
    if (used) {
      const guess = used.map((at) => rows[at]);
      const isEnough =
        guess.length < rows.length && (yield* propagationFailure(partOf(problem, guess, true).problem, clock));
      return { kind: 'refuted', rows: isEnough ? guess : rows, byPropagation: true };
    }
    if (effort === PROPAGATION_ONLY) return { kind: 'unknown' };
    const workFor = ({ passes, beside }: typeof BUDGET.local): number =>
      effort * (passes * sizeOf(scalar.problem) + beside);
    let [part, search] = [scalar, this.searchOn(scalar)];
    const isOpen = (): boolean => !search.best.feasible && !search.exhausted && search.bound < Infinity;
    if (isOpen()) yield* this.run(weightedSearch(), search, workFor(BUDGET.local));
    if (isOpen()) {
      const learning = new TracedLearning();
      yield* this.run(learning, search, workFor(BUDGET.learning));
      const core = search.bound === Infinity ? new Set(learning.rows) : undefined;
      if (core) return yield* this.confirm(rows, (_, at) => core.has(at), effort);
    }
    const origins = isOpen() && (yield* this.refuteLinearly(search, workFor(BUDGET.linear)));
    if (origins) return yield* this.confirm(rows, (row) => origins.has(problem.rows.origin[row]), effort);
    const whole = problem.collections && partOf(problem, rows);
    if (whole?.problem.collections && (isOpen() || search.best.feasible)) search = this.searchOn((part = whole));
    if (isOpen()) yield* this.run(auto(), search, workFor(BUDGET.auto));
    if (isOpen()) return { kind: 'unknown' };
    if (!search.best.feasible) return { kind: 'refuted', rows };
    const values = search.best.values.slice();
    if (violatedRows(search.problem, values).length > 0) return { kind: 'unknown' };
    const restored = part.restore(values);
    for (let node = 0; node < restored.length; node++) if (part.nodeOf(node) >= 0) this.values[node] = restored[node];
    return { kind: 'feasible' };
  }

  /** The rows that a proof has used may need others, such as those that narrowed a domain. So they are put to the test alone. */
  private *confirm(rows: readonly number[], isUsed: (row: number, at: number) => boolean, effort: number): Run<Answer> {
    const guess = rows.filter(isUsed);
    const answer = guess.length < rows.length ? yield* this.decide(guess, effort) : undefined;
    return answer?.kind === 'refuted' ? answer : { kind: 'refuted', rows };
  }

  /** If the linear relaxation of the 0/1 form is proved infeasible: the constraints that its ray adds up. */
  private *refuteLinearly(search: Search, work: number): Run<Set<number> | undefined> {
    if (!search.session.lp) return undefined;
    const form = yield* zeroOneForm(search.problem, { mostSize: MOST_FORM_SIZE });
    if ('obstacle' in form || !form.isExact) return undefined;
    const problem = linearize(form.problem);
    const naming = namingUnder(search.naming, form, search.current.length);
    const relaxed = new Search(problem, search.session, naming, form.project(search.best.values.slice()));
    const program = LinearProgram.of(relaxed);
    if (!program) return undefined;
    const prove = function* (): Run {
      if ((yield* program.prove()) === 'infeasible') relaxed.prove(Infinity);
    };
    yield* this.run({ name: 'linearRelaxation', run: prove }, relaxed, work);
    if (relaxed.bound < Infinity) return undefined;
    return new Set(problem.rows.origin.filter((_, row) => program.isInRay(row)));
  }

  private searchOn(part: Reduction): Search {
    const { session, naming } = this.search;
    return new Search(part.problem, session, namingUnder(naming, part, this.values.length), part.project(this.values));
  }
}

/** The rows that an assignment misses, from scratch. Fills in the values of the invariants. */
export function violatedRows(problem: Problem, values: Float64Array): number[] {
  qualityOf(problem, values);
  const violated: number[] = [];
  for (let row = 0; row < problem.rows.count; row++) if (violationOf(problem.rows, row, values) > 0) violated.push(row);
  return violated;
}
