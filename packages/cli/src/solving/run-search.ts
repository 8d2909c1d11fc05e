import { resolve } from 'node:path';
import { InputError } from '@oneway/core';
import { checkSolutionNames, formatSolution } from '@oneway/formats';
import { type Progress, type Result, solveFrom } from '@oneway/search';
import { solveOnCluster } from '../cluster/cluster.js';
import { connect, disconnect, type Link } from '../cluster/redis.js';
import { ExitCode } from '../terminal/exit-code.js';
import { type Loaded, loadStart, loadStrategy } from '../files/input-files.js';
import { checkWritable, saveAtomically } from '../files/output-file.js';
import { showProgress } from '../terminal/progress.js';
import { History } from '../report/history.js';
import { reportPage } from '../report/page.js';
import { isStrategyName, type SearchFlags } from './search-flags.js';
import { withStopSignal } from '../terminal/stop-signal.js';
import { describeResult, describeSize, describeStatistics } from '../terminal/summary.js';
import type { Terminal } from '../terminal/terminal.js';
import { describeSolutions, describeValues } from '../terminal/values.js';
import { defaultThreads } from './threads.js';

/** Something to solve. */
export interface Problem {
  /** What the user called it. */
  readonly name: string;
  /** The time limit when the user sets no limit on time or steps. */
  readonly defaultSeconds: number;
  /** Reads or builds the model, with a way to show a solution if there is one. */
  load(): Promise<Loaded>;
}

/** Solves a problem as the flags say, and prints and saves the outcome. */
export async function runSearch(problem: Problem, flags: SearchFlags, terminal: Terminal): Promise<ExitCode> {
  const { output, report, redis, runs, strategy = 'auto' } = flags;
  if (runs !== undefined && redis === undefined)
    throw new InputError('--runs needs --redis; on one machine, use --threads');
  if (redis !== undefined && !isStrategyName(strategy))
    throw new InputError('the workers of --redis run no code of yours, so --strategy must be a name');
  for (const path of [output, report]) if (path !== undefined) await checkWritable(path);
  if (output !== undefined && report !== undefined && resolve(output) === resolve(report)) {
    throw new InputError(`--output and --report are both ${output}; choose two files`);
  }
  const link = redis === undefined ? undefined : await connect(redis);
  try {
    return await searchAndTell(problem, flags, link, terminal);
  } finally {
    if (link) disconnect(link);
  }
}

async function searchAndTell(
  problem: Problem,
  flags: SearchFlags,
  link: Link | undefined,
  terminal: Terminal,
): Promise<ExitCode> {
  const { maxSteps, target, seed, strategy: asked = 'auto', param: parameters, lp, output, report } = flags;
  const { stallTime, gap, keep, quiet } = flags;
  const timeLimit = flags.timeLimit ?? (maxSteps === undefined ? problem.defaultSeconds : undefined);
  const loaded = await problem.load();
  const { model, solutions, picture, module } = loaded;
  const strategy = isStrategyName(asked) ? asked : await loadStrategy(asked, loaded);
  if (output !== undefined && !solutions) checkSolutionNames(model);
  const start = flags.start === undefined ? undefined : await loadStart(flags.start, loaded);

  if (!quiet) terminal.note([`${problem.name}: ${describeSize(model)}`]);

  return withStopSignal(async ({ signal }) => {
    const [show, history] = [quiet ? undefined : showProgress(terminal), new History()];
    const onProgress = (progress: Progress): void => (show?.(progress), history.add(progress));
    const limits = { timeLimit, maxSteps, target, stallTime, gap };
    const options = { ...limits, keep, seed, strategy, parameters, lp, start, signal, onProgress };
    const result =
      link && typeof strategy === 'string'
        ? await solveOnCluster(model, { ...options, strategy }, link, flags.runs, terminal)
        : await solveFrom(module, model, { ...options, threads: flags.threads ?? defaultThreads(model, module) });
    for (const failure of result.failures) terminal.note(`warning: ${failure}`.split('\n'));
    if (signal.aborted) terminal.note(['Interrupted: this is the best so far.']);
    if (flags.verbose) terminal.note(describeStatistics(result));
    try {
      await printResult(result, loaded, flags, terminal);
    } finally {
      // A fault in a model's output items must not cost the solution.
      if (output !== undefined) await saveAtomically(output, solutions?.format(result) ?? formatSolution(result));
      if (report !== undefined)
        await saveAtomically(report, reportPage(problem.name, result, history, picture?.(result)));
    }
    return result.feasible ? ExitCode.success : ExitCode.notFeasible;
  });
}

async function printResult(
  result: Result,
  { render, output }: Loaded,
  { json, keep = 1, allValues = false }: SearchFlags,
  terminal: Terminal,
): Promise<void> {
  const text = result.feasible ? await output?.(result) : undefined;
  if (json) return terminal.print([JSON.stringify({ ...result.toJSON(), output: text })]);
  if (text) terminal.printText(`${text.trimEnd()}\n\n`);
  terminal.print([...(render ? [...render(result).split('\n'), ''] : []), ...describeResult(result)]);
  if (allValues || !(render ?? output)) terminal.print(describeValues(result, allValues));
  if (keep > 1) terminal.print(describeSolutions(result, allValues));
}
