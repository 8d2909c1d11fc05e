import { Random } from '@oneway/core';
import { max, Model, noOverlap, sum } from '@oneway/models';

/** A job visits every machine once. It costs `late` for each unit of time that it ends after `due`, and `early` for each before. */
export interface Job {
  readonly steps: readonly { readonly machine: number; readonly duration: number }[];
  readonly due: number;
  readonly late: number;
  readonly early: number;
}

/** `setup[a][b]` is the gap that any machine needs from job `a` to job `b`. */
export interface Shop {
  readonly jobs: readonly Job[];
  readonly setup: readonly (readonly number[])[];
  readonly horizon: number;
}

export function dueDateShop(
  jobCount: number,
  machineCount: number,
  hasEarliness: boolean,
  seed: number,
  longest = 30,
): Shop {
  const random = new Random(seed);
  const span = (jobCount + machineCount) * longest * 0.7;
  const jobs = Array.from({ length: jobCount }, () => ({
    steps: random
      .shuffle([...Array(machineCount).keys()])
      .map((machine) => ({ machine, duration: 1 + random.below(longest) })),
    due: Math.round(span * (0.25 + (hasEarliness ? 0.85 : 0.5) * random.float())),
    late: 1 + random.below(5),
    early: hasEarliness ? 1 + random.below(3) : 0,
  }));
  const setup = jobs.map(() => jobs.map(() => random.below(Math.ceil(longest / 2))));
  return { jobs, setup, horizon: Math.ceil(1.5 * longest * jobCount * machineCount + span) };
}

export const costOf = ({ due, late, early }: Job, end: number): number =>
  Math.max(late * (end - due), early * (due - end));

export function shopModel({ jobs, setup, horizon }: Shop, hasNoWait = false): Model {
  const model = new Model();
  const tasks = jobs.map(({ steps }) => steps.map(({ duration }) => model.intervalVar({ duration, latest: horizon })));
  for (const job of tasks)
    job.slice(1).forEach((task, at) => model.require(hasNoWait ? task.start.eq(job[at].end) : job[at].before(task)));
  for (const { machine } of jobs[0].steps) {
    const own = jobs.map(({ steps }, job) => tasks[job][steps.findIndex((step) => step.machine === machine)]);
    model.require(noOverlap(own, { setup }));
  }
  const costs = jobs.flatMap(({ due, late, early }, job) => {
    const lateness = tasks[job][tasks[job].length - 1].end.minus(due);
    return [max([lateness, 0]).times(late), max([lateness.times(-1), 0]).times(early)];
  });
  model.minimize(sum(costs));
  return model;
}
