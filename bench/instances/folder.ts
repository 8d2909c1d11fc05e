import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { readMps } from '@oneway/formats';
import { printTable } from '../report.js';
import { RUN_ONE, type Trace } from './contender.js';
import { primalGap } from './gap.js';

/** The final gap, the seconds to the first solution, and the gap's integral over time. The gap is 1 until then. */
function score(
  trace: Trace,
  reference: number,
  sign: number,
  limit: number,
): { gap: number; first?: number; integral: number } {
  let [gap, since, integral] = [1, 0, 0];
  for (const [seconds, objective] of trace) {
    integral += gap * (Math.min(seconds, limit) - since);
    [gap, since] = [primalGap(objective, reference, sign), Math.min(seconds, limit)];
  }
  return { gap, first: trace[0]?.[0], integral: integral + gap * (limit - since) };
}

/** An `index.json` in the folder may list `{ file, bestKnown }`. */
function readBestKnown(folder: string): Map<string, number> {
  const path = join(folder, 'index.json');
  const entries = existsSync(path)
    ? (JSON.parse(readFileSync(path, 'utf8')) as { file: string; bestKnown: number }[])
    : [];
  return new Map(entries.map(({ file, bestKnown }) => [file, bestKnown]));
}

/** Runs every contender on every MPS file of a folder, each in a process of its own. */
export async function benchFolder([folder, ...args]: readonly string[]): Promise<void> {
  const text = (fallback: string): { type: 'string'; default: string } => ({ type: 'string', default: fallback });
  const options = {
    seconds: text('10'),
    seed: text('1'),
    jobs: text('1'),
    only: text(''),
    contenders: text('auto,no-lp,highs'),
  };
  const { seconds, seed, jobs, only, contenders: listed } = parseArgs({ args, options }).values;
  const contenders = listed.split(',');
  const nameOf = (file: string): string => file.replace(/\.mps(\.gz)?$/i, '');
  const files = readdirSync(folder).filter(
    (file) => nameOf(file) !== file && (!only || only.split(',').includes(nameOf(file))),
  );
  if (files.length === 0) throw new Error(`${folder} has no .mps or .mps.gz file to run`);

  const traces = files.map(() => contenders.map((): Trace => []));
  const waiting = files.flatMap((_, row) => contenders.map((_, column) => [row, column]));
  const work = async (): Promise<void> => {
    for (let task = waiting.shift(); task; task = waiting.shift()) {
      const [row, column] = task;
      const command = [process.argv[1], RUN_ONE, join(folder, files[row]), contenders[column], seconds, seed];
      traces[row][column] = await promisify(execFile)(process.execPath, command).then(
        ({ stdout }) => JSON.parse(stdout) as Trace,
        (error: { stderr: string }) => (console.error(`${files[row]}, ${contenders[column]}: ${error.stderr}`), []),
      );
    }
  };
  await Promise.all(Array.from({ length: +jobs }, work));

  const bestKnown = readBestKnown(folder);
  const scores: ReturnType<typeof score>[][] = [];
  for (const [row, file] of files.entries()) {
    const model = await readMps(readFileSync(join(folder, file))).catch(() => undefined);
    const sign = model?.sense === 'maximize' ? -1 : 1;
    const reference =
      bestKnown.get(file) ?? sign * Math.min(...traces[row].flat().map(([, objective]) => sign * objective));
    scores.push(traces[row].map((trace) => score(trace, reference, sign, +seconds)));
  }
  const cell = ({ gap, first, integral }: ReturnType<typeof score>): string =>
    first === undefined ? 'none' : `${(100 * gap).toFixed(2)}% / ${first.toFixed(1)} / ${integral.toFixed(2)}`;
  const summary = contenders.map((_, column) => {
    const own = scores.map((row) => row[column]);
    const mean = (key: 'gap' | 'integral'): number => own.reduce((total, each) => total + each[key], 0) / own.length;
    const feasible = own.filter(({ first }) => first !== undefined).length;
    return `${(100 * mean('gap')).toFixed(2)}% / ${feasible} feasible / ${mean('integral').toFixed(2)}`;
  });
  printTable(
    `Gap / seconds to the first solution / primal integral, in ${seconds} s`,
    ['instance', ...contenders],
    [...files.map((file, row) => [nameOf(file), ...scores[row].map(cell)]), ['mean', ...summary]],
  );
}
