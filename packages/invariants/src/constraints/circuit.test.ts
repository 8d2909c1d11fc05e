import { Store } from '@oneway/models';
import { expect, it } from 'vitest';
import { circuit, Model, subcircuit } from 'oneway';
import {
  domainsOf,
  isDistinct,
  range,
  testConstraint,
  testViolation,
} from '../../../../test/support/invariant-harness.js';
import { testExplanations } from '../../../../test/support/own-explanations.js';

testConstraint(
  'circuit',
  domainsOf(4, 0, 4),
  circuit,
  (x) => isDistinct([0, x[0], x[x[0]], x[x[x[0]]]]) && x[x[x[x[0]]]] === 0,
);

testViolation('circuit', circuit, [1, 0, 3, 2], 1);

/** How many stops the tour has, or NaN if the arcs are not one tour beside stops that lead to themselves. */
function tourLength(next) {
  const stops = range(0, next.length - 1).filter((stop) => next[stop] !== stop);
  const walk = stops.slice(0, 1);
  while (walk.length < stops.length) walk.push(next[walk.at(-1)]);
  const isTour = stops.every((stop) => walk.includes(stop)) && next[walk.at(-1)] === walk[0];
  return isTour ? stops.length : NaN;
}

testConstraint('subcircuit', domainsOf(4, 0, 4), subcircuit, (x) => tourLength(x) >= 0);

for (const [name, build, least] of [
  ['circuit', circuit, 7],
  ['subcircuit', subcircuit, 0],
] as const) {
  testExplanations(name, (random) => ({
    // Each stop has the arc of one tour, another, and a loop or a third.
    domains: range(0, 6).map((stop) => [
      ...new Set([(stop + 1) % 7, (stop + 2 + random.below(5)) % 7, least === 0 && stop > 1 ? stop : random.below(7)]),
    ]),
    build,
    holds: (x) => tourLength(x) >= least,
  }));
}

it('finds, before any arc is fixed, that no arc leads out of some stops', () => {
  const model = new Model();
  model.require(circuit(range(0, 7).map((stop) => model.intVar(stop < 4 ? 0 : 4, 7))));
  expect(new Store(model.store.snapshot().problem, { work: 0 }).reset().propagate()).toBe(false);
});
