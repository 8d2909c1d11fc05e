import * as library from 'oneway';
import {
  abs,
  allDifferent,
  and,
  binPacking,
  circuit,
  div,
  element,
  implies,
  max,
  min,
  noOverlap,
  not,
  or,
  piecewiseLinear,
  sum,
  table,
  xor,
  checkInvariant,
  Invariant,
  InvariantError,
  Model,
  solve,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import {
  domainsOf,
  isDistinct,
  modelOf,
  range,
  testConstraint,
  testExpression,
  testViolation,
  total,
} from './support/invariant-harness.js';

testExpression(
  'constraints as 0 or 1',
  domainsOf(3, 0, 2),
  ([a, b, c]) => sum([a.eq(b), allDifferent([a, b, c]), c.ne(1)], [1, 2, 4]),
  (x) => (x[0] === x[1]) + 2 * isDistinct(x) + 4 * (x[2] !== 1),
);

testExpression(
  'nesting',
  domainsOf(3, 0, 3),
  ([a, b, c]) => abs(element([a, b], max([a, c]).ge(2)).minus(min([b, c.times(c)]))),
  ([a, b, c]) => Math.abs((Math.max(a, c) >= 2 ? b : a) - Math.min(b, c * c)),
);

testConstraint(
  'and',
  domainsOf(3, 0, 2),
  ([a, b, c]) => and(a.le(b), c, allDifferent([a, c])),
  ([a, b, c]) => a <= b && c !== 0 && a !== c,
);

testViolation('and', ([a, b]) => and(a.ge(5), b.le(7)), [0, 9], 7);

testConstraint(
  'or',
  domainsOf(3, 0, 2),
  ([a, b, c]) => or(a.gt(b), b.eq(c), and(a.ge(2), c.ne(0))),
  ([a, b, c]) => a > b || b === c || (a >= 2 && c !== 0),
);

testViolation('or', ([a, b]) => or(a.ge(5), b.le(7)), [0, 9], 2);

testConstraint(
  'not',
  domainsOf(3, 0, 3),
  ([a, b, c]) => not(or(a.between(1, 2), allDifferent([a, b, c]), and(b.lt(c), c.eq(3)))),
  ([a, b, c]) => !((a >= 1 && a <= 2) || isDistinct([a, b, c]) || (b < c && c === 3)),
);

testConstraint(
  'implies',
  [[0, 1], range(0, 3)],
  ([a, b]) => implies(a, b.ge(2)),
  ([a, b]) => !a || b >= 2,
);

testConstraint(
  'xor',
  domainsOf(2, 0, 3),
  ([a, b]) => xor(a.ge(2), b.eq(1)),
  ([a, b]) => a >= 2 !== (b === 1),
);

it('a view adds no node', () => {
  const { model, variables } = modelOf(domainsOf(3, 0, 5));
  allDifferent(variables.map((x, i) => x.times(2).plus(i)));
  expect(model.store.nodes).toHaveLength(4);
});

it('a zero divisor or an index out of range is a violation, and a search avoids it', async () => {
  const { model, variables, at } = modelOf([range(-2, 2), range(-3, 5)]);
  model.minimize(
    abs(div(9, variables[0]))
      .plus(element([4, 3, 2], variables[1]))
      .minus(variables[1]),
  );
  expect(at([0, 4]).violations.map(({ name }) => name)).toEqual([
    'div: the divisor, "x0", must differ from 0',
    'element: the index, "x1", must stay from 0 to 2',
  ]);
  expect(await solve(model, { maxSteps: 1000 })).toMatchObject({ status: 'optimal', objective: 4 });
});

it.each([
  [() => max([]), /max: the list is empty/],
  [(x) => noOverlap(x, [1]), /2 starts and 1 durations/],
  [(x) => table(x, [[1, 2], [3]]), /tuple 1 has 1 values for 2/],
  [(x) => element([1, NaN], x[0]), /item 1 is NaN/],
  [() => element([1, 2], 5), /must stay from 0 to 1/],
  [(x) => circuit([x[0], x[1].times(0.5)]), /operand 1 can be fractional/],
  [(x) => allDifferent([x[0], new Model().boolVar('other')]), /"other" belongs to another model/],
  [
    (x) =>
      piecewiseLinear(x[0], [
        [1, 0],
        [1, 2],
      ]),
    /point 1 has x = 1/,
  ],
  [(x) => binPacking(x, [1, -2], { capacities: [3] }), /item 1 is -2/],
  [(x) => or(x[1], [x[0].le(1)]), /a list is no condition/],
])('bad input is refused by name: %#', (misuse, message) => {
  expect(() => misuse(modelOf(domainsOf(2, 0, 1)).variables)).toThrow(message);
});

describe('a class with a fault', () => {
  /** Forgets that a probe need not be committed. */
  class Hasty extends Invariant {
    total = 0;
    evaluate(values) {
      return total(Array.from(values));
    }
    reset(values) {
      this.total = this.evaluate(values);
    }
    proposeChange(_, from, to) {
      this.total += to - from;
    }
    calculateDelta(current) {
      return this.total - current;
    }
  }

  it('gets its shortest failing sequence from checkInvariant', () => {
    const attempt = () => checkInvariant((x) => new Hasty(x), { domains: domainsOf(4, 0, 9) });
    expect(attempt).toThrow(InvariantError);
    expect(attempt).toThrow(
      /^invariant "Hasty" has the value -?\d+ where evaluate gives \d+, from x = \[.*\] after:\n {2}probe x\[\d\] = \d\n {2}\w+ x\[\d\] = \d$/,
    );
  });

  it('is named by solve even without check', async () => {
    const model = new Model();
    model.minimize(abs(model.add(new Hasty(model.intVars(3000, 0, 9)), 'hasty').minus(777)));
    await expect(solve(model, { maxSteps: 5000 })).rejects.toThrow(/invariant "hasty" has the incremental value/);
  });
});

it('blame guides the conflict neighborhoods', async () => {
  class TooHigh extends Invariant {
    evaluate(values) {
      return this.blame(values).length;
    }
    blame(values) {
      return Array.from(values).flatMap((value, input) => (value > 0 ? [input] : []));
    }
  }
  const model = new Model();
  const x = model.boolVars(500);
  model.require(model.add(new TooHigh(x)).le(0));
  const strategy = library.bestImprovement(library.sample(library.conflictOnly(), 5));
  const result = await solve(model, { strategy, start: x.map((v, i) => [v, +(i % 100 === 0)]), maxSteps: 100 });
  expect([result.feasible, result.steps]).toEqual([true, 5]);
});
