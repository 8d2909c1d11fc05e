import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, it } from 'vitest';
import { CurrentCompiler } from './current-compiler.js';

const scratch = mkdtempSync(join(tmpdir(), 'oneway-minizinc-'));
const current = new CurrentCompiler();
afterAll(() => (rmSync(scratch, { recursive: true }), current.close()));

const ONEWAY = ['--solver', 'minizinc/oneway.msc', '--max-steps', '20000'];
const GECODE = ['--solver', 'gecode', '-G', 'std', '-D', 'mzn_ignore_symmetry_breaking_constraints=true'];
const AS_DATA = ['--output-mode', 'dzn', '--output-objective'];

const minizinc = async (args, options = {}) => (await promisify(execFile)('minizinc', args, options)).stdout;
const objectivesIn = (text) => [...text.matchAll(/^_objective = (.*);/gm)].map(([, value]) => Number(value));
let files = 0;
function saved(text, extension = 'mzn') {
  const path = join(scratch, `${files++}.${extension}`);
  writeFileSync(path, text);
  return path;
}

const paths = new Map();
/** Equal texts share a file, and so they share Gecode's answer. */
function savedOnce(text, extension) {
  if (!paths.has(text)) paths.set(text, saved(text, extension));
  return paths.get(text);
}

/** Per compiler: oneway's answer to a model's file, as data. `data` is for the compiler, and `flags` for the solver. */
const compilers = {
  installed: ([file, ...data], flags = []) =>
    minizinc([...ONEWAY, ...AS_DATA, '--non-unique', ...flags, file, ...data]),
  async current([file, ...data], flags = []) {
    const { fzn, ozn } = await current.flatten(readFileSync(file, 'utf8'), [...AS_DATA, ...data]);
    const run = [...ONEWAY.slice(2), ...flags, saved(fzn, 'fzn')];
    const { stdout } = await promisify(execFile)('minizinc/fzn-oneway.mjs', run);
    // The installed MiniZinc lays out the answer. It knows two functions of the output model by other names.
    const renamed = ozn.replaceAll('showDzn(', 'show(').replaceAll('reverse_map_var_opt(', 'reverse_map_var_opt_int(');
    const layout = saved(renamed, 'ozn');
    const shown = promisify(execFile)('minizinc', ['--ozn-file', layout, '--non-unique']);
    shown.child.stdin?.end(stdout);
    return (await shown).stdout;
  },
};
const eachCompiler = describe.concurrent.each(Object.entries(compilers));

const gecodeAnswers = new Map();
/** Gecode's answer, which is the same whichever compiler oneway was given, so it is asked once. */
function gecode(args) {
  const key = args.join('\n');
  if (!gecodeAnswers.has(key)) gecodeAnswers.set(key, minizinc([...GECODE, ...AS_DATA, ...args]));
  return gecodeAnswers.get(key);
}

/** Solves with oneway, and has Gecode solve again with that solution as data. */
async function confirmed(answerTo, model) {
  const answer = await answerTo(model);
  expect(answer).toContain('----------');
  const values = answer.split('----------')[0].replace(/^_objective.*/m, '');
  // The installed MiniZinc crashes on `alternative` over absent data, so an array with absent values becomes a constraint.
  const data = savedOnce(values.replace(/^(\w+) = ([^;]*<>[^;]*);/gm, 'constraint array1d($1) = array1d($2);'), 'mzn');
  const verdict = await gecode([...model, data]);
  expect(verdict).toContain('----------');
  expect(objectivesIn(verdict).at(-1) ?? 0).toBeCloseTo(objectivesIn(answer)[0] ?? 0, 4);
  return answer;
}

eachCompiler('with the %s compiler, Gecode confirms', (_, answerTo) => {
  it.each(Object.entries(JSON.parse(readFileSync('test/minizinc/sizes.json', 'utf8'))))('%s', async (name, size) => {
    const model = [`test/minizinc/models/${name}.mzn`, '-D', `n=${size}`];
    const answer = await confirmed(answerTo, model);
    if (!answer.includes('==========') || name === 'warehouses') return;
    const own = await gecode(['--time-limit', '5000', ...model]);
    if (own.includes('==========')) expect(objectivesIn(answer).at(-1)).toBe(objectivesIn(own).at(-1));
  });
});

eachCompiler('with the %s compiler, a global constraint', (_, answerTo) => {
  const [xs, ys] = ['[x[i] | i in 0..3]', '[2, 0, 1, x[0]]'];
  const calls = [
    'alldifferent(x)',
    'alldifferent_except_0(x)',
    'global_cardinality(x, [1, 2], [x[0], 1])',
    'global_cardinality(x, [1, 2, 1], [1, 0, 0], [3, 1, 2])',
    'global_cardinality_closed(x, [1, 3], [2, 2])',
    'distribute([1, 2], [0, 3], x)',
    'count(x, x[1]) >= 3',
    'count_lt(x, 2, x[0])',
    'count_neq(x, 2, 1)',
    'nvalue(2, x)',
    `bin_packing(4, ${xs}, [1, 2, 3, 4])`,
    `bin_packing_capa(array1d(0..2, [4, 3, 5]), ${xs}, [1, 2, 3, 4])`,
    'bin_packing_load(array1d(0..1, [x[0], x[1]]), [x[2], x[3]], [1, 2])',
    `table(${xs}, [| 0, 1, 2, 3 | 3, 3, 0, 1 | 0, 1, 2, 2 |])`,
    `table(${xs}, [| 0, 1, 2, 3 | 3, 3, 0, 1 | 1, 1, 2, 9 |])`,
    `disjunctive(${xs}, ${ys})`,
    `disjunctive_strict(${xs}, ${ys})`,
    `cumulative(${xs}, ${ys}, [2, 2, x[1], 1], 2)`,
    `cumulative(${xs}, ${ys}, [2, 2, 1, 1], x[2])`,
    `diffn(${xs}, [x[1], 0, 1, x[2]], ${ys}, [2, 3, x[3], 2])`,
    `diffn_nonstrict(${xs}, [x[1], 0, 1, x[2]], ${ys}, [2, 3, x[3], 2])`,
    'diffn_nonstrict([x[0], x[1]], [0, 0], [x[2] - 1, 3], [1, 1])',
    'inverse(x, array1d(0..3, [x[1], x[0], x[3], x[2]]))',
    'lex_less([x[0], x[3]], [x[1], x[2]])',
    'lex_lesseq(x, [x[3], x[2], x[1]])',
    'lex_greater([x[1] > 1, x[3] > 1], [x[0] > 1, x[2] > 1])',
    'lex_lesseq([x[0] > 1, x[2] > 1], [x[1] > 1, x[3] > 1])',
    'max(x) - min(x) = 1',
    'x[x[0] + 1] = if x[1] > 1 then x[2] elseif x[3] = 0 then 1 else 0 endif',
  ];
  // The standard library cannot reify these, or not correctly, so they are compared with a spelled-out form.
  const spelled = [
    ['circuit(x)', 'alldifferent(x) /\\ forall (i in 0..3) (x[i] != i /\\ x[x[i]] != i)'],
    ['subcircuit(x)', 'alldifferent(x) /\\ exists (i in 0..3) (x[i] = i \\/ x[x[i]] != i)'],
    [
      'regular(x, 2, 2, [| 1, 2 | 1, 0 |], 1, {1})',
      'x[3] = 1 /\\ forall (i in 0..2) (x[i] in 1..2 /\\ x[i] + x[i + 1] < 4)',
    ],
    ['regular(x, 1, 0..1, array2d(1..1, 0..1, [1, 1]), 1, {1})', 'max(x) <= 1'],
    [
      'lex_chain_less([| x[0], x[1], 2 | x[2], x[3], 1 |])',
      'x[0] * 4 + x[2] < x[1] * 4 + x[3] /\\ x[1] * 4 + x[3] < 9',
    ],
    ['value_precede(1, 3, x)', 'forall (i in 0..3) (x[i] = 3 -> exists (j in 0..i - 1) (x[j] = 1))'],
    [
      'value_precede_chain([2, 0, 3], x)',
      'forall (i in 0..3) (x[i] in {0, 3} -> exists (j in 0..i - 1) (x[j] = 2 * (x[i] = 0)))',
    ],
    ['seq_precede_chain(x)', 'forall (i in 0..3) (x[i] > 1 -> exists (j in 0..i - 1) (x[j] = x[i] - 1))'],
    [
      'cost_regular([x[0], x[1], x[2]], 2, 2, [| 1, 2 | 1, 0 |], 2, {1, 2}, [| 0, 3 | -1, 9 |], x[3])',
      'x[0] = 1 /\\ x[1] in 1..2 /\\ x[2] in 1..2 /\\ x[1] + x[2] < 4 /\\ x[3] = -1 + 2 * (x[1] = 2) + 3 * (x[2] = 2)',
    ],
    ['sliding_sum(2, 3, 2, x)', 'forall (i in 0..2) (x[i] + x[i + 1] in 2..3)'],
    ['sliding_sum(3, 2, 2, x)', 'false'],
    ['circuit([x[0]])', 'false'],
    ['subcircuit([x[0]])', 'x[0] = 1'],
    ['circuit([x[0], x[1]])', 'x[0] = 2 /\\ x[1] = 1'],
    ['table([x[0] > 1, x[1] > 1], [| true, false | false, true |])', 'x[0] > 1 xor x[1] > 1'],
  ];
  const optimum = async (solver, condition) => {
    const goal = 'solve maximize 7 * x[0] - 5 * x[1] + 3 * x[2] - 11 * x[3] + x[0] * x[3];';
    const model = savedOnce(`include "globals.mzn"; array[0..3] of var 0..3: x; constraint ${condition}; ${goal}`);
    const answer = await solver([model]);
    return [objectivesIn(answer).at(-1), answer.trim().split('\n').at(-1)];
  };

  it.each([...calls.map((call) => [call, call]), ...spelled])(
    '%s has Gecode’s optimum, required and reified',
    async (call, meaning) => {
      for (const context of [(text) => text, (text) => `(${text}) <-> x[3] > 0`]) {
        expect(await optimum(answerTo, context(call))).toEqual(await optimum(gecode, context(meaning)));
      }
    },
  );
});

eachCompiler('with the %s compiler, on rectangles and optional tasks', (_, answerTo) => {
  const boxes = 'array[1..2] of var 0..1: x; array[1..2] of var 0..2: w; var 0..1: h;';
  // A start of 0 stands for an absent task, since the two compilers write optional values in different ways.
  const tasks = `array[0..2] of var 0..2: s; var 0..2: d; var 0..1: e;
    array[0..2] of var opt int: t = array1d(0..2, [if x > 0 then x else <> endif | x in s]);`;
  const solutionsIn = (text) => new Set(text.replaceAll(' ', '').split('----------\n'));

  it.each([
    `${boxes} constraint diffn(x, [0, 1], w, [2, h]);`,
    `${boxes} constraint diffn_nonstrict(x, [0, 1], w, [2, h]);`,
    `${tasks} constraint alternative(t[0], d, [t[1], t[2]], [2, e]);`,
    `${tasks} constraint alternative(s[0], d, t, array1d(0..2, [1, 2, e]));`,
  ])('%s has the solutions of its decomposition', async (text) => {
    const model = savedOnce(`include "globals.mzn"; ${text}`);
    const own = await answerTo([model], ['-a', '--max-steps', '1000000']);
    expect(solutionsIn(own)).toEqual(solutionsIn(await gecode(['-a', model])));
  });
});

eachCompiler('with the %s compiler', (_, answerTo) => {
  const sets = 'include "globals.mzn"; array[1..2] of var set of 1..4: s;';
  const queens = `include "globals.mzn"; array[1..8] of var 1..8: q;
    constraint alldifferent(q) /\\ forall (s in [-1, 1]) (alldifferent([q[i] + s * i | i in 1..8]));`;

  it.each([
    [queens, ['-a'], 92, true],
    [queens, ['-n', '5'], 5, false],
    [queens, [], 1, false],
    [`${sets} constraint partition_set(s, 1..3);`, ['-a'], 8, true],
    [`${sets} constraint all_disjoint(s);`, ['-a'], 81, true],
    ['var 1..3: x;', ['-n', '9'], 3, true],
    ['var {0.5, 1.5, 2.0}: f; var bool: b; constraint f + b < 2.75;', ['-a'], 5, true],
    ['var 0.0..1.0: f; var 1..3: x; constraint f + x >= 2.5;', ['-a'], 2, false],
  ])('list %# has its distinct solutions, and says whether those are all', async (text, flags, count, isComplete) => {
    const parts = (await answerTo([saved(text)], [...flags, '--max-steps', '1000000'])).split('----------\n');
    expect([parts.pop(), parts.length, new Set(parts).size]).toEqual([isComplete ? '==========\n' : '', count, count]);
  });

  it.each([
    ['var {0.25, 1.0, 2.0}: f; var 0.0..1.0 union 3.0..4.0: g; constraint f + g <= 3.2; solve maximize 2 * f + g;', 5],
    ['var bool: on; var 1..4: n; var 0.0..2.5: x; solve maximize 3.0 * on * n * x - 4 * on - n;', 22],
  ])('%s is proved', async (text, optimum) => {
    const answer = await answerTo([saved(text)]);
    expect([objectivesIn(answer), answer.includes('==========')]).toEqual([[expect.closeTo(optimum, 5)], true]);
  });

  it('a warm start is the first answer', async () => {
    const text = `array[0..1] of var 1..99: x; var bool: b;
      solve :: seq_search([warm_start_array([warm_start(x, array1d(0..1, [62, 35])), warm_start([b], [true])])]) satisfy;`;
    expect(await answerTo([saved(text)])).toMatch(/62,.*35.*b = true/s);
  });
});

describe('the library', () => {
  it('has a global constraint arrive whole, and drops one that only breaks symmetry', async () => {
    const model = saved(`include "globals.mzn"; array[1..9] of var 1..9: x;
      constraint circuit(x) /\\ symmetry_breaking_constraint(x[1] < x[2]) /\\ redundant_constraint(alldifferent(x));`);
    const flat = await minizinc([...ONEWAY.slice(0, 2), '-c', '--no-output-ozn', '--output-fzn-to-stdout', model]);
    expect(flat.match(/^constraint \w+/gm)).toEqual(['constraint oneway_circuit']);
  });
});

describe.each([
  [
    'installed',
    (text) => minizinc([...ONEWAY.slice(0, 2), '-c', '--no-output-ozn', '--output-fzn-to-stdout', saved(text)]),
  ],
  ['current', async (text) => (await current.flatten(text)).fzn],
])('the %s compiler hands over', (_, flatten) => {
  it.each([
    ['alldifferent_except_0(x)', ['all_different_except']],
    ['nvalue(x[1], x)', ['nvalue']],
    ['lex_less(x, y) /\\ lex_greatereq(b, reverse(b))', ['lex_less', 'lex_lesseq']],
    ['lex_chain_lesseq(array2d(1..4, 1..2, x ++ y))', ['lex_lesseq']],
    ['value_precede(1, 2, x)', ['value_precedence']],
    ['value_precede_chain([3, 1, 2], x)', ['value_precedence']],
    ['seq_precede_chain(x)', ['value_precedence']],
    ['sliding_sum(2, 3, 2, x)', ['sliding_sum']],
    ['cost_regular(x, 1, 2, [| 1, 1 |], 1, {1}, [| 0, 1 |], y[1])', ['regular', 'regular_cost']],
  ])('%s whole', async (call, names) => {
    const flat = await flatten(`include "globals.mzn"; array[1..4] of var 0..3: x; array[1..4] of var 0..3: y;
      array[1..4] of var bool: b; constraint ${call};`);
    expect(flat.match(/(?<=^constraint oneway_)\w+/gm).sort()).toEqual(names);
  });
});

describe('the protocol', () => {
  const tour = ['test/minizinc/models/tour.mzn', '-D', 'n=60'];

  it('prints improving solutions with -a, and statistics with -s', async () => {
    const answer = await minizinc([...ONEWAY, ...AS_DATA, '-a', '-f', '-s', '-p', '1', '-r', '7', ...tour]);
    const objectives = objectivesIn(answer);
    expect(objectives.length).toBeGreaterThan(1);
    expect(objectives).toEqual([...new Set(objectives)].sort((a, b) => b - a));
    expect([answer.includes(`mzn-stat: objective=${objectives.at(-1)}`), answer.includes('==========')]).toEqual([
      true,
      false,
    ]);
  });

  it('ends once it has proved that there is no solution, without any limit', async () => {
    const model = saved(
      'include "globals.mzn"; array[1..7] of var 1..6: x; array[1..99] of var 0..99: y; constraint alldifferent(x) /\\ alldifferent(y);',
    );
    expect(await minizinc([...ONEWAY.slice(0, 2), model])).toContain('=====UNSATISFIABLE=====');
  });

  it.each(['SIGINT', 'SIGTERM'])('flushes as it goes, and ends cleanly on %s', async (signal) => {
    const flat = saved('', 'fzn');
    await minizinc([...ONEWAY.slice(0, 2), '-c', '--no-output-ozn', '--fzn', flat, ...tour]);
    const child = spawn('minizinc/fzn-oneway.mjs', ['-i', flat]);
    let output = '';
    child.stdout.on('data', (chunk) => (output += chunk));
    await once(child.stdout, 'data');
    child.kill(signal);
    expect([(await once(child, 'close'))[0], output.endsWith('----------\n')]).toEqual([0, true]);
  });

  it('is found by name after `oneway minizinc install`', async () => {
    const options = { cwd: scratch, env: { ...process.env, HOME: scratch } };
    await promisify(execFile)(process.execPath, [resolve('dist/cli.js'), 'minizinc', 'install'], options);
    expect(await minizinc(['--solver', 'oneway', saved('var 1..9: x; constraint x * x = 49;')], options)).toContain(
      'x = 7;',
    );
  });
});
