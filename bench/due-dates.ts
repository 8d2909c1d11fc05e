import { solve } from '@oneway/search';
import { costOf, dueDateShop, type Job, type Shop, shopModel } from '../test/support/due-date-shops.js';
import { percent, printTable, whole } from './report.js';

const SIZES = [
  [40, 1],
  [15, 5],
  [30, 10],
];

/** The job with the lowest value goes first. `left` is the work that it still needs, with the setup before its next step. */
type Rule = (job: Job, left: number, now: number) => number;

const RULES: Record<string, Rule> = {
  'earliest due date': ({ due }) => due,
  'weighted shortest work': ({ late }, left) => left / late,
  'weighted modified due date': ({ due, late }, left, now) => Math.max(left, due - now) / late,
};

/** The cost of a schedule in which no machine waits while a job does. Each last step is then delayed towards its due date, as far as there is room. */
function dispatched({ jobs, setup }: Shop, rule: Rule): number {
  const progress = jobs.map(() => ({ done: 0, ready: 0 }));
  const queues = jobs[0].steps.map((): { job: number; start: number; end: number; isLast: boolean }[] => []);
  for (let count = jobs.length * queues.length; count > 0; count--) {
    const offers = jobs.flatMap(({ steps }, job) => {
      const { done, ready } = progress[job];
      if (done === steps.length) return [];
      const last = queues[steps[done].machine].at(-1);
      const [now, gap] = [Math.max(ready, last?.end ?? 0), last ? setup[last.job][job] : 0];
      const left = steps.slice(done).reduce((total, { duration }) => total + duration, gap);
      return { job, now, start: Math.max(ready, (last?.end ?? 0) + gap), rank: rule(jobs[job], left, now) };
    });
    const [{ job, start }] = offers.sort((a, b) => a.now - b.now || a.rank - b.rank);
    const { machine, duration } = jobs[job].steps[progress[job].done++];
    progress[job].ready = start + duration;
    queues[machine].push({ job, start, end: start + duration, isLast: progress[job].done === queues.length });
  }
  let total = 0;
  for (const queue of queues)
    for (let at = queue.length - 1; at >= 0; at--) {
      const [step, next] = [queue[at], queue.at(at + 1)];
      if (!step.isLast) continue;
      const room = next ? next.start - setup[step.job][next.job] : Infinity;
      const delay = Math.max(0, Math.min(room, jobs[step.job].due) - step.end);
      step.start += delay;
      total += costOf(jobs[step.job], step.end + delay);
    }
  return total;
}

/** `auto` beside the best of three dispatching rules, on generated shops with setup times and due dates. */
export async function benchDueDates(seconds = '5'): Promise<void> {
  const rows: string[][] = [];
  for (const hasEarliness of [false, true])
    for (const [jobCount, machineCount] of SIZES) {
      const shop = dueDateShop(jobCount, machineCount, hasEarliness, jobCount);
      const ruled = Math.min(...Object.values(RULES).map((rule) => dispatched(shop, rule)));
      const { feasible, objective } = await solve(shopModel(shop), { timeLimit: Number(seconds), seed: 1, threads: 1 });
      if (!feasible) throw new Error(`no schedule was found for ${jobCount} jobs`);
      const name = `${jobCount} × ${machineCount}, ${hasEarliness ? 'earliness and tardiness' : 'tardiness'}`;
      rows.push([name, whole(ruled), whole(objective), percent(1 - objective / ruled)]);
    }
  printTable(`Weighted costs after ${seconds} s`, ['jobs × machines', 'best rule', 'auto', 'saved'], rows);
}
