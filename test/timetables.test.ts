import { catalog } from '@oneway/examples';
import { solve } from 'oneway';
import { describe, expect, it } from 'vitest';

describe('the timetables of the catalog', () => {
  it.each(['party-1', 'acc-0'])('%s is solved to the satisfaction of its checker', async (name) => {
    const { model, audit } = catalog.find((example) => example.name === name).build();
    const result = await solve(model, { strategy: 'weighted', seed: 1, maxSteps: 50_000, lp: false });
    expect([result.feasible, audit(result)]).toEqual([true, { objective: result.objective, faults: [] }]);
  });
});
