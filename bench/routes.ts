import { execFileSync } from 'node:child_process';
import { Random } from '@oneway/core';
import { Model, partition, sum } from '@oneway/models';
import { solve } from '@oneway/search';
import { printTable, whole } from './report.js';

/** The argument with which the benchmark starts itself to plan one day in a fresh process. */
export const ROUTE_ONE = '--route-one';

const SIZES = [1000, 10_000];
const CAPACITY = 100;
/** Times are in minutes. A driver rests once four hours of work would be passed, and a shift has nine. */
const [SIDE, SERVICE, STINT, REST, SHIFT] = [120, 20, 240, 45, 540];
const CUSTOMERS_WITH_BREAKS = 400;

/** Customers at random places around a depot, with a function for the distances. */
function deliveries(count: number, hasBreaks: boolean): Model {
  const random = new Random(count);
  const draw = (): Float64Array => new Float64Array(count + 1).map((_, at) => SIDE * (at === 0 ? 0.5 : random.float()));
  const [x, y] = [draw(), draw()];
  const travel = (from: number, to: number): number => Math.sqrt((x[from] - x[to]) ** 2 + (y[from] - y[to]) ** 2);
  const demand = Array.from(x, (_, at) => (at === 0 ? 0 : 1 + random.below(9)));
  const customers = Array.from({ length: count }, (_, at) => at + 1);
  const model = new Model();
  const routes = model.listVars(Math.ceil(count / (hasBreaks ? 12 : 16)), customers, 'route');
  model.require(partition(routes));
  const work = ({ time, stint }: { time: number; stint: number }, minutes: number): { time: number; stint: number } =>
    stint + minutes > STINT
      ? { time: time + REST + minutes, stint: minutes }
      : { time: time + minutes, stint: stint + minutes };
  for (const route of routes) {
    model.require(route.sumOf(demand).le(CAPACITY));
    if (!hasBreaks) continue;
    const end = route.fold(
      { time: 0, stint: 0 },
      (day, item, previous) => work(day, travel(Math.max(0, previous), item) + SERVICE),
      (day, last) => work(day, travel(Math.max(0, last), 0)).time,
    );
    model.require(end.le(SHIFT));
  }
  model.minimize(sum(routes.map((route) => route.pathCost(travel, { start: 0, end: 0 }))));
  return model;
}

/** Builds a model and solves it until its first feasible plan. Prints the seconds, the peak megabytes and the plan's cost. */
export async function routeOne([count, breaks]: readonly string[]): Promise<void> {
  const started = performance.now();
  const result = await solve(deliveries(Number(count), breaks === 'true'), { target: Number.MAX_VALUE, timeLimit: 60 });
  if (!result.feasible) throw new Error(`no plan was found for ${count} customers`);
  const seconds = (performance.now() - started) / 1000;
  console.log(JSON.stringify([seconds, process.resourceUsage().maxRSS / 1024, result.objective]));
}

/** Time and memory from `new Model()` to the first feasible plan of `auto`, by size, and under a rule that is a `fold`. */
export function benchRoutes(): void {
  const measure = (count: number, hasBreaks: boolean): number[] =>
    JSON.parse(
      execFileSync(process.execPath, [process.argv[1], ROUTE_ONE, `${count}`, `${hasBreaks}`], { encoding: 'utf8' }),
    ) as number[];
  const roundedUp = (value: number): string => (Math.ceil(100 * value) / 100).toFixed(2);
  const rowOf = (name: string, [seconds, peak, cost]: number[]): string[] => [
    name,
    `${roundedUp(seconds)} s`,
    `${whole(Math.ceil(peak))} MB`,
    whole(Math.ceil(cost)),
  ];
  const sizes = SIZES.map((count) => measure(count, false));
  printTable(
    'The first feasible routes',
    ['customers', 'building and solving', 'peak memory', 'distance'],
    [
      ...sizes.map((figures, at) => rowOf(whole(SIZES[at]), figures)),
      ['ratio', ...sizes[1].map((large, at) => roundedUp(large / sizes[0][at]))],
      rowOf(`${CUSTOMERS_WITH_BREAKS}, with a break after four hours`, measure(CUSTOMERS_WITH_BREAKS, true)),
    ],
  );
}
