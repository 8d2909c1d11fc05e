import { alternative, type IntervalVariable, max, Model, noOverlap, type Solution, sum } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { auditWorkshop, type Slot } from './checker.js';
import type { Workshop } from './orders.js';

/** Chooses a machine and a time for each step of each order, for the least weighted tardiness. */
export function workshop(data: Workshop): BuiltExample {
  const { machines, orders, changeover } = data;
  const model = new Model();
  const queues = machines.map(({ name, stops, resumes }): { task: IntervalVariable; material?: number }[] => [
    {
      task: model.intervalVar(
        { duration: resumes - stops, earliest: stops, latest: resumes },
        `maintenance.${name.replace(' ', '')}`,
      ),
    },
  ]);
  const latest = horizonOf(data);
  const jobs = orders.map(({ material, release, steps }, order) =>
    steps.map((options, step) => {
      const [name, window] = [`order${order}.step${step}`, { earliest: release, latest }];
      const durations = options.map(({ minutes }) => minutes);
      const task = model.intervalVar({ duration: [Math.min(...durations), Math.max(...durations)], ...window }, name);
      const uses = options.map(({ machine, minutes }) => {
        const use = model.intervalVar({ duration: minutes, optional: true, ...window }, `${name}.machine${machine}`);
        queues[machine].push({ task: use, material });
        return use;
      });
      model.require(alternative(task, uses), { name: `one machine for ${name}` });
      return { task, uses, options };
    }),
  );
  for (const job of jobs) job.slice(1).forEach(({ task }, at) => model.require(job[at].task.before(task)));
  queues.forEach((queue, machine) => {
    const setup = queue.map(({ material: from }) =>
      queue.map(({ material: to }) => (from === undefined || to === undefined ? 0 : changeover[from][to])),
    );
    const tasks = queue.map(({ task }) => task);
    model.require(noOverlap(tasks, { setup }), { name: machines[machine].name });
  });
  const tardiness = jobs.map((job, order) => max([job[job.length - 1].task.end.minus(orders[order].due), 0]));
  const weights = orders.map(({ weight }) => weight);
  model.minimize(sum(tardiness, weights));

  const planOf = (solution: Solution): Slot[][] =>
    jobs.map((job) =>
      job.map(({ task, uses, options }) => ({
        machine: options[uses.findIndex(({ present }) => solution.value(present) === 1)]?.machine ?? -1,
        start: solution.value(task.start),
      })),
    );
  return {
    model,
    render: (solution) =>
      planOf(solution)
        .map((slots, order) => {
          const visits = slots.map(({ machine, start }) => `${machines[machine]?.name ?? 'no machine'} at ${start}`);
          const late = solution.value(tardiness[order]);
          return `order ${order}: ${visits.join(', ')}; ${late > 0 ? `late by ${late}` : 'on time'}`;
        })
        .join('\n'),
    audit: (solution) => auditWorkshop(data, planOf(solution)),
  };
}

/** Time enough to wait for every release and all maintenance, and then to do one step at a time. */
function horizonOf({ machines, orders, changeover }: Workshop): number {
  const begin = Math.max(...machines.map(({ resumes }) => resumes), ...orders.map(({ release }) => release));
  const longestChange = Math.max(...changeover.flat());
  return orders
    .flatMap(({ steps }) => steps)
    .reduce((time, options) => time + longestChange + Math.max(...options.map(({ minutes }) => minutes)), begin);
}
