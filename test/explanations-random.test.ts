import { Random } from '@oneway/core';
import {
  abs,
  allDifferent,
  checkInvariant,
  count,
  div,
  element,
  globalCardinality,
  inverse,
  max,
  mod,
  pow,
  product,
  regular,
  Sum,
  table,
} from 'oneway';
import { expect, it } from 'vitest';
import { range } from './support/invariant-harness.js';

const SEEDS = 3;

const BUILDS = {
  sum: (x) => new Sum(x.slice(0, 2)),
  abs: (x) => abs(x[0]),
  max,
  element: ([i, ...options]) => element([...options, 1, 4], i),
  lookup: ([i]) => element([3, 0, -2, 3, 7, 1], i),
  count: (x) => count(x, 1),
  product: (x) => product(x.slice(0, 3)),
  div: ([a, b]) => div(a, b),
  mod: ([a, b]) => mod(a, b),
  pow: ([a, b]) => pow(a, b),
  allDifferent: (x) => allDifferent(x).violation(),
  inverse: (x) => inverse(x.slice(0, 2), x.slice(2)).violation(),
  cardinality: (x) =>
    globalCardinality(x, [
      { value: 1, min: 1, max: 2 },
      { value: 0, min: 1 },
    ]).violation(),
  table: (x) =>
    table(
      x,
      range(0, 199).map((at) => [at % 5, at % 7, at % 3, at % 4].map((value) => value - 1)),
    ).violation(),
  regular: (x) => {
    const transitions = range(0, 17).map((at) => [at % 3, Math.floor(at / 3) - 2, (at * at) % 5]);
    return regular(x, { start: 0, accepting: [0, 1], transitions }).violation();
  },
};

it.each(Object.entries(BUILDS))(
  '%s filters and explains over gaps, scaled views and repeated variables',
  (_, build) => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const random = new Random(seed);
      const domains = range(1, 3).map(() => range(-2, 4).filter((value) => value === 1 || random.chance(0.8)));
      const views = range(1, 4).map(() => [random.below(3), [1, 1, -1, 2][random.below(4)], random.below(3) - 1]);
      const viewsOf = (x) => views.map(([at, scale, offset]) => x[at].times(scale).plus(offset));
      expect(() => checkInvariant((x) => build(viewsOf(x)), { domains, runs: 20, seed })).not.toThrow();
    }
  },
);
