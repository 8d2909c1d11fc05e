import { element, InvariantError, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { domainsOf, modelOf } from '../../../../test/support/invariant-harness.js';

describe('define', () => {
  const halfOf = (options) => {
    const { model, variables, at } = modelOf(domainsOf(1, 0, 9));
    return { model, at, half: model.define(variables, ([x]) => x / 2, options) };
  };

  it.each([
    [{ integer: true }, 3, 'returned 1.5 for the inputs [3], but is defined to be an integer'],
    [{ min: 1, max: 4 }, 9, 'returned 4.5 for the inputs [9], but is defined to lie from 1 to 4'],
    [{ min: 1 }, 0, 'returned 0 for the inputs [0]'],
  ])('holds a function to %j', (options, x, message) => {
    const { at } = halfOf({ name: 'half', ...options });
    expect(at([2]).feasible).toBe(true);
    expect(() => at([x])).toThrow(InvariantError);
    expect(() => at([x])).toThrow(`invariant "half" ${message}`);
  });

  it.each([{ min: 2, max: 1 }, { min: NaN }, { min: 0.2, max: 0.8, integer: true }, { integer: 1 }, { maximum: 3 }])(
    'refuses %j',
    (options) => expect(() => halfOf(options)).toThrow(/^define/),
  );

  it('gives an index when it is an integer', async () => {
    const { model, variables } = modelOf(domainsOf(2, 0, 9));
    model.minimize(
      element(
        [5, 2, 7],
        model.define(variables, ([a, b]) => (a * b) % 3, { integer: true, min: 0, max: 2 }),
      ),
    );
    expect(await solve(model, { maxSteps: 5000 })).toMatchObject({ status: 'optimal', objective: 2 });
  });
});
