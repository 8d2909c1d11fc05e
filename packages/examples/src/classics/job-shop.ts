import { max, Model, noOverlap } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { upTo } from '../common/grid.js';

/** Each job's operations, in order. */
export type Jobs = readonly (readonly { readonly machine: number; readonly duration: number }[])[];

/** The ten jobs on ten machines of Fisher and Thompson (1963), as pairs of machine and duration. The optimum is 930. */
export const ft10: Jobs = [
  '0 29 1 78 2 9 3 36 4 49 5 11 6 62 7 56 8 44 9 21',
  '0 43 2 90 4 75 9 11 3 69 1 28 6 46 5 46 7 72 8 30',
  '1 91 0 85 3 39 2 74 8 90 5 10 7 12 6 89 9 45 4 33',
  '1 81 2 95 0 71 4 99 6 9 8 52 7 85 3 98 9 22 5 43',
  '2 14 0 6 1 22 5 61 3 26 4 69 8 21 7 49 9 72 6 53',
  '2 84 1 2 5 52 3 95 8 48 9 72 0 47 6 65 4 6 7 25',
  '1 46 0 37 3 61 2 13 6 32 5 21 9 32 8 89 7 30 4 55',
  '2 31 0 86 1 46 5 74 4 32 6 88 8 19 9 48 7 36 3 79',
  '0 76 1 69 3 76 5 51 2 85 9 11 6 40 7 89 4 26 8 74',
  '1 85 0 13 2 61 6 7 8 64 9 76 5 47 3 52 4 90 7 45',
]
  .map((line) => line.split(' ').map(Number))
  .map((numbers) =>
    upTo(numbers.length / 2).map((at) => ({ machine: numbers[2 * at], duration: numbers[2 * at + 1] })),
  );

/** Starts each operation so that machines and jobs do one at a time, and the last ends as early as can be. */
export function jobShop(jobs: Jobs): BuiltExample {
  const model = new Model();
  const horizon = jobs.flat().reduce((total, { duration }) => total + duration, 0);
  const operations = jobs.map((job, at) =>
    job.map((operation, step) => ({ ...operation, start: model.intVar(0, horizon, `start[${at}][${step}]`) })),
  );
  const ends = operations.map((job) => job.map(({ start, duration }) => start.plus(duration)));
  operations.forEach((job, at) =>
    job.slice(1).forEach(({ start }, step) => model.require(start.ge(ends[at][step]), { name: `job ${at}: order` })),
  );
  for (const machine of new Set(jobs.flat().map(({ machine }) => machine))) {
    const own = operations.flat().filter((operation) => operation.machine === machine);
    model.require(
      noOverlap(
        own.map(({ start }) => start),
        own.map(({ duration }) => duration),
      ),
      { name: `machine ${machine}` },
    );
  }
  model.minimize(max(ends.map((job) => job[job.length - 1])));
  return {
    model,
    render: (solution) =>
      operations
        .map(
          (job, at) =>
            `job ${at}: ${job
              .map(({ machine, start }) => `m${machine} at ${solution.value(start)}`.padEnd(9))
              .join('  ')
              .trimEnd()}`,
        )
        .join('\n'),
  };
}
