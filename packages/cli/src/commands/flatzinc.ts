import { setImmediate } from 'node:timers/promises';
import { type FlatZincModel, readFlatZinc } from '@oneway/formats';
import type { Model } from '@oneway/models';
import { type Progress, type Result, solve, type SolveOptions, type Status } from '@oneway/search';
import type { Command } from 'commander';
import { ExitCode } from '../terminal/exit-code.js';
import { withFile } from '../files/file-error.js';
import { chunksOf } from '../files/input-files.js';
import { listSolutions } from '../solving/list-solutions.js';
import { count, positiveCount, wholeNumber } from '../solving/search-flags.js';
import { withStopSignal } from '../terminal/stop-signal.js';
import type { Terminal } from '../terminal/terminal.js';

/** The flags that MiniZinc passes to a solver, as parsed. */
export interface FlatZincFlags {
  readonly allSolutions?: boolean;
  readonly numSolutions?: number;
  readonly intermediate?: boolean;
  readonly freeSearch?: boolean;
  readonly parallel?: number;
  readonly randomSeed?: number;
  readonly statistics?: boolean;
  readonly timeLimit?: number;
  readonly maxSteps?: number;
}

const VERDICTS: Partial<Record<Status, string>> = {
  optimal: '==========',
  infeasible: '=====UNSATISFIABLE=====',
  unbounded: '=====UNBOUNDED=====',
  unknown: '=====UNKNOWN=====',
};

export function addFlatZincFlags(command: Command): Command {
  return command
    .option('-a, --all-solutions', 'list the solutions of a satisfaction problem; otherwise as -i')
    .option('-n, --num-solutions <count>', 'list this many solutions of a satisfaction problem (0: all)', count)
    .option('-i, --intermediate', 'print each better solution as it is found')
    .option('-f, --free-search', 'allow any search order; annotations are only ever hints')
    .option('-p, --parallel <count>', 'threads to use', positiveCount)
    .option('-r, --random-seed <number>', 'seed of the random choices', wholeNumber)
    .option('-s, --statistics', 'print statistics')
    .option('-t, --time-limit <milliseconds>', 'stop this long after starting (default: never)', count)
    .option('--max-steps <count>', 'stop after this many steps', count);
}

/** `oneway minizinc run FILE`: what MiniZinc calls. It speaks the FlatZinc protocol on stdout. */
export function runFlatZinc(file: string, flags: FlatZincFlags, terminal: Terminal): Promise<ExitCode> {
  return withStopSignal(async (controller) => {
    const { signal } = controller;
    const read = (): Promise<FlatZincModel> => withFile(file, 'read', () => readFlatZinc(chunksOf(file), { file }));
    const flat = await read();
    const { model, isSatisfaction, format } = flat;
    const readSeconds = process.uptime();
    const runs = new Runs(flags, signal);
    let printed = 0;
    const print = (text: string): void => (printed++, terminal.print([...text.split('\n').slice(0, -1), '----------']));
    const printsEach = (flags.allSolutions || flags.intermediate) && !isSatisfaction;
    const wanted = flags.numSolutions ?? (flags.allSolutions ? 0 : 1);
    const result = await runs.solve(model, {
      onSolution: printsEach ? (solution): unknown => solution.feasible && print(format(solution)) : undefined,
    });
    let verdict = VERDICTS[result.status];
    if (result.feasible && isSatisfaction) {
      const isComplete = await listSolutions(flat, result, {
        read,
        solve: (copy, options) => runs.solve(copy, options),
        onSolution: print,
        isOver: () => printed === wanted || runs.isOver,
      });
      // Here the double line says that there is no other solution.
      verdict = isComplete ? VERDICTS.optimal : undefined;
    } else if (result.feasible && !printsEach) print(format(result));
    if (verdict) terminal.print([verdict]);
    if (flags.statistics) terminal.print(statisticsOf(result, runs.steps, readSeconds, isSatisfaction));
    return ExitCode.success;
  });
}

/** Solves that share the limits of the flags. */
class Runs {
  steps = 0;

  constructor(
    private readonly flags: FlatZincFlags,
    private readonly signal: AbortSignal,
  ) {}

  get isOver(): boolean {
    return this.signal.aborted || this.secondsLeft === 0 || this.stepsLeft === 0;
  }

  async solve(model: Model, { maxSteps = Infinity, ...options }: SolveOptions): Promise<Result> {
    const { flags, signal } = this;
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    options.signal?.addEventListener('abort', stop);
    const result = await solve(model, {
      timeLimit: this.secondsLeft,
      maxSteps: Math.min(maxSteps, this.stepsLeft),
      seed: flags.randomSeed && flags.randomSeed % Number.MAX_SAFE_INTEGER,
      threads: flags.parallel,
      ...options,
      signal: controller.signal,
      // MiniZinc has no use for the least violation.
      onProgress: (progress: Progress) => (progress.infeasible ? stop() : options.onProgress?.(progress)),
    }).finally(() => signal.removeEventListener('abort', stop));
    this.steps += result.steps;
    // A solve may end without a turn of the event loop, which is where signals arrive and output leaves.
    await setImmediate();
    return result;
  }

  private get secondsLeft(): number {
    return this.flags.timeLimit ? Math.max(0, this.flags.timeLimit / 1000 - process.uptime()) : Infinity;
  }

  private get stepsLeft(): number {
    return Math.max(0, (this.flags.maxSteps ?? Infinity) - this.steps);
  }
}

function statisticsOf(
  { model, feasible, objective, bound }: Result,
  steps: number,
  initTime: number,
  isSatisfaction: boolean,
): string[] {
  const figures = {
    initTime,
    solveTime: process.uptime() - initTime,
    variables: model.variables.length,
    constraints: model.constraintCount,
    nodes: steps,
    ...(feasible && !isSatisfaction && { objective, objectiveBound: bound }),
  };
  const lines = Object.entries(figures).flatMap(([name, value]) =>
    value === undefined ? [] : `%%%mzn-stat: ${name}=${value}`,
  );
  return [...lines, '%%%mzn-stat-end'];
}
