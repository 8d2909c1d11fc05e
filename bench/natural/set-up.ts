import { execFileSync } from 'node:child_process';
import { solve } from '@oneway/search';
import { median, printTable, whole } from '../report.js';
import { randomHospital, rosterModel } from './roster.js';

/** The argument with which the benchmark starts itself to set one roster up in a fresh process. */
export const SET_UP_ONE = '--set-up-one';

const DAYS = 364;
const NURSES = [15, 150];
const SHIFT_TYPES = [4, 32];

/** The seconds to build the model and until `solve` returns, the peak megabytes, and how many of those the roster added. */
type Figures = [built: number, searched: number, peak: number, added: number];

/** Builds a roster and makes one step on it. Prints its `Figures`. */
export async function setUpOne(args: readonly string[]): Promise<void> {
  const [nurses, shiftTypes] = args.map(Number);
  const hospital = randomHospital(nurses, DAYS, shiftTypes);
  const [idle, started] = [process.memoryUsage.rss() / 2 ** 20, performance.now()];
  const seconds = (): number => (performance.now() - started) / 1000;
  const model = rosterModel(hospital);
  const built = seconds();
  const { steps } = await solve(model, { maxSteps: 1 });
  if (steps !== 1) throw new Error(`the search made ${steps} steps instead of one`);
  const peak = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify([built, seconds(), peak, peak - idle] satisfies Figures));
}

function measure(nurses: number, shiftTypes: number, runs: number): number[] {
  const args = [process.argv[1], SET_UP_ONE, `${nurses}`, `${shiftTypes}`];
  const all = Array.from(
    { length: runs },
    () => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as Figures,
  );
  return all[0].map((_, at) => median(all.map((figures) => figures[at])));
}

/** Figures that are better when lower are rounded up. */
const tenths = (value: number): string => (Math.ceil(10 * value) / 10).toFixed(1);

/** Time and memory from `new Model()` through the first step of `auto`, for a roster and for one of ten times the nurses. */
export function benchSetUp(runs = '1'): void {
  if (!/^[1-9]\d*$/.test(runs)) throw new Error(`the runs per size are "${runs}", but must be a whole number from 1`);
  const rows = SHIFT_TYPES.flatMap((shiftTypes) => {
    const sizes = NURSES.map((nurses) => measure(nurses, shiftTypes, Number(runs)));
    return [
      ...sizes.map(([built, searched, peak, added], at) => [
        `${NURSES[at]} nurses, ${shiftTypes} shifts`,
        ...[built, searched].map((seconds) => `${tenths(seconds)} s`),
        ...[peak, added].map((megabytes) => `${whole(Math.ceil(megabytes))} MB`),
      ]),
      ['ratio', ...sizes[1].map((large, at) => tenths(large / sizes[0][at]))],
    ];
  });
  printTable(
    `Setting up a roster of ${DAYS} days`,
    ['roster', 'building', 'building and one step', 'peak memory', 'added to the process'],
    rows,
  );
}
