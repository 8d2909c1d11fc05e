import { Random } from '@oneway/core';
import { readFlatZinc, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { assignments } from './support/random-model.js';
import { sampled } from './support/seeds.js';

const DOMAINS = { i: [-3, -2, -1, 0, 1, 2, 3], b: [0, 1], f: [-1.5, 0, 0.5, 2] };
const TYPES = { i: '-3..3', b: 'bool', f: '-1.5..2.0' };
const trunc = (x) => Math.trunc(x) + 0;
const comparisons = { eq: (a, b) => a === b, ne: (a, b) => a !== b, le: (a, b) => a <= b, lt: (a, b) => a < b };

/** Per condition: its call over the variables a, b, c, …, their types, and its meaning by the FlatZinc specification. */
const conditions = [
  ...Object.entries(comparisons).flatMap(([name, holds]) => [
    [`int_${name}(a, b)`, 'ii', holds],
    [`int_${name}(a, 1)`, 'i', (a) => holds(a, 1)],
    [`float_${name}(a, b)`, 'ff', holds],
    [`bool_${name}(a, b)`, 'bb', holds],
    [`int_lin_${name}([2, -1], [a, b], 1)`, 'ii', (a, b) => holds(2 * a - b, 1)],
    [`float_lin_${name}([2.0, -1.0], [a, b], 1.0)`, 'ff', (a, b) => holds(2 * a - b, 1)],
  ]),
  ['set_in(a, {-2, 0, 1})', 'i', (a) => [-2, 0, 1].includes(a)],
  ['set_in(a, 1..2)', 'i', (a) => a === 1 || a === 2],
  ['oneway_circuit([a], 1)', 'i', () => false],
  ['oneway_subcircuit([a], 1)', 'i', (a) => a === 1],
  ['set_in(a, {})', 'i', () => false],
  ['bool_clause([a, b], [c])', 'bbb', (a, b, c) => a || b || !c],
  ['bool_clause([], [])', 'b', () => false],
  ['bool_xor(a, b)', 'bb', (a, b) => a !== b],
  ['bool_not(a, b)', 'bb', (a, b) => a !== b],
  ['array_bool_xor([a, b, c])', 'bbb', (a, b, c) => (a + b + c) % 2 === 1],
  ['bool_lin_le([2, -3], [a, b], 0)', 'bb', (a, b) => 2 * a - 3 * b <= 0],
];
const reified = conditions.flatMap(([call, types, holds]) =>
  [
    ['reif', (...x) => !!holds(...x) === !!x[types.length]],
    ['imp', (...x) => holds(...x) || !x[types.length]],
  ].map(([suffix, meaning]) => [
    call.replace('(', `_${suffix}(`).replace(/\)$/, `, ${'abcd'[types.length]})`),
    `${types}b`,
    meaning,
  ]),
);
const functions = [
  ['int_abs(a, b)', 'ii', (a, b) => Math.abs(a) === b],
  ['int_plus(a, b, c)', 'iii', (a, b, c) => a + b === c],
  ['int_times(a, b, c)', 'iii', (a, b, c) => a * b === c],
  ['int_times(a, a, b)', 'ii', (a, b) => a * a === b],
  ['int_div(a, b, c)', 'iii', (a, b, c) => b !== 0 && trunc(a / b) === c],
  ['int_mod(a, b, c)', 'iii', (a, b, c) => b !== 0 && a - b * trunc(a / b) === c],
  ['int_div(a, 0, b)', 'ii', () => false],
  ['int_pow(a, b, c)', 'iii', (a, b, c) => (b >= 0 ? a ** b === c : a !== 0 && trunc(1 / a ** -b) === c)],
  ['int_max(a, b, c)', 'iii', (a, b, c) => Math.max(a, b) === c],
  ['int_min(a, b, c)', 'iii', (a, b, c) => Math.min(a, b) === c],
  ['array_int_maximum(c, [a, b, -1])', 'iii', (a, b, c) => Math.max(a, b, -1) === c],
  ['array_int_minimum(c, [a, b, 1])', 'iii', (a, b, c) => Math.min(a, b, 1) === c],
  ['array_int_element(a, [2, -1], b)', 'ii', (a, b) => [2, -1][a - 1] === b],
  ['array_bool_element(a, [true, false], b)', 'ib', (a, b) => [1, 0][a - 1] === b],
  ['array_var_int_element(a, [b, 2, c], c)', 'iii', (a, b, c) => [b, 2, c][a - 1] === c],
  ['array_var_int_element(a, [b, 5], c)', 'iii', (a, b, c) => [b, 5][a - 1] === c],
  ['array_var_bool_element(a, [b, true], c)', 'ibb', (a, b, c) => [b, 1][a - 1] === c],
  ['bool2int(a, b)', 'bi', (a, b) => a === b],
  ['bool_and(a, b, c)', 'bbb', (a, b, c) => (a & b) === c],
  ['bool_or(a, b, c)', 'bbb', (a, b, c) => (a | b) === c],
  ['bool_xor(a, b, c)', 'bbb', (a, b, c) => (a ^ b) === c],
  ['array_bool_and([a, b], c)', 'bbb', (a, b, c) => (a & b) === c],
  ['array_bool_and([a, b], false)', 'bb', (a, b) => !(a & b)],
  ['array_bool_or([a, b], c)', 'bbb', (a, b, c) => (a | b) === c],
  ['array_bool_or([a, b], true)', 'bb', (a, b) => a | b],
  ['bool_lin_eq([2, -3], [a, b], c)', 'bbi', (a, b, c) => 2 * a - 3 * b === c],
  ['float_abs(a, b)', 'ff', (a, b) => Math.abs(a) === b],
  ['float_max(a, b, c)', 'fff', (a, b, c) => Math.max(a, b) === c],
];

const valuesIn = (text) =>
  [...text.matchAll(/= (.*);/g)].map(([, word]) => ({ true: 1, false: 0 })[word] ?? Number(word));

/** Every feasible assignment of a model's free variables, as the file's output shows it. */
function solutionsOf({ model, format }, floats = []) {
  const domains = model.variables.map((x) =>
    x.integer ? Array.from({ length: x.upper - x.lower + 1 }, (_, at) => x.lower + at) : floats,
  );
  const solutions = Array.from(assignments(domains), (x) =>
    model.evaluate(model.variables.map((variable, at) => [variable, x[at]])),
  );
  return solutions.filter(({ feasible }) => feasible).map((solution) => valuesIn(format(solution)));
}
const asSet = (tuples) => [...new Set(tuples.map(String))].sort();

describe('each builtin, against brute force', () => {
  it.each([...conditions, ...reified, ...functions])('%s', async (call, types, holds) => {
    const declarations = [...types].map((type, at) => `var ${TYPES[type]}: ${'abcd'[at]} :: output_var;`);
    const truth = [...assignments([...types].map((type) => DOMAINS[type]))].filter((x) => holds(...x));
    for (const annotation of ['', ...[...types].map((_, at) => `:: defines_var(${'abcd'[at]})`)]) {
      const read = await readFlatZinc(
        `${declarations.join('\n')}\nconstraint ${call} ${annotation};\nsolve satisfy;\n`,
      );
      const found = solutionsOf(read, DOMAINS.f);
      expect(found.filter((x) => !holds(...x))).toEqual([]);
      expect(asSet(found)).toEqual(expect.arrayContaining(asSet(truth)));
    }
  });
});

describe('random files', () => {
  const calls = [...conditions, ...reified, ...functions].filter(
    ([call, types]) => !types.includes('f') && !/\{\}|\[\]|, 0, b/.test(call),
  );

  it('have the solutions and the optimum of brute force, whatever defines what', async () => {
    const statuses = new Set();
    for (let seed = 0; seed < sampled(250); seed++) {
      const random = new Random(seed);
      const names = { i: ['i0', 'i1', 'i2'], b: ['b0', 'b1', 'b2'] };
      const all = [...names.i, ...names.b];
      const domains = all.map((name) =>
        name[0] === 'b' ? [0, 1] : DOMAINS.i.filter((value) => value === 1 || random.chance(0.8)),
      );
      const picked = Array.from({ length: 2 + random.below(3) }, () => {
        const [call, types, holds] = calls[random.below(calls.length)];
        const args = [...types].map((type) => names[type][random.below(3)]);
        const defines = random.chance(0.5) ? `:: defines_var(${args[random.below(args.length)]})` : '';
        const text = `constraint ${call.replace(/\b[a-d]\b/g, (letter) => args['abcd'.indexOf(letter)])} ${defines};`;
        return { text, holds: (x) => holds(...args.map((name) => x[all.indexOf(name)])) };
      });
      const readTo = (aim, ...more) =>
        readFlatZinc(
          [
            ...all.map((name, at) => `var ${name[0] === 'b' ? 'bool' : `{${domains[at]}}`}: ${name} :: output_var;`),
            ...more,
            ...picked.map(({ text }) => text),
            `solve :: int_search([i${seed % 3}], first_fail, indomain_max, complete) ${aim};`,
          ].join('\n'),
        );
      const truth = [...assignments(domains)].filter((x) => picked.every(({ holds }) => holds(x)));
      expect(asSet(solutionsOf(await readTo('satisfy'))), `seed ${seed}`).toEqual(asSet(truth));
      // With an objective the reader may drop dominated solutions, but it may not add any or lose the optimum.
      const read = await readTo(
        'minimize goal',
        'var int: goal;',
        'constraint int_lin_eq([3, -2, 1, -1], [i0, i1, i2, goal], 0);',
      );
      expect(asSet([...solutionsOf(read), ...truth]), `seed ${seed}`).toEqual(asSet(truth));
      const { status, objective } = await solve(read.model, { maxSteps: 1000, lp: false });
      statuses.add(status);
      if (truth.length === 0) expect(status).toBe('infeasible');
      else
        expect([status, objective]).toEqual(['optimal', Math.min(...truth.map(([a, b, c]) => 3 * a - 2 * b + c)) + 0]);
    }
    expect(statuses.size).toBe(2);
  });
});

describe('floats', () => {
  const optimum = async (text) => {
    const { status, objective } = await solve((await readFlatZinc(text)).model, { maxSteps: 5000 });
    return [status, objective];
  };

  it.each([
    ['var {0.1, 0.3, 1.0, 2.0}: a :: output_var;', [0.1, 0.3, 1, 2]],
    ['var float: a :: output_var; constraint float_dom(a, [2.0, 2.0, 1.0, 1.0]);', [1, 2]],
    ['var 0..4: i; var {1.0, 2.5, 3.0}: a :: output_var; constraint int2float(i, a);', [1, 3]],
    [
      'var {0.5, 2.0}: a; var -1..1: i; var float: f; var float: p :: output_var; constraint int2float(i, f); constraint float_times(a, f, p);',
      [-2, -0.5, 0, 0.5, 2],
    ],
  ])('take just their listed values: %s', async (text, values) => {
    expect(asSet(solutionsOf(await readFlatZinc(`${text} solve satisfy;`)))).toEqual(asSet(values));
  });

  it('stay out of a gap between ranges', async () => {
    const text = 'var float: a; constraint float_dom(a, [0.0, 1.25, 2.0, 3.0]); constraint float_le(a, 1.9);';
    expect(await optimum(`${text} solve maximize a;`)).toEqual(['optimal', expect.closeTo(1.25, 5)]);
  });

  it.each([
    [0, 1, 'minimize'],
    [-3, 2, 'minimize'],
    [2, 8, 'maximize'],
  ])('are multiplied by an integer in %i..%i', async (lower, upper, sense) => {
    const text = `var ${lower}..${upper}: i; var float: f; var -1.5..4.0: x; var float: p; var float: goal;
      constraint int2float(i, f); constraint float_times(x, f, p); constraint float_le(p, 9.0);
      constraint float_lin_eq([1.0, 0.25, -0.125, -1.0], [p, x, f, goal], 0.0); solve ${sense} goal;`;
    // For each integer the goal is linear, so it is best where a bound is tight.
    const goals = Array.from({ length: upper - lower + 1 }, (_, at) => lower + at).flatMap((i) =>
      [-1.5, 4, 9 / i].filter((x) => x >= -1.5 && x <= 4 && i * x <= 9).map((x) => i * x + x / 4 - i / 8),
    );
    expect(await optimum(text)).toEqual(['optimal', expect.closeTo(Math[sense.slice(0, 3)](...goals), 5)]);
  });
});

describe('a warm start', () => {
  const text = `var 0..99: a :: output_var; var 1..100: b :: output_var; var 0..99: c; var bool: d :: output_var;
    var {0.5, 1.5, 7.0}: e :: output_var; constraint int_lin_eq([1, -1], [b, c], 1) :: defines_var(b);
    solve :: seq_search([warm_start_array([warm_start([a, 3, b], array1d(0..2, [41, 3, 17])), warm_start([d], [true])]),
      warm_start([e], [1.5]), warm_start([a], [5])]) satisfy;`;

  it('is where a solve begins, unless it is given a start', async () => {
    const { model, format } = await readFlatZinc(text);
    expect(valuesIn(format(await solve(model, { maxSteps: 1 })))).toEqual([41, 17, 1, 1.5]);
    expect(valuesIn(format(await solve(model, { maxSteps: 1, start: { a: 8, 'range of e[0]': 1 } })))[0]).toBe(8);
  });
});

describe('reading', () => {
  const freeIn = async (text) => (await readFlatZinc(text)).model.variables.map(({ name }) => name);

  it('prints arrays, aliases, constants and floats as FlatZinc does', async () => {
    const { model, format } = await readFlatZinc(`% a comment; with a semicolon
      predicate mine(array [int] of var int: x);
      int: two = 0x2;  set of int: odd = {1, 3};  array [1..2] of float: rates = [1.0, -1e0];
      var int: x :: output_var :: mzn_path("a;\\"b");  var 0..9: y :: output_var = x;  var bool: on :: output_var = true;
      var float: z :: output_var;  var float: w;
      array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [x, 7, y, two];
      array [1..0] of var int: none :: output_array([1..0]) = [];
      constraint set_in(grid[3],
        odd);
      constraint int2float(x, w);  constraint float_lin_eq(rates, [w, z], 1.0);
      solve maximize x;`);
    expect(format(await solve(model, { maxSteps: 100 }))).toBe(
      'x = 3;\ny = 3;\non = true;\nz = 2.0;\ngrid = array2d(0..1, 1..2, [3, 7, 3, 2]);\nnone = array1d(1..0, []);\n',
    );
  });

  it('finds definitions without annotations, and frees on a cycle what the search names', async () => {
    const head = 'var 0..9: a; var 0..9: b; var 0..99: c; constraint int_times(a, b, c);';
    expect(await freeIn(`${head} var 0..200: d; constraint int_plus(c, a, d); solve satisfy;`)).toEqual(['a', 'b']);
    const cycle = `${head} constraint int_abs(c, a); solve :: int_search([NAME], input_order, indomain_min, complete) satisfy;`;
    expect([await freeIn(cycle.replace('NAME', 'a')), await freeIn(cycle.replace('NAME', 'c'))]).toEqual([
      ['a', 'b'],
      ['b', 'c'],
    ]);
  });

  it('keeps a defined variable’s domain as a constraint only where its bounds do not ensure it', async () => {
    const countFor = async (domain) =>
      (await readFlatZinc(`var -3..3: a; var ${domain}: b; constraint int_abs(a, b); solve satisfy;`)).model
        .constraintCount;
    expect([await countFor('0..3'), await countFor('0..2'), await countFor('{0, 3}')]).toEqual([0, 1, 1]);
  });

  it('follows a chain of 50,000 definitions, over many blocks of text', async () => {
    const links = Array.from({ length: 50_000 }, (_, at) => at);
    const { model } = await readFlatZinc(
      `var -1..1: v0;\n${links.map((at) => `var int: v${at + 1};\n`).join('')}` +
        `${links
          .reverse()
          .map((at) => `constraint int_max(v${at},\n-1,\nv${at + 1});\n`)
          .join('')}solve maximize v50000;`,
    );
    expect([model.variables.length, model.evaluate({ v0: 1 }).objective]).toEqual([1, 1]);
  });

  it.each([
    ['', '1: the file is empty'],
    ['var 1..3: x;\n', '1: the file is cut short: it has no solve item'],
    ['var 1..3: x;\nconstraint int_le(x,', '2: the file is cut short'],
    ['var float: x;\nconstraint float_sin(x, x);', '2: the constraint "float_sin" is not supported'],
    [
      'var float: x;\nconstraint float_times(x, x, x);\nsolve satisfy;',
      '2: the constraint "float_times" is not supported',
    ],
    ['var set of int: s;', '1: "s" needs sets of at most 1000000 listed integers'],
    ['var 1..3: x;\nconstraint set_card(x, x);', '2: "set_card" needs a set'],
    ['var 1..3: x;\n\nconstraint int_le(x, y);', '3: "y" is not declared'],
    ['var 1..3: x;\nvar 1..3: x;', '2: "x" is declared twice'],
    ['var 1..3: x;\nconstraint int_le(x);', '2: int_le takes 2 arguments, not 1'],
    ['var 1..3: x;\nconstraint int_lin_le([x], [x], 1);', '2: argument 1 of int_lin_le must be an array of constants'],
    ['var 1..3: x;\nconstraint int_lin_le([1, 2], [x], 1);', '2: int_lin_le: its arrays must be equally long'],
    ['array [1..1000000000000] of int: a = [1];', '1: "a" must be given an array of 1000000000000'],
    ['var 0..9007199254740993: x;', '1: "9007199254740993" is too large'],
    [`solve :: ${'a(['.repeat(9999)};`, '1: brackets nest more than 200 deep'],
    ['solve satisfy;\nsolve satisfy;', '2: the solve item must be the last'],
  ])('refuses case %#', (text, message) => expect(readFlatZinc(text)).rejects.toThrow(`input:${message}`));
});
