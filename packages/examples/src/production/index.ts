import type { Example } from '../common/example.js';
import { lotSizing } from './lot-sizing.js';
import { levelLabour, oneShiftIn, randomItems } from './plant.js';
import { catFood, herbs, inserts, type PrintJob, randomScenarios } from './print-jobs.js';
import { stochasticTemplates } from './stochastic-templates.js';
import { templates } from './templates.js';

const ITEMS = 190;
/** A power of two, so that expected costs are exact in floating point. */
const SCENARIOS = 16;
/** Every other profile has at least this labour in every week, so items that fit this one fit them all. */
const tightest = oneShiftIn(28, 52);

const lotSizingExample = (name: string, labour: string, capacity: readonly number[]): Example => ({
  name,
  summary: `Lot sizes for ${ITEMS} generated items over ${capacity.length} weeks, ${labour}`,
  build: () => lotSizing({ items: randomItems(ITEMS, tightest).items, capacity }),
});

const templateExamples = (name: string, what: string, job: PrintJob, counts: readonly number[]): Example[] =>
  counts.map((count) => ({
    name: `${name}-${count}`,
    summary: `The fewest pressings for ${job.demand.length} ${what}, from ${count} templates of ${job.slots} slots`,
    seconds: 15,
    build: () => templates(job, count),
  }));

const stochasticExample = (count: number): Example => ({
  name: `stochastic-templates-${count}`,
  summary: `${count} templates for ${catFood.demand.length} cartons, under ${SCENARIOS} generated scenarios of demand`,
  build: () => stochasticTemplates(randomScenarios(catFood, SCENARIOS), count),
});

/** Case studies in production planning, all of them linear. */
export const productionExamples: readonly Example[] = [
  lotSizingExample('lot-sizing', 'on one shift in weeks 28 to 52', tightest),
  lotSizingExample('lot-sizing-29-52', 'on one shift in weeks 29 to 52', oneShiftIn(29, 52)),
  lotSizingExample('lot-sizing-32-51', 'on one shift in weeks 32 to 51', oneShiftIn(32, 51)),
  lotSizingExample('lot-sizing-two-shifts', 'on two shifts all year', levelLabour()),
  lotSizingExample('lot-sizing-300k', 'with $300,000 of labour a week', levelLabour(300_000)),
  ...templateExamples('cat-food', 'cat food cartons', catFood, [2, 3]),
  ...templateExamples('herbs', 'herb cartons', herbs, [2, 3]),
  ...templateExamples('inserts', 'magazine inserts', inserts, [2, 3, 4]),
  ...[2, 3, 4].map(stochasticExample),
];
