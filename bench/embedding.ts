import { catalog } from '@oneway/examples';
import { Model } from '@oneway/models';
import { flip, solve, type SolveOptions, tabuSearch } from '@oneway/search';
import { chain, covering } from './models.js';
import { median, printTable, whole } from './report.js';

/** The milliseconds after which solves are aborted, chosen to fall into different phases. */
const ABORT_TIMES = [30, 150, 400, 1000, 4000];
const SCALING_SECONDS = 5;

const example = (name: string) => (): Model => catalog.find((each) => each.name === name)?.build().model ?? new Model();

function withOwnCode(model: Model): Model {
  model.require(model.define(model.variables.slice(0, 5), (values) => Math.min(...values)).ge(0));
  return model;
}

/** The longest that a solve keeps a timer waiting, and how long it takes to resolve after an abort. */
async function delaysOf(
  model: Model,
  options: SolveOptions,
  abortTime: number,
): Promise<[hold: number, abort: number]> {
  globalThis.gc?.();
  let [last, hold] = [performance.now(), 0];
  const tick = (): void => void ([hold, last] = [Math.max(hold, performance.now() - last), performance.now()]);
  const [timer, due] = [setInterval(tick, 1), last + abortTime];
  await solve(model, { ...options, signal: AbortSignal.timeout(abortTime), onSolution: () => undefined });
  tick();
  clearInterval(timer);
  return [hold, Math.max(0, last - due)];
}

export async function benchResponse(): Promise<void> {
  const cases: [string, () => Model, SolveOptions?][] = [
    ['10,000 nonzeros', () => covering(1e4)],
    ['`roster`', example('roster')],
    ['`nurses`', example('nurses')],
    ['`salesman`', example('salesman')],
    ['100,000 nonzeros', () => covering(1e5)],
    ['1,000,000 nonzeros', () => covering(1e6)],
    ['a chain of 200,000 equalities', () => chain(200_000).model],
    ['`roster`, with a function', () => withOwnCode(example('roster')())],
    ['100,000 nonzeros, with a function', () => withOwnCode(covering(1e5))],
    ['100,000 nonzeros, by `tabuSearch`', () => covering(1e5), { strategy: tabuSearch(flip()) }],
    ['1,000,000 nonzeros, with a function', () => withOwnCode(covering(1e6))],
  ];
  const rows: string[][] = [];
  for (const [name, build, options = {}] of cases) {
    const model = build();
    const delays: number[][] = [];
    for (const time of ABORT_TIMES) delays.push(await delaysOf(model, options, time));
    rows.push([name, ...[0, 1].map((column) => `${Math.ceil(Math.max(...delays.map((pair) => pair[column])))}`)]);
  }
  printTable('Milliseconds of delay, at worst', ['model', 'event loop held', 'abort to result'], rows);
}

/** Steps by two threads over steps by one, in runs that take turns. */
export async function benchThreads(): Promise<void> {
  const models = {
    '`roster`': example('roster'),
    '`nurses`': example('nurses'),
    '100,000 nonzeros': (): Model => covering(1e5),
  };
  const rows: string[][] = [];
  for (const [name, build] of Object.entries(models)) {
    const model = build();
    for (const strategy of ['auto', 'weighted'] as const) {
      const steps: number[][] = [[], []];
      for (let seed = 1; seed <= 3; seed++) {
        for (const threads of [1, 2]) {
          steps[threads - 1].push((await solve(model, { strategy, threads, seed, timeLimit: SCALING_SECONDS })).steps);
        }
      }
      const [one, two] = steps.map(median);
      rows.push([name, `\`${strategy}\``, whole(one), whole(two), (Math.floor((100 * two) / one) / 100).toFixed(2)]);
    }
  }
  printTable(`Steps in ${SCALING_SECONDS} s`, ['model', 'strategy', 'one thread', 'two threads', 'ratio'], rows);
}
