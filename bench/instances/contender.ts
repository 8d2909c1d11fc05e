import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { readMps } from '@oneway/formats';
import { auto, type AutoMember, OPTIMAL, type SolveOptions, solve, type StrategyName } from '@oneway/search';
import highsLoader, { type Highs, type Model as HighsModel } from 'highs';

/** When a contender found each of its improving feasible solutions, as `[seconds, objective]`. */
export type Trace = [seconds: number, objective: number][];

/** The argument with which the benchmark starts itself to run one contender in a fresh process. */
export const RUN_ONE = '--run-one';

const IMPROVING_SOLUTION = 4;

/** `auto`, `no-lp`, `without:PART+PART`, or the name of another strategy. */
function optionsOf(contender: string): SolveOptions {
  if (contender === 'no-lp') return { lp: false };
  if (contender.startsWith('without:'))
    return { strategy: auto({ without: contender.slice('without:'.length).split('+') as AutoMember[] }) };
  return { strategy: contender as StrategyName };
}

async function traceOneway(path: string, contender: string, timeLimit: number, seed: number): Promise<Trace> {
  const trace: Trace = [];
  await solve(await readMps(readFileSync(path)), {
    ...optionsOf(contender),
    timeLimit,
    seed,
    onProgress: ({ seconds, objective, feasible, improved }) =>
      feasible && improved && trace.push([seconds, objective]),
  });
  return trace;
}

export const loadHighs = highsLoader as unknown as () => Promise<Highs>;

/** HiGHS with its defaults. What it finds after the time limit, which it may overrun, does not count. */
export function traceHighs(model: HighsModel, timeLimit: number, seed: number): Trace {
  model.options.set({ output_flag: false, time_limit: timeLimit, random_seed: seed });
  const trace: Trace = [];
  const started = performance.now();
  const note = (objective = NaN): undefined => void trace.push([(performance.now() - started) / 1000, objective]);
  const { modelStatus } = model.run({ [IMPROVING_SOLUTION]: ({ data }) => note(data.objective_function_value) });
  if (modelStatus === OPTIMAL) note(model.getObjectiveValue());
  return trace.filter(([seconds]) => seconds <= timeLimit);
}

async function readWithHighs(path: string): Promise<HighsModel> {
  const bytes = readFileSync(path);
  return (await loadHighs()).createModel({ format: 'mps', data: path.endsWith('.gz') ? gunzipSync(bytes) : bytes });
}

export async function runOne([path, contender, seconds, seed]: readonly string[]): Promise<void> {
  const trace =
    contender === 'highs'
      ? traceHighs(await readWithHighs(path), +seconds, +seed)
      : await traceOneway(path, contender, +seconds, +seed);
  console.log(JSON.stringify(trace));
}
