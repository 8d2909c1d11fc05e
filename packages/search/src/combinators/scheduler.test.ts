import { Model } from '@oneway/models';
import { expect, it } from 'vitest';
import { portfolio, procedure, solve } from '../index.js';

it('a member whose claim grows does not go on paying for its turn on the small one', async () => {
  const model = new Model();
  model.minimize(model.define([model.intVar(0, 1e6)], ([x]) => -x));
  const steps = { steady: 0, late: 0 };
  const counting = (name) =>
    procedure(name, function* (search) {
      for (;;) {
        steps[name]++;
        search.clock.work += 1000;
        search.pass();
        if (search.shouldYield()) yield;
      }
    });
  const strategy = portfolio([
    { procedure: counting('late'), claim: () => (steps.steady < 1000 ? 1e-4 : 1) },
    counting('steady'),
  ]);
  await solve(model, { strategy, maxSteps: 11_000 });
  expect(steps.late).toBeGreaterThan(4000);
});
