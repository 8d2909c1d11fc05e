import { diffn, Model } from 'oneway';
import { expect, it } from 'vitest';
import { domainsOf, range, testConstraint, testViolation } from '../../../../test/support/invariant-harness.js';
import { testExplanations } from '../../../../test/support/own-explanations.js';

function areApart(xs, ys, widths, heights, strict) {
  const isOut = (a) => !strict && (widths[a] <= 0 || heights[a] <= 0);
  const leads = (a, b) => xs[a] + widths[a] <= xs[b] || ys[a] + heights[a] <= ys[b];
  return xs.every((_, a) => xs.every((_, b) => a === b || isOut(a) || isOut(b) || leads(a, b) || leads(b, a)));
}

for (const strict of [false, true]) {
  const name = strict ? 'strict diffn' : 'diffn';
  const lists = ([a, b, c, d, width, height]) =>
    [
      [a, b, 1],
      [c, 0, d],
      [2, width, 2],
      [2, 3, height],
    ] as const;
  testConstraint(
    name,
    [...domainsOf(4, 0, 2), [-1, 0, 2], [0, 1]],
    (x) => diffn(...lists(x), { strict }),
    (x) => areApart(...lists(x), strict),
  );

  testExplanations(name, (random) => {
    const [size, level] = [1 + random.below(2), random.below(2)];
    const listsOf = ([a, b, c, d, e, width, height]) =>
      [
        [a, b, c],
        [d, e, level],
        [2, width, size],
        [size, 1, height],
      ] as const;
    return {
      domains: [...domainsOf(3, 0, 2), ...domainsOf(2, 0, 1), range(random.below(3) - 1, 2), range(random.below(2), 2)],
      build: (x) => diffn(...listsOf(x), { strict }),
      holds: (x) => areApart(...listsOf(x), strict),
    };
  });
}

testViolation('diffn', ([a, b, c, d]) => diffn([a, b], [c, d], [5, 5], [9, 4]), [0, 2, 0, 3], 3);

it('refuses lists of unequal length, and an option that is not a boolean', () => {
  const x = new Model().intVars(2, 0, 5);
  expect(() => diffn(x, x, [1, 1], [1])).toThrow(/2 widths and 1 heights/);
  expect(() => diffn(x, x, x, x, { strict: 1 as never })).toThrow(/strict is 1/);
});
