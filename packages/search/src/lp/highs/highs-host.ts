import type { Problem } from '@oneway/models';
import type { Highs, InterruptCallbackEvent } from 'highs';
import { importHighs } from '../../runtime/workers/platform.js';
import { GapWatch } from './gap-watch.js';
import { HighsProblem, INFEASIBLE, OPTIMAL } from './highs.js';
import { warnOfMissingHighs } from './missing-highs.js';

const EXACT_SOLVE = {
  mip_rel_gap: 0,
  mip_abs_gap: 1e-8,
  mip_feasibility_tolerance: 1e-7,
  mip_heuristic_run_feasibility_jump: false,
};

/** Settings for many short solves: what pays off only over a long search is switched off. */
const SHORT_SOLVE = {
  mip_detect_symmetry: false,
  mip_pscost_minreliable: 0,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pool_soft_limit: 10,
  mip_root_presolve_only: true,
};

const NESTED_HEURISTICS = ['mip_heuristic_run_rins', 'mip_heuristic_run_rens', 'mip_heuristic_run_root_reduced_cost'];
const MIP_INTERRUPT = 6;
const SOLUTION_IS_FEASIBLE = 2;

/** Goes on with the simplex method on a program, whose basis is kept. The first request for it comes with its problem. */
export interface SimplexRequest {
  readonly program: number;
  readonly milliseconds: number;
  readonly iterations: number;
  readonly bounds?: { readonly indices: number[]; readonly lower: number[]; readonly upper: number[] };
  readonly costs?: Float64Array;
  /** Asks for the tightest tolerance on reduced costs. */
  readonly isPrecise?: boolean;
}

/** Solves a problem with its integers, for objectives up to `cutoff`. */
export interface MipRequest {
  readonly milliseconds: number;
  /** How often HiGHS may look for an interruption before it gets one. */
  readonly checks: number;
  /** The share of those limits that it gets in any case. It gets the rest only for as long as it is closing the gap. */
  readonly sureShare: number;
  readonly cutoff: number;
  readonly seed: number;
  readonly isLong: boolean;
}

export type HighsRequest = SimplexRequest | MipRequest;

/** What a call of HiGHS has found. Objectives and duals are in the problem's own units. */
export interface HighsAnswer {
  readonly status: number | undefined;
  /** The iterations or the checks that it made. */
  readonly effort: number;
  readonly milliseconds: number;
  readonly bound: number;
  readonly values?: Float64Array;
  /** Of a linear program: its duals, or the ray that shows it infeasible. */
  readonly duals?: Float64Array;
}

/** The way to HiGHS, on this thread or another. It answers nothing where HiGHS cannot be loaded. */
export interface HighsLink {
  /** Whether `ask` would begin at once, and not wait for HiGHS to load. Asking this starts the loading. */
  isReady(): boolean;
  ask(request: HighsRequest, problem?: Problem): Promise<HighsAnswer | undefined>;
  close(): unknown;
}

let loading: Promise<Highs | undefined> | undefined;
let hasSettled = false;

/** Runs HiGHS on this thread. It is fetched and compiled on first use. */
export class HighsHost implements HighsLink {
  private readonly programs = new Map<number, HighsProblem>();
  private isClosed = false;

  /** A worker passes a failure on to its parent, so that there is one warning however many threads there are. */
  constructor(private readonly onLoadFailure = warnOfMissingHighs) {}

  isReady(): boolean {
    void this.load();
    return hasSettled;
  }

  async ask(request: HighsRequest, problem?: Problem): Promise<HighsAnswer | undefined> {
    const highs = await this.load();
    if (!highs || this.isClosed) return undefined;
    const started = performance.now();
    let answer: Omit<HighsAnswer, 'milliseconds'> | undefined;
    try {
      answer =
        'program' in request ? this.simplex(highs, request, problem) : problem && solveMip(highs, request, problem);
    } catch {
      // HiGHS reports numerical trouble as an error. The search goes on without this answer.
    }
    return { status: undefined, effort: 1, bound: -Infinity, ...answer, milliseconds: performance.now() - started };
  }

  /** Frees what garbage collection does not. */
  close(): void {
    this.isClosed = true;
    for (const { model } of this.programs.values()) model.dispose();
    this.programs.clear();
  }

  private load(): Promise<Highs | undefined> {
    return (loading ??= importHighs()
      .catch((error) => void this.onLoadFailure(String(error)))
      .finally(() => (hasSettled = true)));
  }

  private simplex(
    highs: Highs,
    { program: id, bounds, costs, iterations, milliseconds, isPrecise }: SimplexRequest,
    problem?: Problem,
  ): Omit<HighsAnswer, 'milliseconds'> | undefined {
    if (problem) this.programs.set(id, new HighsProblem(highs, problem, false));
    const program = this.programs.get(id);
    if (!program) return undefined;
    const { model, costScale } = program;
    if (bounds) model.changeColsBounds({ kind: 'set', indices: bounds.indices }, bounds.lower, bounds.upper);
    if (costs)
      model.changeColsCost(
        { kind: 'set', indices: Array.from(costs.keys()) },
        costs.map((cost) => cost * costScale),
      );
    model.zeroAllClocks();
    model.options.set({
      presolve: 'off',
      solver: 'simplex',
      dual_feasibility_tolerance: isPrecise ? 1e-10 : 1e-7,
      simplex_iteration_limit: iterations,
      time_limit: milliseconds / 1000,
    });
    if (model.raw.run().status < 0) return undefined;
    const answer = {
      status: model.getModelStatus(),
      effort: Number(model.info.get('simplex_iteration_count')),
      bound: -Infinity,
    };
    if (answer.status === INFEASIBLE) return { ...answer, duals: model.raw.getDualRay().value?.values };
    if (answer.status !== OPTIMAL) return answer;
    const { colValue, rowDual } = model.getSolution();
    const count = program.problem.objective.cost.length;
    const unscaled = (dual: number): number => dual / costScale;
    return {
      ...answer,
      bound: program.fromHighs(model.getObjectiveValue()),
      values: colValue.subarray(0, count),
      duals: rowDual.map(unscaled),
    };
  }
}

function solveMip(
  highs: Highs,
  { milliseconds, checks, sureShare, cutoff, seed, isLong }: MipRequest,
  problem: Problem,
): Omit<HighsAnswer, 'milliseconds'> {
  const program = new HighsProblem(highs, problem, true);
  const { model } = program;
  const isMip = problem.domains.integer.includes(1);
  let effort = 1;
  try {
    model.options.set({
      ...EXACT_SOLVE,
      ...(sureShare === 1 && SHORT_SOLVE),
      time_limit: milliseconds / 1000,
      random_seed: seed,
    });
    for (const heuristic of NESTED_HEURISTICS) model.options.set(heuristic, isLong);
    if (isMip && cutoff < Infinity) model.options.set('objective_bound', program.toHighs(cutoff));
    const [started, watch] = [performance.now(), new GapWatch(sureShare)];
    const check = (event: InterruptCallbackEvent): undefined => {
      const { mip_primal_bound: best = Infinity, mip_dual_bound: bound = -Infinity } = event.data;
      effort++;
      const used = checks < Infinity ? effort / checks : (performance.now() - started) / milliseconds;
      if (!watch.mayGoOn(used, Math.min(best, program.toHighs(cutoff)) - bound)) event.interrupt();
    };
    const { modelStatus: status } = model.run(checks < Infinity || sureShare < 1 ? { [MIP_INTERRUPT]: check } : {});
    if (status === INFEASIBLE) return { status, effort, bound: Infinity };
    const hasValues = model.info.get('primal_solution_status') === SOLUTION_IS_FEASIBLE;
    const values = hasValues ? model.getSolution().colValue.subarray(0, problem.objective.cost.length) : undefined;
    const bound = isMip ? Number(model.info.get('mip_dual_bound')) : model.getObjectiveValue();
    const duals = isMip || !values ? undefined : model.getSolution().rowDual.map((dual) => dual / program.costScale);
    return { status, effort, values, duals, bound: status === OPTIMAL ? program.fromHighs(bound) : -Infinity };
  } finally {
    model.dispose();
  }
}
