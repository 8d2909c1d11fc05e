import { solve } from 'oneway';
import { expect, it } from 'vitest';
import { auditWorkshop } from './checker.js';
import { workshop } from './model.js';
import { randomWorkshop } from './orders.js';

const cut = [{ machine: 0, minutes: 4 }];
const small = {
  machines: [{ name: 'saw', stops: 20, resumes: 25 }],
  orders: [
    { material: 0, release: 1, due: 7, weight: 3, steps: [cut, cut] },
    { material: 1, release: 0, due: 30, weight: 1, steps: [cut] },
  ],
  changeover: [
    [0, 2],
    [5, 0],
  ],
};
const audit = (first: number, second: number, third: number, machine = 0) =>
  auditWorkshop(small, [[first, second].map((start) => ({ machine: 0, start })), [{ machine, start: third }]]);

it('the checker adds up the lateness, and finds each kind of fault', () => {
  expect(audit(1, 5, 11)).toEqual({ objective: 6, faults: [] });
  expect(audit(0, 5, 11).faults).toEqual(['step 0 of order 0 starts at 0, but is ready at 1']);
  expect(audit(5, 1, 11).faults).toEqual(['step 1 of order 0 starts at 1, but is ready at 9']);
  expect(audit(1, 5, 10).faults).toEqual(['step 0 of order 1 starts at 10, but saw is ready at 11']);
  expect(audit(1, 5, 17).faults).toEqual(['maintenance starts at 20, but saw is ready at 21']);
  expect(audit(1, 5, 11, 1).faults).toEqual(['step 0 of order 1 is on no machine that can do it']);
});

it('the search finds a schedule that the checker accepts', async () => {
  const built = workshop(randomWorkshop(6));
  const result = await solve(built.model, { maxSteps: 2000, seed: 1 });
  expect(built.audit?.(result)).toEqual({ objective: result.objective, faults: [] });
});
