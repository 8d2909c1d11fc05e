import { alternative, type IntervalVariable, max, Model, noOverlap } from '@oneway/models';

/** A machine that can do a step, by the number that the file gives it, and how long it needs. */
export interface MachineOption {
  readonly machine: number;
  readonly duration: number;
}

/** The steps of a job in their order, each with at least one option. */
export type Job = readonly (readonly MachineOption[])[];

const durationsOf = (options: readonly MachineOption[]): number[] => options.map(({ duration }) => duration);

/** The model that ends the last job as early as possible. Jobs and steps are counted from 1. */
export function shopModel(jobs: readonly Job[]): Model {
  const model = new Model();
  const latest = jobs.flat().reduce((total, options) => total + Math.max(...durationsOf(options)), 0);
  const queues = new Map<number, IntervalVariable[]>();

  const addUse = ({ machine, duration }: MachineOption, optional: boolean, name: string): IntervalVariable => {
    const use = model.intervalVar({ duration, latest, optional }, name);
    if (!queues.get(machine)?.push(use)) queues.set(machine, [use]);
    return use;
  };
  const addStep = (options: readonly MachineOption[], name: string): IntervalVariable => {
    if (options.length === 1) return addUse(options[0], false, name);
    const durations = durationsOf(options);
    const step = model.intervalVar({ duration: [Math.min(...durations), Math.max(...durations)], latest }, name);
    const uses = options.map((option) => addUse(option, true, `${name}.machine${option.machine}`));
    model.require(alternative(step, uses), { name: `one machine for ${name}` });
    return step;
  };

  const ends = jobs.map((job, number) => {
    const steps = job.map((options, at) => addStep(options, `job${number + 1}.step${at + 1}`));
    for (const [at, step] of steps.slice(1).entries())
      model.require(steps[at].before(step), { name: `${steps[at].name} before ${step.name}` });
    return steps[steps.length - 1].end;
  });
  for (const [machine, uses] of [...queues].sort(([a], [b]) => a - b))
    model.require(noOverlap(uses), { name: `machine ${machine}` });
  model.minimize(max(ends));
  return model;
}
