import { execFileSync } from 'node:child_process';
import { Random } from '@oneway/core';
import { cumulative, max, Model, noOverlap } from '@oneway/models';
import { solve } from '@oneway/search';
import { printTable, whole } from './report.js';

/** The argument with which the benchmark starts itself to make one schedule in a fresh process. */
export const SCHEDULE_ONE = '--schedule-one';

const SIZES = [2000, 20_000];
const [STEPS, LONGEST, CAPACITY] = [20, 99, 10];

/** Jobs that visit twenty machines in random orders, or twenty resources that several steps can share. */
function shop(count: number, isShared: boolean): Model {
  const random = new Random(count);
  const model = new Model();
  const jobs = Array.from({ length: count / STEPS }, () =>
    Array.from({ length: STEPS }, () =>
      model.intervalVar({ duration: 1 + random.below(LONGEST), earliest: 0, latest: count * LONGEST }),
    ),
  );
  for (const job of jobs) job.slice(1).forEach((task, at) => model.require(job[at].before(task)));
  const visits = jobs.map((job) => random.shuffle([...job]));
  for (let resource = 0; resource < STEPS; resource++) {
    const tasks = visits.map((job) => job[resource]);
    const demands = tasks.map(() => 1 + random.below(CAPACITY));
    model.require(isShared ? cumulative(tasks, demands, CAPACITY) : noOverlap(tasks));
  }
  model.minimize(max(jobs.map((job) => job[STEPS - 1].end)));
  return model;
}

/** Builds a model and solves it until its first schedule. Prints the seconds that took. */
export async function scheduleOne([count, kind]: readonly string[]): Promise<void> {
  const started = performance.now();
  const result = await solve(shop(Number(count), kind === 'cumulative'), { target: Number.MAX_VALUE, timeLimit: 60 });
  if (!result.feasible) throw new Error(`no schedule was found for ${count} tasks`);
  console.log((performance.now() - started) / 1000);
}

/** The time from `new Model()` to the first schedule of `auto`, by size. */
export function benchSchedules(): void {
  const roundedUp = (value: number): string => (Math.ceil(100 * value) / 100).toFixed(2);
  const rows = ['noOverlap', 'cumulative'].map((kind) => {
    const [small, large] = SIZES.map((count) =>
      Number(execFileSync(process.execPath, [process.argv[1], SCHEDULE_ONE, `${count}`, kind], { encoding: 'utf8' })),
    );
    return [kind, `${roundedUp(small)} s`, `${roundedUp(large)} s`, roundedUp(large / small)];
  });
  printTable('The first schedule', ['resources', ...SIZES.map((count) => `${whole(count)} tasks`), 'ratio'], rows);
}
