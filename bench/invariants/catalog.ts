import { problems } from '@oneway/examples';
import type { Model } from '@oneway/models';
import { HighsProblem, solve } from '@oneway/search';
import { loadHighs, traceHighs } from '../instances/contender.js';
import { printTable } from '../report.js';
import { linearColouring, linearNurses } from './linear-forms.js';
import { plainTourLength } from './plain-tour.js';

const SECONDS = 10;

async function objectiveOf(model: Model): Promise<number | undefined> {
  const { feasible, objective } = await solve(model, { timeLimit: SECONDS });
  return feasible ? objective : undefined;
}

async function objectiveByHighs(model: Model): Promise<string> {
  const { model: program } = new HighsProblem(await loadHighs(), model.store.snapshot().problem, true);
  const objective = traceHighs(program, SECONDS, 1).at(-1)?.[1];
  program.dispose();
  return `HiGHS on the linear form: ${objective === undefined ? 'none' : Math.round(objective)}`;
}

/** The default strategy on models with global constraints, beside a yardstick for each. */
export async function benchCatalog(): Promise<void> {
  const started = performance.now();
  const { feasible } = await solve(problems.queens(10_000).model, { timeLimit: SECONDS });
  const queens = feasible ? `solved in ${((performance.now() - started) / 1000).toFixed(2)} s` : 'none';
  const [distances, ward, graph] = [
    problems.randomDistances(200),
    problems.randomWard(50, 28),
    problems.randomGraph(200, 0.2),
  ];
  const ours = async ({ model }: { model: Model }): Promise<string> => `${(await objectiveOf(model)) ?? 'none'}`;
  printTable(
    `Global constraints, in ${SECONDS} s`,
    ['model', 'oneway', 'beside'],
    [
      ['10,000 queens', queens, ''],
      [
        'a tour of 200 cities',
        await ours(problems.salesman(distances)),
        `2-opt and or-opt with restarts: ${plainTourLength(distances, SECONDS)}`,
      ],
      ['the ft10 job shop', await ours(problems.jobShop(problems.ft10)), 'the optimum: 930'],
      ['50 nurses, 28 days', await ours(problems.nurses(ward)), await objectiveByHighs(linearNurses(ward))],
      ['colouring 200 vertices', await ours(problems.colouring(graph)), await objectiveByHighs(linearColouring(graph))],
    ],
  );
}
