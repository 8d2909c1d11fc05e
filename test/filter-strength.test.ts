import { Store } from '@oneway/models';
import { allDifferent, div, Model, mod, pow, product } from 'oneway';
import { expect, it } from 'vitest';

/** The bounds that propagation alone leaves to variables of these ranges. */
function boundsAfter(ranges, build) {
  const model = new Model();
  const variables = ranges.map(([lower, upper]) => model.intVar(lower, upper));
  model.require(build(variables));
  const store = new Store(model.store.snapshot().problem, { work: 0 });
  expect(store.reset().propagate()).toBe(true);
  return ranges.map((_, node) => [store.domains.lower[node], store.domains.upper[node]]);
}

it('keeps the bounds of allDifferent out of Hall intervals', () => {
  const bounds = boundsAfter(
    [
      [1, 2],
      [1, 2],
      [7, 8],
      [7, 8],
      [1, 8],
    ],
    allDifferent,
  );
  expect(bounds[4]).toEqual([3, 6]);
});

it.each([
  [
    'a product of mixed signs',
    [
      [-1000, 1000],
      [-5, -2],
    ],
    ([a, b]) => product(a, b).ge(101),
    [-1000, -21],
  ],
  [
    'a product with a flag',
    [
      [0, 1],
      [-500, 500],
    ],
    ([a, b]) => product(a, b).le(-1),
    [1, 1],
  ],
  ['a square', [[-1e6, 1e6]], ([a]) => product(a, a).le(1000), [-31, 31]],
  ['a quotient', [[-1e6, 1e6]], ([a]) => div(a, 7).eq(-3), [-27, -21]],
  ['a remainder', [[0, 1000]], ([a]) => mod(a, 17).eq(5), [5, 991]],
  ['a power', [[-1000, 1000]], ([a]) => pow(a, 3).ge(-100), [-4, 1000]],
])('narrows the first input of %s', (_, ranges, build, bounds) => {
  expect(boundsAfter(ranges, build)[0]).toEqual(bounds);
});
