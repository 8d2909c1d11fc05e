import { inspect } from 'node:util';
import { describe, expect, expectTypeOf, it } from 'vitest';
import {
  allDifferent,
  and,
  count,
  countDistinct,
  ifThenElse,
  max,
  min,
  Model,
  not,
  or,
  partition,
  product,
  sum,
  type Variable,
} from '../src/index.js';

describe('arrays of variables', () => {
  it('nest as their shape does, with names to match', () => {
    const model = new Model();
    const [grid, cube, line] = [
      model.intVars([3, 7], 0, 3, 's'),
      model.boolVars([2, 3, 4], 'b'),
      model.realVars(2, 0, 0.5),
    ];
    expectTypeOf(grid).toEqualTypeOf<Variable[][]>();
    expectTypeOf(cube).toEqualTypeOf<Variable[][][]>();
    expectTypeOf(line).toEqualTypeOf<Variable[]>();
    expect([grid[2][5].name, cube[1][2][3].name, line[1].upper, line[1].integer]).toEqual([
      's[2][5]',
      'b[1][2][3]',
      0.5,
      false,
    ]);
    expect(model.variables).toHaveLength(21 + 24 + 2);
  });

  it('are refused before any is made, if there would be too many', () => {
    const model = new Model();
    expect(() => model.boolVars([5000, 5000])).toThrow('at most 10,000,000');
    expect(model.variables).toHaveLength(0);
  });
});

describe('expressions and constraints', () => {
  const model = new Model();
  const [x, y, z] = ['x', 'y', 'z'].map((name) => model.intVar(0, 9, name));
  const shift = model.enumVar(['off', 'night'], 'shift');
  const list = model.listVar(4, 'tour');
  const solution = model.evaluate({ x: 2, y: 5, z: 5, shift: 'night', tour: [3, 1] });

  it('take a list spread or as an array', () => {
    const all = [sum, min, max, product, countDistinct, allDifferent, and, or];
    const truth = [12, 2, 5, 50, 2, 0, 1, 1];
    expect(all.map((call) => solution.value(call(x, y, z)))).toEqual(truth);
    expect(all.map((call) => solution.value(call([x, y, z])))).toEqual(truth);
    expect(solution.value(sum([x, y], [10, 1]))).toBe(25);
    expect([[x, y], [x]].map(max).map((own) => solution.value(own))).toEqual([5, 2]);
  });

  it('take arithmetic on a constraint', () => {
    const all = [x.eq(2).times(3), x.eq(1).plus(4), y.ge(1).minus(x), x.le(2).eq(y.le(2)), x.le(1).lt(z.eq(5))];
    expect(all.map((own) => solution.value(own))).toEqual([3, 4, -1, 0, 1]);
  });

  it('are required and preferred when they are 0 or 1', () => {
    const own = new Model();
    own.require(own.boolVar('open'));
    own.prefer(own.setVar(3, 'picked').has(1), { weight: 4 });
    expect(own.evaluate({ open: 0, picked: [0] })).toMatchObject({ feasible: false, objective: 4 });
    expect(own.evaluate({ open: 1, picked: [1] })).toMatchObject({ feasible: true, objective: 0 });
  });

  it.each([
    [x, 'x'],
    [sum([x, y, 3], [2, -1, 1]), '2 * x - y + 3'],
    [x.le(y.plus(2)), 'x <= y + 2'],
    [sum(x, y).ge(3).times(4), '4 * (x + y >= 3)'],
    [max(x, y.plus(z), 3).le(0), 'max(x, y + z, 3) <= 0'],
    [ifThenElse(x.eq(1), y, z), 'ifThenElse((x = 1), y, z)'],
    [count([shift], 'night'), 'count([shift], "night")'],
    [or(shift.ne('off'), not(allDifferent(x, y))), 'or(shift != "off", not(allDifferent(x, y)))'],
    [partition(list), 'partition'],
    [list, 'list tour over 4 items'],
    [new Model().intervalVar({ duration: [2, 6] }, 'weld'), 'interval weld of duration 2 to 6'],
    [new Model(), 'model with 0 variables and 0 constraints'],
    [solution, 'feasible, objective 0: x = 2, y = 5, z = 5, shift = "night", tour = [3, 1]'],
  ])('print as what they are: %#', (value, text) => {
    expect([String(value), inspect(value)]).toEqual([text, text]);
  });

  it('print briefly, however long or deep they are', () => {
    const xs = new Model().boolVars(2000);
    const deep = [xs.reduce((a, b) => max(a, b), sum()), xs.reduce((a, b) => or(a, b), and())];
    for (const own of [sum(xs), ...deep]) expect(String(own).length).toBeLessThan(100);
  });

  it.each<[() => unknown, RegExp]>([
    [() => model.require(x.plus(y)), /the expression x \+ y is not a constraint.*compare it with eq/],
    [() => model.require(false as never), /compare expressions with le, ge and eq/],
    [() => model.require([x.le(1)] as never), /and\(list\)/],
    [() => sum([[x]] as never), /flat\(\)/],
    [() => sum([x], [y] as never), /the variable "y".*times/],
    [() => solution.value(list as never), /items\(variable\)/],
    [() => model.intVarOf(['a'] as never), /use enumVar/],
  ])('say how to get out of a mistake: %#', (misuse, message) => {
    expect(misuse).toThrow(message);
  });
});
