import { Random } from '@oneway/core';
import { catalog, problems } from '@oneway/examples';
import { solve } from 'oneway';
import { afterEach, expect, it } from 'vitest';

afterEach(() => void delete performance.now);

/** A search pauses more often when its steps seem slow. Nothing that it does may depend on where. */
it.each([
  ['colouring', 'auto', () => problems.colouring(problems.randomGraph(60, 0.3))],
  ['nurses', 'auto', () => problems.nurses(problems.randomWard(10, 14))],
  ['job shop', 'auto', () => problems.jobShop(problems.ft10)],
  ['roster', 'auto', catalog[0].build],
  ['roster', 'min-conflicts', catalog[0].build],
])('%s by %s repeats, however the clock runs', async (_, strategy, build) => {
  const { model } = build();
  const trace = async (slowness) => {
    const random = new Random(1);
    let now = 0;
    // A spy would record each of the many calls.
    performance.now = () => (now += random.chance(0.1) ? slowness : 0);
    const result = await solve(model, { strategy, maxSteps: strategy === 'auto' ? 15_000 : 300 });
    return [
      model.variables.map((x) => result.value(x)).join(),
      result.statistics.map(({ name, steps }) => [name, steps]),
    ];
  };
  expect(await trace(0.6)).toEqual(await trace(0));
});
