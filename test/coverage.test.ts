import { catalog } from '@oneway/examples';
import { solve } from 'oneway';
import { describe, expect, it } from 'vitest';

describe('the covering and assignment examples', () => {
  it.each([
    ['radar-100', 500, /^over-coverage \d+; cells with too few observers: 0$/m],
    ['courses', 3000, /^student 0 takes:( \d+)+$/m],
    ['reviewers', 1000, /^reviewer 25:( \d+[+-]?){14,20}$/m],
  ])('%s has an answer that its checker accepts', async (name, maxSteps, line) => {
    const { model, audit, render } = catalog.find((example) => example.name === name).build();
    const result = await solve(model, { maxSteps, seed: 1, lp: false });
    expect([result.feasible, audit(result)]).toEqual([true, { objective: result.objective, faults: [] }]);
    const text = render(result);
    expect(text).toMatch(line);
    expect(text.split('\n').length).toBeLessThanOrEqual(60);
  });
});
