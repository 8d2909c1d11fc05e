import { catalog, type Example } from '@oneway/examples';
import type { Model } from '@oneway/models';
import {
  flip,
  type Result,
  simulatedAnnealing,
  solve,
  type SolveOptions,
  swap,
  tabuSearch,
  union,
} from '@oneway/search';
import { printTable } from '../report.js';
import { secondsFrom } from './seconds.js';

/** The annealing and the tabu search that a user would try first. Whoever wrote the programme knows that swaps keep it valid. */
function oneLiners({ name }: Example, { variables }: Model): SolveOptions[] {
  if (name !== 'programme')
    return [{ strategy: simulatedAnnealing(union(flip(), swap())) }, { strategy: tabuSearch(flip()) }];
  const start = new Map(variables.map((cell, talk) => [cell, talk]));
  return [simulatedAnnealing(swap(variables)), tabuSearch(swap(variables))].map((strategy) => ({ strategy, start }));
}

const violationOf = ({ violations }: Result): number =>
  violations.reduce((total, { amount, priority }) => total + (priority > 0 ? amount : 0), 0);

/** `sign` is −1 for an objective that is maximised. */
function beats(a: Result, b: Result, sign: number): boolean {
  if (!a.feasible || !b.feasible) return a.feasible || (!b.feasible && violationOf(a) < violationOf(b));
  return sign * (b.objective - a.objective) > 1e-9 * Math.abs(b.objective);
}

const rounded = (value: number): number => Number(value.toPrecision(8));
const cellOf = (result: Result): string =>
  result.feasible ? `${rounded(result.objective)}` : `violation ${rounded(violationOf(result))}`;

/** `auto` beside a one-line annealing and a one-line tabu search, on the catalog's models or on those that are named. */
export async function benchOneLiners(secondsPerRun?: string, ...names: string[]): Promise<void> {
  const timeLimit = secondsFrom(secondsPerRun, 0.3);
  const unknown = names.find((name) => !catalog.some((example) => example.name === name));
  if (unknown !== undefined) throw new Error(`the catalog has no model "${unknown}"`);
  const rows: string[][] = [];
  for (const example of catalog.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const { model, audit } = example.build();
    const results: Result[] = [];
    for (const options of [{}, ...oneLiners(example, model)]) {
      const result = await solve(model, { ...options, timeLimit });
      const [fault] = (result.feasible && audit?.(result).faults) || [];
      if (fault) throw new Error(`${result.strategy} on ${example.name}: ${fault}`);
      results.push(result);
    }
    const loses = results.some((result) => beats(result, results[0], model.store.sign));
    rows.push([example.name, model.store.sign < 0 ? 'higher' : 'lower', ...results.map(cellOf), loses ? 'no' : 'yes']);
  }
  printTable(
    `The default strategy beside one-line searches, in ${timeLimit} s`,
    ['model', 'better', '`auto`', 'annealing', 'tabu search', '`auto` is as good'],
    rows,
  );
}
