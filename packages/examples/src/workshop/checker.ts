import type { Audit } from '../common/example.js';
import type { Workshop } from './orders.js';

/** Where and when a step is done. */
export interface Slot {
  readonly machine: number;
  readonly start: number;
}

/** Follows each order and then each machine through a plan, which has a slot for each step, and adds up the lateness. */
export function auditWorkshop({ machines, orders, changeover }: Workshop, plan: readonly (readonly Slot[])[]): Audit {
  const faults: string[] = [];
  const diaries = machines.map(
    ({ stops, resumes }): { what: string; start: number; end: number; material?: number }[] => [
      { what: 'maintenance', start: stops, end: resumes },
    ],
  );
  let objective = 0;
  orders.forEach(({ material, release, due, weight, steps }, order) => {
    let ready = release;
    steps.forEach((options, step) => {
      const { machine, start } = plan[order][step];
      const what = `step ${step} of order ${order}`;
      const option = options.find((candidate) => candidate.machine === machine);
      if (!option) return void faults.push(`${what} is on no machine that can do it`);
      if (start < ready) faults.push(`${what} starts at ${start}, but is ready at ${ready}`);
      ready = start + option.minutes;
      diaries[machine].push({ what, start, end: ready, material });
    });
    objective += weight * Math.max(0, ready - due);
  });
  diaries.forEach((diary, machine) => {
    diary.sort((a, b) => a.start - b.start);
    diary.slice(1).forEach(({ what, start, material }, at) => {
      const { end, material: before } = diary[at];
      const free = end + (before === undefined || material === undefined ? 0 : changeover[before][material]);
      if (start < free) faults.push(`${what} starts at ${start}, but ${machines[machine].name} is ready at ${free}`);
    });
  });
  return { objective, faults };
}
