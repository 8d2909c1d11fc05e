import { Random } from '@oneway/core';
import { depthFirstSearch, readFlatZinc, readSolution, solve, tourSearch, variableRules } from 'oneway';
import { describe, expect, it } from 'vitest';
import { meanings } from './support/flat-file.js';
import { assignments } from './support/random-model.js';
import { sampled } from './support/seeds.js';

/** A file over x, y and z from 1 to 3, which are printed, and the booleans p, q and r, which the compiler made up. */
function fileOf(calls: readonly string[], goal = 'satisfy', domains = {}) {
  const names = [...'xyzpqrs'].filter((name) => 'xyz'.includes(name) || new RegExp(`\\b${name}\\b`).test(calls.join()));
  const values = names.map((name, at) => domains[name] ?? (at < 3 ? [1, 2, 3] : [0, 1]));
  const declarations = names.map((name, at) =>
    at < 3 ? `var {${values[at]}}: ${name} :: output_var;` : `var bool: ${name} :: var_is_introduced;`,
  );
  const checks = calls.map((call) => {
    const [, name, text] = /^(\w+)\((.*?)\)/.exec(call);
    const args = JSON.parse(`[${text.replace(/[a-z]/g, '"$&"')}]`);
    const valueOf = (arg, x) =>
      Array.isArray(arg) ? arg.map((item) => valueOf(item, x)) : typeof arg === 'string' ? x[names.indexOf(arg)] : arg;
    return (x) => meanings[name](...valueOf(args, x));
  });
  return {
    text: [...declarations, ...calls.map((call) => `constraint ${call};`), `solve ${goal};`].join('\n'),
    truth: [...assignments(values)].filter((x) => checks.every((holds) => holds(x))).map((x) => x.slice(0, 3)),
  };
}

const asSet = (tuples) => [...new Set(tuples.map(String))].sort();

/** Compares the model of a file with brute force: its solutions, or with an objective, its best. Returns the model. */
async function check(calls: readonly string[], goal = 'satisfy', domains = {}) {
  const { text, truth } = fileOf(calls, goal, domains);
  const { model, format } = await readFlatZinc(text);
  const ranges = model.variables.map((x) => Array.from({ length: x.upper - x.lower + 1 }, (_, at) => x.lower + at));
  const found = Array.from(assignments(ranges), (x) => model.evaluate(model.variables.map((own, at) => [own, x[at]])))
    .filter(({ feasible }) => feasible)
    .map((solution) => format(solution).match(/-?\d+/g).map(Number));
  const [, sense, objective] = /(min|max)imize (\w)/.exec(goal) ?? [];
  const best = (tuples) => Math[sense](...tuples.map((x) => x['xyz'.indexOf(objective)]));
  expect(asSet(truth), text).toEqual(expect.arrayContaining(asSet(found)));
  if (sense) expect(best(found), text).toBe(best(truth));
  else expect(asSet(found), text).toEqual(asSet(truth));
  return model;
}

const byCases = ['int_eq_reif(z, y, q)', 'int_lin_eq_reif([1, 1], [z, x], 4, r)'];

/** Per pattern: its constraints, the variables that stay free, and its goal. */
const patterns: Record<string, [calls: string[], free: string, goal?: string]> = {
  'an equation for each value of a boolean': [
    ['int_le_reif(x, y, p)', ...byCases, 'bool_clause([q], [p])', 'array_bool_or([p, r], 1)'],
    'xy',
  ],
  'equations under complementary tests': [
    ['int_lt_reif(x, y, p)', 'int_le_reif(y, x, s)', ...byCases, 'bool_clause([q], [p])', 'bool_clause([r], [s])'],
    'xy',
  ],
  'equations under tests that overlap': [
    ['int_le_reif(x, 2, p)', 'int_ne_reif(x, 1, s)', ...byCases, 'bool_clause([q], [p])', 'bool_clause([r], [s])'],
    'xy',
  ],
  'equations that leave a case open': [
    ['int_eq_reif(x, 1, p)', 'int_lt_reif(2, x, s)', ...byCases, 'bool_clause([q], [p])', 'bool_clause([r], [s])'],
    'xyz',
  ],
  'cases that depend on their own result': [
    ['int_le_reif(z, 1, p)', ...byCases, 'bool_clause([q], [p])', 'bool_clause([p, r], [])'],
    'xyz',
  ],
  'an equation in each branch': [['int_eq_reif(x, 2, p)', ...byCases, 'oneway_if_then_else([p, 1], [q, r], 1)'], 'xy'],
  'a branch that says more than its equation': [
    ['int_eq_reif(x, y, p)', ...byCases, 'array_bool_and([r, p], s)', 'oneway_if_then_else([p, 1], [s, q], 1)'],
    'xy',
  ],
  'half-reified comparisons': [['int_lt_imp(x, y, p)', 'int_eq_imp(y, z, q)', 'bool_clause([p, q], [])'], 'xyz'],
  'a half-reified conjunction': [
    [
      'int_lt_reif(x, y, p)',
      'int_lt_reif(y, z, q)',
      'bool_clause([p], [r])',
      'bool_clause([q], [r])',
      'int_lin_le([-2, 1], [r, x], 0)',
    ],
    'xyz',
  ],
  'a boolean that conditions imply': [
    ['int_lt_reif(x, y, p)', 'int_lt_reif(y, z, q)', 'bool_clause([r], [p, q])', 'int_lin_le([2, -1], [r, y], -1)'],
    'xyz',
  ],
  'a boolean that an equation reads': [['int_lt_imp(x, y, p)', 'int_lin_eq([2, 3], [z, p], 5)'], 'xyzp'],
  'a maximum by inequalities': [['int_le(x, z)', 'int_lt(y, z)', 'int_ne(x, y)'], 'xy', 'minimize z'],
  'a minimum by inequalities': [['int_le(z, x)', 'int_lt(z, y)', 'int_ne(x, y)'], 'xy', 'maximize z'],
  'a printed bound in a list of solutions': [['int_le(x, z)', 'int_lt(y, z)', 'int_ne(x, y)'], 'xyz'],
  'opposite inequalities': [['int_lin_le([1, 1, -1], [x, y, z], 0)', 'int_lin_le([1, -1, -1], [z, y, x], 0)'], 'xy'],
  'opposite implications': [
    ['int_lt_reif(x, y, p)', 'bool_clause([p], [q])', 'bool_clause([q], [p])', 'int_lin_eq([2, 3], [z, q], 5)'],
    'xyz',
  ],
  'an index of the one true boolean': [
    [
      'int_lin_eq([1, 1, 1], [p, q, r], 1)',
      'array_var_int_element(x, [p, q, r], 1)',
      'int_lin_eq([2, 2, -2], [q, y, z], 0)',
    ],
    'xyz',
  ],
  'the position of a value among different ones': [
    ['oneway_all_different([x, y])', 'array_var_int_element(z, [x, y], 2)'],
    'xy',
  ],
  'the position of a value that is counted': [
    ['oneway_cardinality([x, y], [2], [0], [1])', 'array_var_int_element(z, [x, y], 2)'],
    'xy',
  ],
  'a position of a value that may repeat': [
    ['oneway_cardinality([x, y], [2], [0], [2])', 'array_var_int_element(z, [x, y], 2)'],
    'xyz',
  ],
  'a table with a key': [['oneway_table([x, y, z], [1, 3, 2, 1, 1, 2, 3, 7, 1])'], 'y'],
  'a table with a constant': [['oneway_table([2, x, y], [1, 1, 1, 2, 1, 3, 2, 3, 3, 1, 3, 2])'], 'xz'],
  'a table with a last column that follows': [['oneway_table([x, y, z], [1, 1, 2, 1, 2, 2, 2, 1, 3, 2, 2, 5])'], 'xy'],
};

describe('definitions that a file does not state', () => {
  it.each(Object.entries(patterns))('%s', async (_, [calls, free, goal]) => {
    const model = await check(calls, goal);
    expect(model.variables.map(({ name }) => name).join('')).toBe(free);
  });

  it('keep the solutions and the optimum when patterns are cut up and mixed', async () => {
    const all = Object.values(patterns).map(([calls]) => calls);
    for (let seed = 0; seed < sampled(400); seed++) {
      const random = new Random(seed);
      const pick = (items) => items[random.below(items.length)];
      const integers = random.shuffle([...'xyz']);
      const others = pick(all).map((call) => call.replace(/\b[xyz]\b/g, (name) => integers['xyz'.indexOf(name)]));
      const calls = [...pick(all).filter(() => random.chance(0.9)), ...others.filter(() => random.chance(0.3))];
      const goal = pick(['satisfy', `minimize ${integers[0]}`, `maximize ${integers[0]}`]);
      await check(calls, goal, {
        [pick(integers)]: pick([
          [1, 3],
          [2, 3],
          [0, 1, 2, 3],
          [0, 1],
        ]),
      });
    }
  });
});

describe('the graph of a file', () => {
  const classesOf = ({ store }) => store.definitions.map(({ invariant }) => invariant.constructor.name).sort();

  it('has one test for comparisons that say the same or the opposite', async () => {
    const tests = ['int_lt_reif(x, y, p)', 'int_le_reif(y, x, q)', 'int_lin_le_reif([-2, 2], [y, x], -1, r)'];
    const model = await check([...tests, 'int_lin_eq([2, 4, 6, -2], [p, q, r, z], 2)']);
    expect(classesOf(model)).toEqual(['AtMost', 'Sum']);
  });

  it('has one node for a value, one for a reified clause, and none for what nothing reads', async () => {
    const tests = ['int_eq_reif(x, 2, p)', 'int_ne_reif(2, x, q)', 'int_eq_reif(y, 2, r)', 'int_lt_reif(x, z, s)'];
    expect(classesOf(await check([...tests, 'bool_clause([p, r], [q])']))).toEqual(['NEViolation', 'NEViolation']);
    const model = await check([...tests.slice(0, 3), 'bool_clause_reif([r], [q], s)', 'int_lt(s, z)']);
    expect(classesOf(model)).toEqual(['Extremum', 'NEViolation', 'NEViolation']);
  });

  it('builds a long chain of truth values', async () => {
    const links = Array.from({ length: 10_000 }, (_, at) => at);
    const { model } = await readFlatZinc(
      `var bool: a; var bool: b0; ${links.map((at) => `var bool: b${at + 1};`).join('')}
      ${links.map((at) => `constraint bool_clause_reif([a], [b${at}], b${at + 1});`).join('')}
      solve maximize b10000;`,
    );
    const [a, first] = model.variables;
    expect(
      [0, 1].map(
        (value) =>
          model.evaluate([
            [a, 0],
            [first, value],
          ]).objective,
      ),
    ).toEqual([0, 1]);
  });

  /** What `read` makes of the variables at the root of a tree. The goal is one that no search settles without branching. */
  async function atRoot(items: string, read: (view, tree) => number): Promise<number[]> {
    const { model } = await readFlatZinc(`${items} var 0..1: a; var 0..1: b; var 0..1: c; var int: goal;
      ${['a, b', 'b, c', 'a, c'].map((pair) => `constraint int_lin_le([1, 1], [${pair}], 1);`).join('')}
      constraint int_lin_eq([1, 1, 1, -1], [a, b, c, goal], 0);
      solve maximize goal;`);
    const seen: number[][] = [];
    const branching = (tree) => () => void seen.push(tree.viewsOf(model.variables).map((view) => read(view, tree)));
    await solve(model, { strategy: depthFirstSearch({ branching }), maxSteps: 50 });
    return seen[0].slice(0, 2);
  }

  it('propagates one inequality of a disjunction once the other is impossible', async () => {
    const items = `var 0..1000: x; var 0..1000: y; var bool: p; var bool: q;
      constraint int_lin_le_reif([-1, -2], [x, y], -2500, p);
      constraint int_lin_le_reif([1, -1], [x, y], -700, q);
      constraint bool_clause([p, q], []);
      constraint int_le(x, 400);`;
    expect(await atRoot(items, variableRules.smallest)).toEqual([0, 700]);
  });

  it('has a node to branch on for a sum that the annotation names, and every choice that it can follow', async () => {
    const { model } = await readFlatZinc(`var 0..9: x; var 0..9: y; var 3..14: total; var 0.0..1.0: f;
      constraint int_lin_eq([2, 2, -1], [x, y, total], 1) :: defines_var(total);
      solve :: seq_search([float_search([f], 0.1, input_order, indomain_split, complete),
        int_search([total], dom_w_deg, indomain_max, complete),
        priority_search([x], [int_search([y], max_regret, indomain_interval, complete)], smallest, complete)]) satisfy;`);
    expect(model.store.phases).toEqual([
      {
        views: [{ node: model.store.definitions[0].node, scale: 2, offset: -1 }],
        variable: 'active',
        value: 'largest',
      },
      { views: [{ node: 1, scale: 1, offset: 0 }], variable: 'regret', value: 'lowerHalf' },
    ]);
  });

  it('takes the widest gap first for max_regret', async () => {
    expect(await atRoot('var 1..9: x; var {1, 5, 6}: y;', variableRules.regret)).toEqual([-1, -4]);
  });

  it('is a tour when its total is a node of its own, and its legs are computed in steps', async () => {
    // The stops lie on a line in a scrambled order, so the shortest tour is twice its length.
    const stops = Array.from({ length: 30 }, (_, at) => at);
    const distancesFrom = (from) => stops.map((to) => 2 * Math.abs(((7 * from) % 30) - ((7 * to) % 30)));
    const { model } = await readFlatZinc(`
      ${stops.map((at) => `var 1..30: s${at}; var int: d${at}; var int: h${at};`).join('')} var 0..9999: total;
      ${stops.map((at) => `constraint array_int_element(s${at}, [${distancesFrom(at)}], d${at}); constraint int_div(d${at}, 2, h${at});`).join('')}
      constraint oneway_circuit([${stops.map((at) => `s${at}`)}], 1);
      constraint int_lin_eq([-1, ${stops.map(() => 1)}], [total, ${stops.map((at) => `h${at}`)}], 0);
      solve :: int_search([total], input_order, indomain_min, complete) minimize total;`);
    expect((await solve(model, { strategy: tourSearch(), maxSteps: 200 })).objective).toBe(58);
  });
});

it('reads a solution file that names a variable which is now defined, and numbers its constants otherwise', async () => {
  const { model, format } = await readFlatZinc(
    fileOf(['oneway_all_different([x, y, 2])', 'int_lin_eq([1, -1], [x, z], 0)']).text,
  );
  const { values } = await readSolution('=obj= 0\nz 3\ny 1\nconstant 2 7\nconstant 3 2\n', model);
  expect([model.evaluate(values).feasible, format(model.evaluate(values))]).toEqual([true, 'x = 3;\ny = 1;\nz = 3;\n']);
});
