import { Alternative, Indicator, SetupTimes } from '@oneway/invariants';
import {
  alternative,
  branchAndBound,
  checkInvariant,
  explain,
  formatJson,
  formatSolution,
  max,
  Model,
  noOverlap,
  readJson,
  readSolution,
  solve,
} from 'oneway';
import { expect, it } from 'vitest';

/** The cut takes 2 on the saw, where the weld of 3 needs a gap of 2 from it either way, or 6 by hand. So the optimum is 6. */
function shop(latest = 12) {
  const model = new Model();
  const cut = model.intervalVar({ duration: [2, 6], latest }, 'cut');
  const [saw, hand] = [2, 6].map((duration) =>
    model.intervalVar({ duration, latest, optional: true }, `by${duration}`),
  );
  const weld = model.intervalVar({ duration: 3, latest }, 'weld');
  model.require(alternative(cut, [saw, hand]));
  model.require(
    noOverlap([saw, weld], {
      setup: [
        [0, 2],
        [2, 0],
      ],
    }),
    { name: 'machine' },
  );
  model.minimize(max([cut.end, weld.end]));
  return { model, cut, saw, hand, weld };
}

const [times, flag] = [
  [0, 1, 2, 4],
  [0, 1],
];

it.each([
  ['Alternative', (x) => new Alternative(x), [0, 1, 2].flatMap(() => [[0, 1], [1, 2], flag])],
  [
    'SetupTimes',
    (x) => new SetupTimes(x.slice(0, 2), x.slice(2), Float64Array.of(0, 1, 2, 0)),
    [times, times, flag, times],
  ],
  ['Indicator', ([on, x]) => new Indicator(on, x, -Infinity, 1), [flag, times]],
])('%s agrees with its evaluate', (_, build, domains) =>
  expect(() => checkInvariant(build, { domains, runs: 100 })).not.toThrow(),
);

it('proves the optimum by tree search, also after JSON', async () => {
  const text = formatJson(shop().model);
  const copy = await readJson(text);
  expect([JSON.parse(text).version, formatJson(copy)]).toEqual([2, text]);
  expect(copy.intervals.map(({ variables }) => variables.length)).toEqual([2, 2, 2, 1]);
  expect(await solve(copy, { strategy: branchAndBound(), maxSteps: 1e5 })).toMatchObject({
    status: 'optimal',
    objective: 6,
  });
});

it('takes intervals in start, pin and changeCost, without a latest end', async () => {
  const { model, hand, weld } = shop(Infinity);
  const start = { weld: 1, by6: { present: false } };
  expect((await solve(model, { start, pin: [weld, hand], maxSteps: 3000 })).objective).toBe(8);
  expect((await solve(model, { start: [[weld, 5]], changeCost: [[weld, 9]], maxSteps: 3000 })).objective).toBe(8);
});

it('reads a solution file back, and starts from it', async () => {
  const plan = shop().model.evaluate({ cut: { start: 1, duration: 2 }, by2: { start: 1, present: true }, weld: 5 });
  const { model, cut, saw, hand, weld } = shop();
  const { objective, values } = await readSolution(formatSolution(plan), model);
  const read = model.evaluate(values);
  expect([objective, read.objective, read.feasible]).toEqual([8, 8, true]);
  expect([cut.end, saw.present, hand.present, weld.start].map((part) => read.value(part))).toEqual([3, 1, 0, 5]);
  expect((await solve(model, { start: values, pin: [cut], maxSteps: 3000 })).objective).toBe(8);
});

it('names the tasks that clash, and says what to use in place of an interval', () => {
  const { model, weld } = shop();
  const { groups } = explain(model.evaluate({ by2: { present: true }, cut: { duration: 2 } }));
  expect(groups[0].breaches[0].variables.map(({ name }) => name)).toEqual(['by2.start', 'by2.present', 'weld.start']);
  expect(() => model.minimize(weld as never)).toThrow(/the interval "weld".*use its start, end/);
});
