import { catalog } from '@oneway/examples';
import { solve } from 'oneway';
import { describe, expect, it } from 'vitest';

const build = (name) => catalog.find((example) => example.name === name).build();

describe('the production examples', () => {
  it.each(['cat-food-2', 'stochastic-templates-2'])('%s gets an answer that its checker accepts', async (name) => {
    const { model, audit } = build(name);
    const result = await solve(model, { maxSteps: 1000, lp: false });
    expect(result.feasible).toBe(true);
    expect(audit(result)).toEqual({ objective: result.objective, faults: [] });
  });
});
