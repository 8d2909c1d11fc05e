import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMps } from '@oneway/formats';
import { catalog } from '@oneway/examples';
import type { Model } from '@oneway/models';
import { HighsProblem, solve, type SolveOptions } from '@oneway/search';
import { loadHighs, type Trace, traceHighs } from '../instances/contender.js';
import { printTable } from '../report.js';
import { catalogStudies, fileStudies, type Study } from './studies.js';

const SEEDS = 5;
const MEDIAN = SEEDS >> 1;

/** When a run found its best solution, and that solution's objective; nothing if it found none. */
type Outcome = Trace[number] | undefined;
type Contender = (model: Model, study: Study, seed: number) => Promise<Outcome>;

const oneway =
  (options: SolveOptions): Contender =>
  async (model, { seconds, target }, seed) => {
    const result = await solve(model, { ...options, timeLimit: seconds, target, seed });
    return result.feasible ? [result.seconds, result.objective] : undefined;
  };

const highs: Contender = async (model, { seconds, target }, seed) => {
  const program = new HighsProblem(await loadHighs(), model.store.snapshot().problem, true);
  if (target !== undefined) program.model.options.set('objective_target', program.toHighs(target) + 1e-6);
  const last = traceHighs(program.model, seconds, seed).at(-1);
  program.model.dispose();
  return last && [last[0], Math.round(100 * program.fromHighs(last[1])) / 100];
};

/** The median run: the seconds that it took to the target, or else the objective at which it ended. */
async function medianOf(contender: Contender, model: Model, study: Study): Promise<string> {
  const times: number[] = [];
  const misses: number[] = [];
  // Once most runs have found nothing, the others cannot change the median.
  for (let seed = 1; seed <= SEEDS && misses.filter((miss) => miss === Infinity).length <= MEDIAN; seed++) {
    const [seconds, objective] = (await contender(model, study, seed)) ?? [0, Infinity];
    if (objective <= (study.target ?? -Infinity)) times.push(seconds);
    else misses.push(objective);
  }
  if (times.length > MEDIAN) return `${(Math.ceil(10 * times.sort((a, b) => a - b)[MEDIAN]) / 10).toFixed(1)} s`;
  const objective = misses.sort((a, b) => a - b)[MEDIAN - times.length];
  return objective === Infinity ? 'none' : objective.toLocaleString('en-US');
}

/** The case studies, by the paper's method, by `auto` and by HiGHS. `folder` holds the MIPLIB files among them. */
export async function benchStudies(folder?: string): Promise<void> {
  const models = new Map<Study, () => Model | Promise<Model>>();
  for (const study of catalogStudies) {
    for (const example of catalog) if (example.name === study.name) models.set(study, () => example.build().model);
  }
  for (const file of folder ? readdirSync(folder) : []) {
    const study = fileStudies.find(({ name }) => file.startsWith(`${name}.mps`));
    if (study) models.set(study, () => readMps(readFileSync(join(folder ?? '', file))));
  }
  const rows: string[][] = [];
  for (const [study, build] of models) {
    const model = await build();
    const row = [`\`${study.name}\``, `${study.seconds} s`, study.published];
    for (const contender of [oneway(study.method), oneway({}), highs])
      row.push(await medianOf(contender, model, study));
    console.error(row.join('  '));
    rows.push(row);
  }
  printTable('Case studies', ['study', 'limit', 'published', 'the paper’s method', '`auto`', 'HiGHS'], rows);
}
