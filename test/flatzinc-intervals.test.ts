import { Random } from '@oneway/core';
import { findTaskNetwork } from '@oneway/search';
import { formatSolution, readFlatZinc, readSolution, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { FlatFile, valuesIn } from './support/flat-file.js';
import { assignments } from './support/random-model.js';
import { sampled } from './support/seeds.js';

const asSet = (solutions) => [...new Set(solutions.map((values) => JSON.stringify(values)))].sort();
const networkOf = (model) => findTaskNetwork(model.store.snapshot().problem);

/** Compares the solutions of a file's model with those of the file, both by brute force. */
async function checked(file) {
  const { model, format } = await readFlatZinc(file.text);
  const ranges = model.variables.map((x) => Array.from({ length: x.upper - x.lower + 1 }, (_, at) => x.lower + at));
  const found = Array.from(assignments(ranges), (x) => model.evaluate(model.variables.map((own, at) => [own, x[at]])));
  const truth = file.solutions();
  expect(
    asSet(found.filter(({ feasible }) => feasible).map((solution) => valuesIn(format(solution)))),
    file.text,
  ).toEqual(asSet(truth));
  return { model, format, truth };
}

/** Three optional tasks on a machine, in either of the forms that MiniZinc gives an optional value. */
function optionalTasks(random, excludesZero) {
  const file = new FlatFile();
  const tasks = [0, 1, 2].map((at) => {
    const [start, present] = [file.variable(`start${at}`, 0, 3), file.variable(`present${at}`, 0, 1)];
    if (excludesZero) file.post('int_ne_reif', start, 0, present);
    else file.post('bool_clause', [present, file.truth('int_eq', start, 0)], []);
    const length = 1 + random.below(2);
    return { start, present, time: file.given(0, length, 'int_lin_eq', (own) => [[length, -1], [present, own], 0]) };
  });
  file.post(
    'oneway_disjunctive',
    tasks.map(({ start }) => start),
    tasks.map(({ time }) => time),
  );
  const [a, b] = tasks;
  file.post(
    'bool_clause',
    [file.truth('int_lin_le', [1, -1], [a.start, b.start], -random.below(3))],
    [a.present, b.present],
  );
  return { file, tasks };
}

describe.each([false, true])('optional tasks, where 0 can only mean absent: %s', (excludesZero) => {
  it('become the modes of tasks, with the same solutions', async () => {
    for (let seed = 0; seed < sampled(10); seed++) {
      const { model } = await checked(optionalTasks(new Random(seed), excludesZero).file);
      const { tasks, sideRows } = networkOf(model);
      expect([tasks.map(({ modes }) => modes.length), sideRows]).toEqual([[2, 2, 2], []]);
    }
  });

  it('are still 0 for a constraint that reads them while absent', async () => {
    for (let seed = 0; seed < sampled(20); seed++) {
      const random = new Random(seed);
      const { file, tasks } = optionalTasks(random, excludesZero);
      const [a, b, c] = random.shuffle(tasks);
      file.post('int_lin_le', [1, 1], [a.start, b.start], 1 + random.below(4));
      file.post('bool_clause', [file.truth('int_lt', c.start, a.start)], [c.present]);
      await checked(file);
    }
  });

  it('are read from a solution file that names the optional values, or their parts', async () => {
    const { model, format, truth } = await checked(optionalTasks(new Random(1), excludesZero).file);
    for (const values of truth) {
      const named = Object.entries(values).filter(
        ([name, value]) => value !== 0 && !(excludesZero && name.startsWith('present')),
      );
      const old = model.evaluate(
        (await readSolution(['=obj= 0', ...named.map((pair) => pair.join(' '))].join('\n'), model)).values,
      );
      const again = model.evaluate((await readSolution(formatSolution(old), model)).values);
      expect([old.feasible, valuesIn(format(old)), valuesIn(format(again))]).toEqual([true, values, values]);
    }
  });
});

it.each([5, 4])(
  'computes an optional end from its start, unless a bound of its own may bind: up to %i',
  async (latest) => {
    const { file, tasks } = optionalTasks(new Random(1), true);
    const { start, present } = tasks[2];
    const end = file.variable('end', 0, latest);
    file.post('int_ne_reif', end, 0, present);
    file.post('bool_clause', [file.truth('int_lin_eq', [1, -1], [end, start], 2)], [present]);
    const { model } = await checked(file);
    expect(model.variables.some(({ name }) => name === 'value of end')).toBe(latest < 5);
  },
);

/** Three tasks that are apart if they are on one machine. The last has no choice of machine if `isFixed`. */
function pairedTasks(random, { isFixed = false, skips = false, isOrdered = false, shortest = 1 } = {}) {
  const file = new FlatFile();
  const tasks = [0, 1, 2].map((at) => {
    const machine = isFixed && at === 2 ? 2 : file.variable(`machine${at}`, 1, 2);
    const times = [shortest, 1 + random.below(3)];
    const time = file.given(shortest, 3, 'array_int_element', (own) => [machine, times, own]);
    return { start: file.variable(`start${at}`, 0, 3), machine, time };
  });
  if (isOrdered) file.post('int_lin_le', [1, 1, -1], [tasks[0].start, tasks[0].time, tasks[1].start], 0);
  const before = (a, b) => file.truth('int_lin_le', [1, 1, -1], [a.start, a.time, b.start], 0);
  for (const [a, b] of [
    [0, 1],
    [0, 2],
    [1, 2],
  ]
    .slice(+skips)
    .map((pair) => pair.map((at) => tasks[at]))) {
    if (random.chance(0.5))
      file.post('bool_clause', [before(a, b), before(b, a)], [file.truth('int_eq', a.machine, b.machine)]);
    else file.post('bool_clause', [file.truth('int_ne', a.machine, b.machine), before(a, b), before(b, a)], []);
  }
  return file;
}

describe('tasks that are apart if they have the same machine', () => {
  it.each([
    ['become a resource for each machine', {}, 2],
    ['do so where a task has no choice', { isFixed: true }, 2],
    ['do so where a pair is in order anyway', { skips: true, isOrdered: true }, 2],
    ['stay as they are if a pair is missing', { skips: true }, undefined],
    ['stay as they are if one may take no time', { shortest: 0 }, undefined],
  ])('%s', async (_, kind, machines) => {
    for (let seed = 0; seed < sampled(15); seed++) {
      const { model } = await checked(pairedTasks(new Random(seed), kind));
      expect(networkOf(model)?.resources.length).toBe(machines);
    }
  });

  it('are scheduled with the least makespan', async () => {
    const file = pairedTasks(new Random(3));
    const makespan = file.variable('makespan', 0, 6);
    for (const at of [0, 1, 2]) file.post('int_lin_le', [1, 1, -1], [`start${at}`, `t${at}`, makespan], 0);
    file.goal = 'minimize makespan';
    const { status, objective } = await solve((await readFlatZinc(file.text)).model, { maxSteps: 5000 });
    expect([status, objective]).toEqual(['optimal', Math.min(...file.solutions().map((values) => values.makespan))]);
  });
});
