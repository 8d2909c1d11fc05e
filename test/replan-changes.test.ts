import { describe, expect, it } from 'vitest';
import { allDifferent, explain, formatSolution, max, Model, readStart, solve, sum } from '../src/index.js';

function seating(guests, seats = 6) {
  const model = new Model();
  const seat = Object.fromEntries(guests.map((guest) => [guest, model.intVar(0, seats - 1, guest)]));
  model.require(allDifferent(model.variables));
  return { model, seat };
}

describe('a rebuilt model', () => {
  const earlier = seating(['ada', 'bo', 'cy', 'di']).model.evaluate({ ada: 2, bo: 5, cy: 0, di: 3 });

  it('starts from a solution that has variables it lacks, and moves only who must', async () => {
    const { model, seat } = seating(['eve', 'di', 'cy', 'bo'], 4);
    const next = await solve(model, { start: earlier, pin: [seat.di], changeCost: 1, maxSteps: 2000, lp: false });
    expect([next.value(seat.cy), next.value(seat.di)]).toEqual([0, 3]);
    expect(next.violations.map(({ name }) => name)).toEqual(['change[bo]']);
  });

  it('starts from the solution’s file, with the zeros that it leaves out', async () => {
    const { model, seat } = seating(['cy', 'di']);
    expect([...(await readStart(formatSolution(earlier), model))]).toEqual([
      [seat.cy, 0],
      [seat.di, 3],
    ]);
  });

  it('refuses a misspelt name in a start that was written by hand', async () => {
    const { model } = seating(['cy', 'di']);
    await expect(solve(model, { start: { dy: 1 } })).rejects.toThrow('no variable named "dy"');
    await expect(readStart('dy 1', model)).rejects.toThrow('no variable "dy"');
  });
});

it('saves and explains a solution as before once its model has grown', () => {
  const { model, seat } = seating(['ada', 'bo']);
  const plan = model.evaluate({ ada: 1, bo: 1 });
  const describePlan = () => [formatSolution(plan), JSON.stringify(explain(plan), ['groups', 'name', 'amount'])];
  const before = describePlan();
  model.require(model.intVar(1, 2, 'ada').ge(max([seat.bo, 2])));
  expect(describePlan()).toEqual(before);
});

describe('a change cost on reals', () => {
  it.each([
    ['bounded', 40, false],
    ['unbounded', Infinity, false],
    ['nonlinear', 40, true],
  ])('changes the cheapest amount of a %s model, and no further than needed', async (_, most, isNonlinear) => {
    const model = new Model();
    const litres = ['a', 'b', 'c', 'd'].map((name) => model.realVar(0, most, name));
    model.require(sum(litres).ge(21.7));
    if (isNonlinear) model.require(max(litres).le(30));
    model.minimize(sum(litres, [2.3, 2.1, 2, 2.2]));
    const start = { a: 3.3, b: 4.45, c: 1.2, d: 6.05 };
    const result = await solve(model, { start, changeCost: 9, maxSteps: 5000 });
    const expected = [3.3, 4.45, 7.9, 6.05];
    litres.forEach((amount, at) => expect(result.value(amount)).toBeCloseTo(expected[at], 4));
  });
});
