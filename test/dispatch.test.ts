import { expect, it } from 'vitest';
import { activityListSearch, cumulative, dispatch, max, Model, noOverlap, procedure, solve } from '../src/index.js';

function oneMachine(durations, deadlines = [], setup = undefined) {
  const model = new Model();
  const tasks = durations.map((duration, at) =>
    model.intervalVar({ duration, earliest: 0, latest: deadlines[at] ?? 50 }),
  );
  model.require(noOverlap(tasks, { setup }));
  model.minimize(max(tasks.map((task) => task.end)));
  const startsBy = async (strategy, start = undefined) => {
    const result = await solve(model, { strategy, start, maxSteps: 100, threads: 1 });
    return tasks.map((task) => result.value(task.start));
  };
  return { model, tasks, startsBy };
}

it('dispatches by each rule', async () => {
  const { tasks, startsBy } = oneMachine([3, 1, 2], [40, 50, 30]);
  expect(await startsBy(dispatch({ rule: 'mostWorkRemaining' }))).toEqual([0, 5, 3]);
  expect(await startsBy(dispatch({ rule: 'shortest' }))).toEqual([3, 0, 1]);
  expect(await startsBy(dispatch({ rule: 'earliestDeadline' }))).toEqual([2, 5, 0]);
  const rule = ({ index, duration }) => (index === tasks[0].start.index ? 0 : duration);
  expect(await startsBy(dispatch({ rule }))).toEqual([0, 3, 4]);
  expect(() => dispatch({ rule: 'longest' })).toThrow(/rule is .*longest/);
});

it('leaves setup times, and turns to deadlines where a task would be late', async () => {
  const { startsBy } = oneMachine(
    [3, 1],
    [50, 1],
    [
      [0, 2],
      [4, 0],
    ],
  );
  expect(await startsBy(dispatch())).toEqual([5, 0]);
});

it('keeps a feasible start, and the order of an infeasible one', async () => {
  const { tasks, startsBy } = oneMachine([3, 1, 2]);
  const from = (times) => new Map(times.map((time, at) => [tasks[at].start, time]));
  expect(await startsBy(dispatch(), from([20, 7, 10]))).toEqual([20, 7, 10]);
  expect(await startsBy(dispatch(), from([20, 7]))).toEqual([20, 7, 0]);
  expect(await startsBy(dispatch(), from([9, 7, 8]))).toEqual([3, 0, 1]);
});

it('proves the makespan of a busy machine', async () => {
  const { model } = oneMachine(new Array(300).fill(2), new Array(300).fill(1000));
  expect(await solve(model, { maxSteps: 50, threads: 1 })).toMatchObject({ status: 'optimal', objective: 600 });
});

it('packs a cumulative resource that dispatching leaves gaps in', async () => {
  const model = new Model();
  const tasks = [5, 5, 4, 4, 3, 3, 3].map((duration) => model.intervalVar({ duration, earliest: 0, latest: 30 }));
  model.require(cumulative(tasks, new Array(7).fill(1), 3));
  model.minimize(max(tasks.map((task) => task.end)));
  const by = async (strategy) => (await solve(model, { strategy, maxSteps: 300, threads: 1 })).objective;
  expect([await by(dispatch()), await by(activityListSearch())]).toEqual([11, 9]);
});

it('is not what construct does with a start, which keeps its values even if they overlap', async () => {
  // `solve` runs construct before a procedure that makes no start.
  const idle = procedure('idle', function* () {});
  const { tasks, startsBy } = oneMachine([3, 1, 2]);
  const from = (times) => new Map(times.map((time, at) => [tasks[at].start, time]));
  expect(await startsBy(idle, from([9, 7, 8]))).toEqual([9, 7, 8]);
  expect((await startsBy(idle, from([9, 10]))).slice(0, 2)).toEqual([9, 10]);
  expect(await startsBy(idle, from([20, 7]))).toEqual([20, 7, 0]);
});
