import { solve } from 'oneway';
import { expect, it } from 'vitest';
import { auditDeliveries } from './checker.js';
import { randomDay } from './day.js';
import { deliveries } from './model.js';

const stop = { parcels: 4, opens: 0, closes: 100, unloading: 10, courierFee: 30 };
const day = {
  stops: [
    { ...stop, x: 0, y: 0, parcels: 0, unloading: 0, courierFee: 0 },
    { ...stop, x: 3, y: 4, closes: 10 },
    { ...stop, x: 6, y: 8 },
  ],
  vans: [
    { capacity: 8, hire: 7 },
    { capacity: 5, hire: 2 },
  ],
};

it('the checker adds up a bill, and finds each kind of fault', () => {
  expect(auditDeliveries(day, [[1, 2], []])).toEqual({ objective: 27, faults: [] });
  expect(auditDeliveries(day, [[], [1]])).toEqual({ objective: 42, faults: [] });
  expect(auditDeliveries(day, [[2, 1], []]).faults).toEqual(['van 0 reaches stop 1 at 25, after 10']);
  expect(auditDeliveries(day, [[], [1, 2]]).faults).toEqual(['van 1 has 8 parcels, but holds 5']);
  expect(auditDeliveries(day, [[1], [1]]).faults).toEqual(['stop 1 is served twice']);
});

it('the search finds routes that the checker accepts, for less than the courier alone', async () => {
  const generated = randomDay(30, 3);
  const { model, audit } = deliveries(generated);
  const result = await solve(model, { maxSteps: 5000, seed: 1 });
  expect(audit?.(result)).toEqual({ objective: result.objective, faults: [] });
  expect(result.objective).toBeLessThan(0.9 * auditDeliveries(generated, []).objective);
});
