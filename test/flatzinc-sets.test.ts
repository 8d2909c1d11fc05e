import { readFlatZinc, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { range, total } from './support/invariant-harness.js';
import { assignments } from './support/random-model.js';

const subsetsOf = (elements) =>
  assignments(elements.map(() => [0, 1])).map((bits) => elements.filter((_, at) => bits[at]));
const show = (value) => (Array.isArray(value) ? `{${value.join(', ')}}` : String(value));
const same = (a, b) => show(a) === show(b);
const where = (test) => range(1, 4).filter(test);
const within = (a, b) => a.every((element) => b.includes(element));

const DECLARED = {
  a: ['set of 1..3', subsetsOf([1, 2, 3])],
  b: ['set of {1, 3, 4}', subsetsOf([1, 3, 4])],
  c: ['set of 1..3', subsetsOf([1, 2, 3])],
  x: ['0..3', range(0, 3)],
  r: ['bool', [false, true]],
};

/** Each call, with its meaning by the FlatZinc specification. */
const relations = [
  ['set_eq(a, b)', same],
  ['set_ne(a, b)', (a, b) => !same(a, b)],
  ['set_subset(a, b)', within],
  ['set_subset({2}, a)', (a) => a.includes(2)],
  ['set_superset(a, b)', (a, b) => within(b, a)],
  ['set_le(a, b)', (a, b) => a.join('') <= b.join('')],
  ['set_lt(a, b)', (a, b) => a.join('') < b.join('')],
  ['set_in(x, b)', (x, b) => b.includes(x)],
  ['set_in(3, b)', (b) => b.includes(3)],
];
const calls = [
  ...relations,
  ...relations.flatMap(([call, holds]) => [
    [call.replace('(', '_reif(').replace(')', ', r)'), (...all) => holds(...all) === all.at(-1)],
    [call.replace('(', '_imp(').replace(')', ', r)'), (...all) => holds(...all) || !all.at(-1)],
  ]),
  ['set_card(b, x)', (b, x) => b.length === x],
  [
    'set_union(a, b, c)',
    (a, b, c) =>
      same(
        c,
        where((e) => a.includes(e) || b.includes(e)),
      ),
  ],
  [
    'set_intersect(a, b, c)',
    (a, b, c) =>
      same(
        c,
        where((e) => a.includes(e) && b.includes(e)),
      ),
  ],
  [
    'set_diff(a, b, c)',
    (a, b, c) =>
      same(
        c,
        where((e) => a.includes(e) && !b.includes(e)),
      ),
  ],
  [
    'set_symdiff(a, b, c)',
    (a, b, c) =>
      same(
        c,
        where((e) => a.includes(e) !== b.includes(e)),
      ),
  ],
  ['array_set_element(x, [{1, 3}, 2..4, {}], a)', (x, a) => same(a, [[1, 3], [2, 3, 4], []][x - 1])],
  ['array_var_set_element(x, [a, {2}], b)', (x, a, b) => same(b, [a, [2]][x - 1])],
  ['fzn_all_disjoint([a, b])', (a, b) => !a.some((e) => b.includes(e))],
  ['fzn_partition_set([a, b], 1..3)', (a, b) => same([...a, ...b].sort(), [1, 2, 3])],
];

it.each(calls)('%s has exactly its solutions, and prints them', async (call, holds) => {
  const names = call.match(/\b[abcxr]\b/g);
  const declarations = names.map((name) => `var ${DECLARED[name][0]}: ${name} :: output_var;\n`).join('');
  const { model, format } = await readFlatZinc(`${declarations}constraint ${call};\nsolve satisfy;\n`);
  const { variables } = model;
  const found = assignments(variables.map(({ name }) => (name === 'x' ? range(0, 3) : [0, 1])))
    .filter((values) => variables.every((variable, at) => values[at] >= variable.lower && values[at] <= variable.upper))
    .map((values) => model.evaluate(variables.map((variable, at) => [variable, values[at]])))
    .filter(({ feasible }) => feasible);
  const expected = assignments(names.map((name) => DECLARED[name][1]))
    .filter((values) => holds(...values))
    .map((values) => values.map((value, at) => `${names[at]} = ${show(value)};\n`).join(''));
  expect(found.map(format).sort()).toEqual(expected.sort());
});

describe.each(['fzn_partition_set(sets, 1..100)', 'fzn_all_disjoint(sets)'])('%s', (family) => {
  const [bins, items] = [range(0, 3), range(1, 100)];
  const weights = items.map((item) => 1 + (item % 5));
  const textWith = (extra) =>
    [
      ...bins.map((bin) => `var set of 1..100: s${bin};`),
      ...bins.flatMap((bin) => items.map((item) => `var bool: m${bin}_${item};`)),
      'var 0..300: lightest;',
      `array [1..4] of var set of int: sets :: output_array([1..4]) = [${bins.map((bin) => `s${bin}`)}];`,
      ...bins.flatMap((bin) => [
        ...items.map((item) => `constraint set_in_reif(${item}, s${bin}, m${bin}_${item});`),
        `constraint int_lin_le([1, ${weights.map((weight) => -weight)}], [lightest, ${items.map((item) => `m${bin}_${item}`)}], 0);`,
      ]),
      `constraint ${family};\nconstraint set_card(s0, 20);\n${extra}solve maximize lightest;\n`,
    ].join('\n');

  it('becomes set variables when only sums read it', async () => {
    const { model, format } = await readFlatZinc(textWith(''));
    expect(model.variables.filter(({ name }) => name !== 'lightest')).toEqual([]);
    const result = await solve(model, { maxSteps: 1e6, target: 75 });
    const sets = format(result)
      .match(/{.*?}/g)
      .map((set) => set.match(/\d+/g).map(Number));
    expect(sets.flat().sort((a, b) => a - b)).toEqual(items);
    expect([sets[0].length, ...sets.map((set) => total(set.map((item) => weights[item - 1])))]).toEqual([
      20, 75, 75, 75, 75,
    ]);
  });

  it.each([
    ['are also compared', 'set_lt(s0, s1)'],
    ['are weighed differently', 'int_lin_le([2, 3], [m0_1, m0_2], 4)'],
  ])('stays booleans when its sets %s', async (_, call) => {
    const { model } = await readFlatZinc(textWith(`constraint ${call};\n`));
    expect(model.variables.length).toBeGreaterThan(100);
  });
});
