import { writeFileSync } from 'node:fs';
import { catalog, problems } from '@oneway/examples';
import type { Model } from '@oneway/models';
import {
  fixedShare,
  limitedDiscrepancy,
  solve,
  type SolveOptions,
  tabulated,
  variableNeighborhoodSearch,
} from '@oneway/search';
import { printTable, whole } from '../report.js';
import { lineChart } from './chart.js';

const SEEDS = [1, 2, 3, 4, 5];
const SECONDS = 10;
const CHART = 'docs/images/celar6.svg';
const TIMES = Array.from({ length: 41 }, (_, at) => SECONDS * 20 ** (at / 40 - 1));

const rebuilding = (share: number, discrepancies: number, bound: 'forward' | 'dac'): SolveOptions['strategy'] =>
  tabulated(
    variableNeighborhoodSearch({ size: fixedShare(share), rebuild: limitedDiscrepancy({ discrepancies, bound }) }),
  );

const strategies = new Map<string, SolveOptions['strategy']>([
  ['auto', 'auto'],
  ['vns-lds', 'vns-lds'],
  ['LNS, greedy rebuild', rebuilding(0.4, 0, 'forward')],
  ['annealing', 'annealing'],
  ['branch and bound', rebuilding(1, Infinity, 'dac')],
]);

/** The mean objective at each of `TIMES`. It is Infinity until every run has a solution. */
async function meanProfile(model: Model, strategy: SolveOptions['strategy']): Promise<[number, number][]> {
  const totals = TIMES.map(() => 0);
  for (const seed of SEEDS) {
    const costs = TIMES.map(() => Infinity);
    await solve(model, {
      strategy,
      seed,
      timeLimit: SECONDS,
      onProgress: ({ seconds, objective, feasible }) =>
        TIMES.forEach((time, at) => feasible && seconds <= time && (costs[at] = objective)),
    });
    costs.forEach((cost, at) => (totals[at] += cost));
  }
  return TIMES.map((time, at) => [time, totals[at] / SEEDS.length]);
}

/** Quality against time on CELAR 6. It writes the chart into the docs. */
export async function benchFrequencies(): Promise<void> {
  const curves = new Map<string, [number, number][]>();
  for (const { build } of catalog.filter(({ name }) => name === 'frequencies')) {
    for (const [name, strategy] of strategies) curves.set(name, await meanProfile(build().model, strategy));
  }
  const costs = { title: 'mean cost', ticks: [3000, 4000, 6000, 10_000, 20_000, 40_000] };
  writeFileSync(CHART, lineChart(curves, { title: 'seconds', ticks: [0.5, 1, 2, 5, 10] }, costs));
  const finals = [...curves.values()].map((points) => whole(Math.ceil(points[TIMES.length - 1][1])));
  printTable(`CELAR 6: the mean cost after ${SECONDS} s`, [...curves.keys()], [finals]);
}

/** How many generated Model RB problems are solved in time. */
export async function benchModelRb(): Promise<void> {
  const sizes = [30, 35, 40, 45, 50, 59];
  const rows: string[][] = [];
  for (const strategy of ['variable-depth', 'auto'] as const) {
    const row = [`\`${strategy}\``];
    for (const size of sizes) {
      let solved = 0;
      for (const seed of SEEDS)
        solved += +(await solve(problems.modelRb(size, seed).model, { strategy, timeLimit: SECONDS })).feasible;
      row.push(`${solved} of ${SEEDS.length}`);
    }
    rows.push(row);
  }
  printTable(`Model RB, in ${SECONDS} s`, ['variables', ...sizes.map(String)], rows);
}
